import type { Catalog } from '../../catalog/catalog';
import type { Document } from '../../catalog/document';
import { destinationOf } from '../../catalog/links';
import { addressOf, elementOf } from '../../catalog/targets';
import { staysApidoc } from '../../catalog/verdict';
import type { Declaration } from '../../model/declaration';
import { type Address, formatReference, isWithin, nameFault } from '../../model/names';
import type { Reference } from '../../model/references';
import { FORBIDDEN, nfc } from '../../syntax/characters';
import { addAttribute, escapeAttribute, isWrittenOut, replace, setValue } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';
import { quote } from '../../syntax/problem';
import { SCHEME } from '../../syntax/prose/references';
import type { Element, Span } from '../../syntax/tree';
import { addChange, type Changes, type Context, Refusal } from '../common/context';
import { localLinkAt } from '../common/local-links';
import { rewriteReference } from '../common/rewrite-reference';
import { declaredAt, paramUses, subjectAt } from '../common/subject';
import { mentionsOf } from '../references';
import { addAnchorEdits } from './anchor-edits';
import { addPageLinkEdits } from './page-link-edits';

type Renamable = { span: Span; name: string } & ({ address: Address } | { service: Element });

/** The system or API that the anchor under the cursor links to. VS Code would otherwise rename only its heading. */
function linkedAt({ catalog, document }: Context, offset: number): Renamable | undefined {
  const link = localLinkAt(document, offset);
  const hash = link ? document.text.slice(link.span.start, link.span.end).indexOf('#') : -1;
  const found =
    link && hash >= 0 && offset >= link.span.start + hash ? destinationOf(catalog, document, link.href) : undefined;
  if (found?.kind !== 'heading' || found.id !== undefined || document.isDetached) return undefined;
  const address = addressOf(found.target);
  return {
    span: { start: link!.span.start + hash, end: link!.span.end },
    name: address.api ?? address.system,
    address,
  };
}

/** True if we handle a rename here, even if only to refuse it. Otherwise the editor may ask another provider. */
export function offersRename(context: Context, offset: number): boolean {
  return (subjectAt(context, offset) ?? declaredAt(context, offset) ?? linkedAt(context, offset)) !== undefined;
}

/**
 * What a rename at the cursor would rename. In `a/b`, that is the system left of the slash, and the API right of it.
 */
export function renamableAt(context: Context, offset: number): Renamable {
  const linked = linkedAt(context, offset);
  if (linked) return linked;
  const block = declaredAt(context, offset);
  const subject = subjectAt(context, block?.attribute('refname')?.valueSpan.start ?? offset);
  if (!subject)
    throw new Refusal(block ? 'This has no name yet. Type one.' : 'Only a system, an API or a param can be renamed.');
  const { span } = subject;
  if (subject.kind === 'param') return { span, name: subject.name, service: subject.service };
  const { system, api } = subject.address;
  const slash =
    subject.kind === 'reference' ? span.start + context.document.text.slice(span.start, span.end).indexOf('/') : -1;
  const onSystem = api === undefined || (slash >= span.start && offset <= slash);
  const address = onSystem ? { system } : { system, api };
  const { catalog, document } = context;
  const shown = quote(formatReference(address));
  if (document.isDetached)
    throw new Refusal(`This text is no part of its catalog. Rename ${shown} from a file that is.`);
  if (!catalog.resolve(address)) throw new Refusal(`${shown} is not defined in this catalog, so it cannot be renamed.`);
  if (document.quiet && catalog.resolve(address)!.document !== document)
    throw new Refusal(`${shown} is defined in another file. Rename it there.`);
  const part =
    slash < span.start ? span : onSystem ? { start: span.start, end: slash } : { start: slash + 1, end: span.end };
  return { span: part, name: address.api ?? system, address };
}

/** `linking` lists the documents whose links to headings are updated too. They may belong to other catalogs. */
export function rename(
  context: Context,
  offset: number,
  written: string,
  linking: readonly Context[] = context.catalog.documents.map((document) => ({ catalog: context.catalog, document })),
): Changes {
  const subject = renamableAt(context, offset);
  const name = nfc(written);
  if (name === subject.name) return new Map();
  if (FORBIDDEN.test(name)) throw new Refusal(`The name ${quote(name)} holds a character that XML does not allow.`);
  if ('service' in subject) return renameParam(context.document, subject.service, subject.name, name);
  const { system, api } = subject.address;
  const fault = nameFault(api === undefined ? 'system' : 'api', name);
  if (fault) throw new Refusal(`The name ${quote(name)} ${fault}.`);
  if (api === undefined && name.startsWith(SCHEME)) throw new Refusal(`The name ${quote(name)} starts like a link.`);
  const changes =
    api === undefined ? renameSystem(context.catalog, system, name) : renameApi(context.catalog, system, api, name);
  addAnchorEdits(linking, changes);
  return changes;
}

