import type { Declaration } from '../model/declaration';
import { parseReference } from '../model/names';
import { NameIndex } from '../model/nearest';
import type { LocalLink } from '../model/references';
import { didYouMean } from '../rules/rule';
import { nfc } from '../syntax/characters';
import type { Fix } from '../syntax/fix';
import { addProblem, type Problem, quote } from '../syntax/problem';
import { percentDecode, percentEncode } from '../syntax/prose/references';
import { keyOfAnchor } from './anchors';
import type { Catalog } from './catalog';
import type { Document } from './document';
import type { FoundFile } from './files';
import { setLinkAnchor, setLinkPath } from './link-edits';
import { fixesForMovedFile } from './link-fixes';
import type { Target } from './targets';

/** Where a link in prose leads. */
export type Destination =
  /** A system, an API or a heading. `id` is on the target's page, and `offset` in its document. */
  | { readonly kind: 'heading'; readonly target: Target; readonly id?: string; readonly offset: number }
  | ({ readonly kind: 'file' } & FoundFile)
  /** `index.html` or `map.html`. */
  | { readonly kind: 'overview'; readonly page: string }
  /** If `document` is set, the file exists but lacks the anchor. */
  | { readonly kind: 'dead'; readonly document?: Document }
  /** We cannot tell, as with a path that starts with `/`. */
  | { readonly kind: 'unknown' };

export function partsOfLink(href: string): { path: string; anchor: string } {
  const [, path, anchor = ''] = /^([^?#]*)[^#]*(?:#(.*))?$/s.exec(href)!;
  return { path: percentDecode(path), anchor: percentDecode(anchor) };
}

function atTop(target: Target): Destination {
  return { kind: 'heading', target, offset: (target.api ?? target.system.head).nameSpan.start };
}

function inDocument(document: Document, name: string): Destination {
  const system = document.summary.systems.at(0);
  const anchor = name === '' ? undefined : document.anchors.find(name);
  if (anchor)
    return {
      kind: 'heading',
      target: { document, system: anchor.system, api: anchor.api },
      id: anchor.id,
      offset: anchor.offset,
    };
  // On GitHub, `#`, `#top`, `#readme` and `#L12` work without a heading of that name.
  if (!/^(?:|top|readme|L\d+.*)$/.test(name)) return { kind: 'dead', document };
  return system ? atTop({ document, system }) : { kind: 'unknown' };
}

/** Finds the page of the site that a path such as `../system/hr.html` names. Any leading `./` and `../` are ignored. */
function sitePage(catalog: Catalog, document: Document, path: string): Destination | undefined {
  const name = /^(?:\.\.?\/)*(.+)\.html$/s.exec(path)?.[1];
  if (name === undefined) return undefined;
  const siblings = document.summary.systems.map(({ head }) => `${head.name}/${name}`);
  for (const reference of [name.replace(/^system\//, ''), name, ...siblings]) {
    const target = catalog.resolve(parseReference(reference), document);
    if (target) return atTop(target);
  }
  return name === 'index' || name === 'map' ? { kind: 'overview', page: `${name}.html` } : undefined;
}

export function destinationOf(catalog: Catalog, document: Document, href: string): Destination {
  const { path, anchor } = partsOfLink(href);
  if (path === '') return inDocument(document, anchor);
  if (path.startsWith('/') || !catalog.files?.hasFolder(document)) return { kind: 'unknown' };
  const file = catalog.files.find(document, path);
  if (!file) return sitePage(catalog, document, path) ?? { kind: 'dead' };
  const other = file.id === document.id ? document : catalog.documentAt(file.id);
  // A README that is no system of the catalog is a file like any other.
  const isApidoc =
    other && (!other.quiet || other.summary.systems.some((system) => catalog.counts({ document: other, system })));
  return isApidoc ? inDocument(other, anchor) : { kind: 'file', ...file };
}

export function eachLink({ summary }: Document, visit: (link: LocalLink, within: Declaration) => void): void {
  for (const { head, apis, hasLinks } of summary.systems)
    for (const within of hasLinks ? [head, ...apis] : []) for (const link of within.links) visit(link, within);
}

/** Only this many dead links get a suggestion, since an editor shows no more problems than that. */
const MAX_SUGGESTED = 1000;

/** The link as it was probably meant. */
function suggestedLink(
  catalog: Catalog,
  document: Document,
  href: string,
  lacking: Document | undefined,
): string | undefined {
  const { path, anchor } = partsOfLink(href);
  if (lacking) {
    const [names, key] = [[...lacking.anchors.byName.keys()], keyOfAnchor(anchor)];
    // An API's anchor includes its abstract, as in `#pay----pays-salaries`. Authors often omit or edit that part.
    const start = `${key.split('----')[0]}----`;
    const meant = names.find((name) => name.startsWith(start)) ?? new NameIndex(names).nearest(key);
    return meant && href.slice(0, href.indexOf('#') + 1) + meant;
  }
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const names = catalog.files!.list(document, folder).map(({ name }) => nfc(name));
  const meant = new NameIndex(names).nearest(nfc(path.slice(folder.length)));
  return meant && percentEncode(folder + meant) + href.slice(href.search(/[?#]|$/));
}

/** A file of the same name in another folder comes before a similar name in the same folder. */
function fixesOf(catalog: Catalog, document: Document, link: LocalLink, lacksFile: boolean, meant?: string): Fix[] {
  const { path } = partsOfLink(link.href);
  const name = /([^/]*)\/*$/.exec(path)![1];
  const moved = lacksFile ? fixesForMovedFile(document, link, path, catalog.files!.named(document, name)) : [];
  if (!meant) return moved;
  const parts = partsOfLink(meant);
  const edit = lacksFile ? setLinkPath(document, link, parts.path) : setLinkAnchor(document, link, parts.anchor);
  const unlikely = meant.replace(/\D/g, '') !== link.href.replace(/\D/g, '');
  return edit ? [...moved, { title: `Change to ${quote(meant)}`, edits: [edit], unlikely }] : moved;
}

/** Finds the dead links. `linked` holds the files that the result depends on, if any link has a path. */
export function deadLinks(catalog: Catalog, document: Document): { problems: Problem[]; linked?: Set<string> } {
  const problems: Problem[] = [];
  let linked: Set<string> | undefined;
  eachLink(document, (link) => {
    const { href, span, isImage } = link;
    const destination = destinationOf(catalog, document, href);
    if (!href.startsWith('#')) linked ??= new Set();
    if (destination.kind === 'heading') linked?.add(destination.target.document.id);
    if (destination.kind === 'file') linked?.add(destination.id);
    if (destination.kind !== 'dead') return;
    const lacking = destination.document;
    if (lacking) linked?.add(lacking.id);
    const { path, anchor } = partsOfLink(href);
    const meant = problems.length < MAX_SUGGESTED ? suggestedLink(catalog, document, href, lacking) : undefined;
    const what = lacking
      ? `No heading in ${path === '' ? 'this file' : quote(path)} has the anchor ${quote(anchor)}.`
      : `There is no ${isImage ? 'image' : 'file'} ${quote(path)}.`;
    const advice = /^www\./.test(path) ? 'Start a web address with https://.' : 'Correct the link, or remove it.';
    addProblem(problems, {
      code: 'dead-link',
      span,
      message: `${what} ${didYouMean(meant, advice)}`,
      fixes: () => fixesOf(catalog, document, link, !lacking, meant),
    });
  });
  return { problems, linked };
}
