import { type Address, formatReference } from '../model/names';
import type { Reference } from '../model/references';
import { didYouMean } from '../rules/rule';
import { invisiblesIn, nameOf } from '../syntax/invisible';
import { LIMITS } from '../syntax/limits';
import { addProblem, type Problem, quote } from '../syntax/problem';
import type { Span } from '../syntax/tree';
import type { Catalog } from './catalog';
import type { Document } from './document';
import { eachReference, isDeprecated } from './targets';

export interface CatalogProblem extends Problem {
  readonly related?: readonly { readonly document: Document; readonly span: Span; readonly message: string }[];
  /** Set for an unresolved reference. Its fixes may edit other documents, so they are made later from this. */
  readonly unresolved?: { readonly reference: Reference; readonly suggestion: Address | undefined };
}

const MAX_RELATED = 10;
/** Only this many references in a document get a suggestion, since an editor shows no more problems than that. */
const MAX_SUGGESTED = 1000;

export function unresolvedReferences(catalog: Catalog, document: Document): CatalogProblem[] {
  const problems: CatalogProblem[] = [];
  const check = (reference: Reference): void => {
    if (problems.length > LIMITS.problems || catalog.resolve(reference, document)) return;
    const suggestion = problems.length < MAX_SUGGESTED ? suggest(catalog, reference) : undefined;
    const what = whatIsMissing(reference, catalog.resolve({ system: reference.system }, document) !== undefined);
    const meant = suggestion && formatReference(suggestion);
    const hidden = invisiblesIn(meant ?? '').at(0);
    const advice = hidden
      ? `The name ${quote(meant!)} is defined with ${nameOf(hidden)}. Remove that there.`
      : didYouMean(meant, 'Correct the name, or define it.');
    const message = `${what} ${advice}`;
    addProblem(problems, {
      code: 'unresolved-ref',
      span: reference.span,
      message,
      unresolved: { reference, suggestion },
    });
  };
  for (const system of document.summary.systems) {
    if (catalog.fullyResolved.has(system)) continue;
    const before = problems.length;
    eachReference({ systems: [system] }, check);
    if (problems.length === before && before <= LIMITS.problems) catalog.fullyResolved.add(system);
  }
  return problems;
}

export function deprecatedUses(catalog: Catalog, document: Document): Problem[] {
  const problems: Problem[] = [];
  for (const { head } of document.summary.systems) {
    for (const reference of head.references) {
      const target = reference.syntax === 'uses' ? catalog.resolve(reference, document) : undefined;
      if (!isDeprecated(target)) continue;
      const what = target!.system.head.deprecated
        ? `The system ${quote(reference.system)}`
        : `The API ${quote(formatReference(reference))}`;
      addProblem(problems, {
        code: 'deprecated-ref',
        span: reference.span,
        message: `${what} is deprecated. Plan to do without it.`,
      });
    }
  }
  return problems;
}

function whatIsMissing({ system, api }: Address, systemExists: boolean): string {
  if (!systemExists) return system === '' ? 'This reference names no system.' : `There is no system ${quote(system)}.`;
  return api ? `The system ${quote(system)} has no API ${quote(api)}.` : 'The name of an API must follow the "/".';
}

function suggest(catalog: Catalog, { system, api }: Address): Address | undefined {
  if (api === undefined) {
    // The author may have written `a.b` for the API `a/b`. Only dots in the first 200 characters are tried, as no real
    // name is longer.
    for (let dot = system.lastIndexOf('.', 200); dot > 0; dot = system.lastIndexOf('.', dot - 1)) {
      const split = { system: system.slice(0, dot), api: system.slice(dot + 1) };
      if (catalog.resolve(split)) return split;
    }
  } else if (catalog.resolve({ system: `${system}.${api}` })) return { system: `${system}.${api}` };

  const name = catalog.resolve({ system }) ? system : catalog.nearestSystem(system.trim());
  if (name === undefined || !api) return name === undefined ? undefined : { system: name };
  if (catalog.resolve({ system: name, api })) return { system: name, api };
  const nearest = catalog.nearestApi(catalog.resolve({ system: name })!.system, api.trim());
  return nearest === undefined ? undefined : { system: name, api: nearest };
}

/** The path from one document's folder to another document, as a link would have it: `../hr/api.md`. */
function relativePathBetween(from: Document, to: Document): string {
  const [folders, names] = [from.id.split(/[/\\]/).slice(0, -1), to.id.split(/[/\\]/)];
  let shared = 0;
  while (shared < folders.length && folders[shared] === names[shared]) shared++;
  // An untitled document, or one on another drive, shares no folder.
  return shared === 0 ? to.id : '../'.repeat(folders.length - shared) + names.slice(shared).join('/');
}

export function duplicateSystems(catalog: Catalog, document: Document): CatalogProblem[] {
  const problems: CatalogProblem[] = [];
  const names = new Set<string>();
  for (const { head } of document.summary.systems)
    if (catalog.allDefinitionsOf(head.name).length > 1) names.add(head.name);
  for (const name of names) {
    const duplicates = catalog.definitionsOf(name).filter(({ system }) => !system.head.tentative);
    for (const { document: defining, system } of duplicates.length > 1 ? duplicates : []) {
      if (defining !== document) continue;
      const others = duplicates.slice(0, MAX_RELATED + 1).filter((other) => other.system !== system);
      const files = new Set(
        others.map((other) =>
          other.document === document ? 'this file' : relativePathBetween(document, other.document),
        ),
      );
      problems.push({
        code: 'duplicate-system',
        span: system.head.nameSpan,
        message: `The system ${quote(name)} is also defined in ${[...files].join(', ')}. Rename or remove one.`,
        related: others.map((other) => ({
          document: other.document,
          span: other.system.head.nameSpan,
          message: 'Also defined here',
        })),
      });
    }
  }
  return problems;
}
