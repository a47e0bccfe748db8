import Slugger, { slug } from 'github-slugger';
import { systemElements } from '../model/build';
import type { Declaration } from '../model/declaration';
import { landmarksOf, proseElementsOf } from '../model/prose';
import { collapse } from '../model/text';
import { nfc } from '../syntax/characters';
import { headingText, type Landmark } from '../syntax/prose/scan';
import type { Element } from '../syntax/tree';
import type { Document } from './document';
import type { Summary, SystemSummary } from './summary';

/** What `#name` leads to: a place on the page of a system or an API. */
export interface Anchor {
  readonly name: string;
  readonly system: SystemSummary;
  readonly api?: Declaration;
  /** On that page. The page's own heading has none. */
  readonly id?: string;
  readonly offset: number;
}

/** Gives the headings and ids of one page their names there. The renderer and the anchors both go by it. */
export class PageIds {
  private readonly slugger = new Slugger();

  next({ kind, text }: Pick<Landmark, 'kind' | 'text'>): string {
    return kind === 'id' ? keyOfAnchor(text) : this.slugger.slug(nfc(text));
  }
}

export function keyOfAnchor(name: string): string {
  return nfc(name).toLowerCase();
}

/** GitHub's slug of a system's or an API's heading, as the Markdown form would have it. */
export function slugOfHeading(name: string, cmdb: string | undefined, abstract: string): string {
  return slug(nfc(headingText(`${name}${cmdb ? `[${cmdb}]` : ''} -- ${collapse(abstract)}`)));
}

interface Marked {
  /** In the file, before a number sets it apart from an earlier one. */
  readonly slug: string;
  readonly isHeading: boolean;
  readonly id?: string;
  /** From the start of its block. */
  readonly offset: number;
}

interface AnchorIndex {
  readonly all: readonly Anchor[];
  readonly byName: ReadonlyMap<string, Anchor>;
}

const byBlock = new WeakMap<Element, readonly Marked[]>();
const bySummary = new WeakMap<Summary, AnchorIndex>();

function marksOf(block: Element, { name, abstract }: Declaration): readonly Marked[] {
  let marks = byBlock.get(block);
  if (marks) return marks;
  const ids = new PageIds();
  const landmarks = proseElementsOf(block).flatMap((element): Landmark[] => [
    ...(element.name === 'examples' ? [{ kind: 'heading', text: 'Examples', start: element.start } as const] : []),
    ...landmarksOf(element),
  ]);
  marks = [
    { slug: slugOfHeading(name, block.value('cmdb'), abstract), isHeading: true, offset: 0 },
    ...landmarks.map((landmark) => ({
      slug: landmark.kind === 'id' ? keyOfAnchor(landmark.text) : slug(nfc(landmark.text)),
      isHeading: landmark.kind === 'heading',
      id: ids.next(landmark),
      offset: landmark.start - block.start,
    })),
  ];
  byBlock.set(block, marks);
  return marks;
}

function indexOf(document: Document): AnchorIndex {
  const { summary } = document;
  const known = bySummary.get(summary);
  if (known) return known;
  const all: Anchor[] = [];
  const byName = new Map<string, Anchor>();
  const repeats = new Map<string, number>();
  const add = (block: Element, system: SystemSummary, api?: Declaration): void => {
    for (const { slug: base, isHeading, id, offset } of marksOf(block, api ?? system.head)) {
      let name = base;
      while (isHeading && byName.has(name))
        name = `${base}-${repeats.set(base, (repeats.get(base) ?? 0) + 1).get(base)}`;
      const anchor = { name, system, api, id, offset: block.start + offset };
      all.push(anchor);
      if (!byName.has(name)) byName.set(name, anchor);
    }
  };
  systemElements(document.tree).forEach((element, index) => {
    const system = summary.systems[index];
    add(element, system);
    element.elements('api').forEach((api, position) => add(api, system, system.apis[position]));
  });
  bySummary.set(summary, { all, byName });
  return { all, byName };
}

/** All that an anchor can name in a document, by GitHub's slugs. */
export function anchorsOf(document: Document): ReadonlyMap<string, Anchor> {
  return indexOf(document).byName;
}

/** One for each heading and id, in order. That includes an id whose name was taken already. */
export function allAnchorsOf(document: Document): readonly Anchor[] {
  return indexOf(document).all;
}

export function anchorNamed(document: Document, name: string): Anchor | undefined {
  const anchors = anchorsOf(document);
  const key = keyOfAnchor(name).replace(/^user-content-/, '');
  // `### Example` starts the examples too, and XML has no way to tell the two apart.
  return (
    anchors.get(key) ?? (/^example(?:-\d+)?$/.test(key) ? anchors.get(key.replace('example', 'examples')) : undefined)
  );
}