function requireWrittenOut(document: Document, span: Span): void {
  if (isWrittenOut(document, span)) return;
  const place = `${document.fileName}, line ${document.lines.lineOf(span.start) + 1}`;
  throw new Refusal(`The name comes from an entity or is split by CDATA in ${place}. Write it out there first.`);
}

function pointTo(document: Document, reference: Reference, address: Address): Edit {
  requireWrittenOut(document, reference.span);
  return rewriteReference(document, reference, address);
}

function renameParam(document: Document, service: Element, from: string, to: string): Changes {
  const uses = paramUses(service);
  const own = uses.filter(({ name }) => name === from);
  for (const { span } of own) requireWrittenOut(document, span);
  if (to.trim() === '') throw new Refusal(`The name ${quote(to)} is empty.`);
  if (/\s/.test(to)) throw new Refusal(`The name ${quote(to)} holds white space.`);
  if (own.some((use) => use.isPlaceholder) && /[{},]|^[+#./;?&]|\*$|:\d+$/.test(to)) {
    throw new Refusal(
      `The name ${quote(to)} cannot stand in a placeholder, where some of its characters have a meaning.`,
    );
  }
  if (uses.some(({ name }) => name === to)) throw new Refusal(`This service already has a param named ${quote(to)}.`);
  return new Map([[document, own.map(({ span }) => replace(span, escapeAttribute(to).replaceAll("'", '&apos;')))]]);
}

function setName(document: Document, declaration: Declaration, name: string): Edit {
  const { nameSpan } = declaration;
  if (document.form === 'xml') return replace(nameSpan, escapeAttribute(name, document.text[nameSpan.start - 1]));
  const startsWell =
    declaration.kind === 'api' ||
    declaration !== document.summary.systems[0].head ||
    staysApidoc(document.id, document.text, name);
  if (name === '--' || (declaration.kind === 'system' && /\[.*\]$/.test(name)) || !startsWell) {
    throw new Refusal(`The name ${quote(name)} cannot stand in this Markdown heading.`);
  }
  return replace(nameSpan, name);
}

function renameSystem(catalog: Catalog, from: string, to: string): Changes {
  const renamed = (name: string): string => to + name.slice(from.length);
  // A README that nothing refers to is no system of the catalog's.
  const counts = (name: string): boolean =>
    catalog.definitionsOf(name).some((definition) => catalog.counts(definition));
  const family = catalog.names.filter((name) => name === from || (isWithin(name, from) && counts(name)));
  const taken = family.map(renamed).find((name) => !family.includes(name) && counts(name));
  if (taken) throw new Refusal(`There is already a system named ${quote(taken)}.`);

  const changes: Changes = new Map();
  for (const name of family) {
    const definitions = catalog.allDefinitionsOf(name);
    // A README that merely shares the name stays as it is.
    const certain = definitions.filter(({ document }) => !document.quiet);
    for (const { document, system } of certain.length > 0 ? certain : catalog.definitionsOf(name)) {
      addChange(changes, document, setName(document, system.head, renamed(name)));
    }
  }
  addPageLinkEdits(
    catalog,
    (old) => (family.includes(old.system) ? { ...old, system: renamed(old.system) } : old),
    changes,
  );
  for (const { document, reference } of catalog.mentionsOfAll(new Set(family))) {
    addChange(
      changes,
      document,
      pointTo(document, reference, { system: renamed(reference.system), api: reference.api }),
    );
  }
  return changes;
}

const NAMED_AFTER_API = new Map([
  ['file', 'path'],
  ['dbtable', 'viewname'],
  ['dbview', 'viewname'],
]);

function renameApi(catalog: Catalog, system: string, from: string, to: string): Changes {
  if (catalog.resolve({ system, api: to }))
    throw new Refusal(`The system ${quote(system)} already has an API named ${quote(to)}.`);
  const changes: Changes = new Map();
  for (const { document, system: owner } of catalog.allDefinitionsOf(system)) {
    for (const api of owner.apis.filter(({ name }) => name === from)) {
      addChange(changes, document, setName(document, api, to));
      // A file or a table that took its name from the API keeps that name.
      for (const synopsis of elementOf(document, api).child('synopsis')?.elements() ?? []) {
        const name = NAMED_AFTER_API.get(synopsis.name);
        if (!name || synopsis.value(name)) continue;
        const empty = synopsis.attribute(name);
        addChange(changes, document, empty ? setValue(document.tree, empty, from) : addAttribute(synopsis, name, from));
      }
    }
  }
  addPageLinkEdits(catalog, (old) => (old.system === system && old.api === from ? { system, api: to } : old), changes);
  for (const { document, reference } of mentionsOf(catalog, { system, api: from })) {
    addChange(changes, document, pointTo(document, reference, { system, api: to }));
  }
  return changes;
}
