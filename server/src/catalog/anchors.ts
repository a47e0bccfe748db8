import Slugger, { slug } from 'github-slugger';
import { systemElements } from '../model/build';
import type { Declaration } from '../model/declaration';
import { landmarksOf, proseElementsOf } from '../model/prose';
import { collapse } from '../model/text';
import { nfc } from '../syntax/characters';
import { headingText, type Landmark } from '../syntax/prose/scan';
import type { Element, Tree } from '../syntax/tree';
import type { Summary, SystemSummary } from './summary';

/** What `#name` leads to: a place on the page of a system or an API. */
export interface Anchor {
  readonly name: string;
  readonly system: SystemSummary;
  readonly api?: Declaration;
  /** The element's id on that page. The page's own heading has none. */
  readonly id?: string;
  readonly offset: number;
}

/** Assigns the ids that headings and anchors have on one page. The renderer uses it too, so the two agree. */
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

interface BlockAnchor {
  /** The anchor's name in the file, without the number that a repeated heading gets: `usage` for `usage-1`. */
  readonly slug: string;
  readonly isHeading: boolean;
  readonly id?: string;
  /** Counted from the start of its block. */
  readonly offset: number;
}

/** The anchors of each block of an open document. It saves scanning the unchanged blocks after an edit. */
export type AnchorCache = WeakMap<Element, readonly BlockAnchor[]>;

function anchorsInBlock(block: Element, { name, abstract }: Declaration): readonly BlockAnchor[] {
  const ids = new PageIds();
  const landmarks = proseElementsOf(block).flatMap((element): Landmark[] => [
    ...(element.name === 'examples' ? [{ kind: 'heading', text: 'Examples', start: element.start } as const] : []),
    ...landmarksOf(element),
  ]);
  return [
    { slug: slugOfHeading(name, block.value('cmdb'), abstract), isHeading: true, offset: 0 },
    ...landmarks.map((landmark) => ({
      slug: landmark.kind === 'id' ? keyOfAnchor(landmark.text) : slug(nfc(landmark.text)),
      isHeading: landmark.kind === 'heading',
      id: ids.next(landmark),
      offset: landmark.start - block.start,
    })),
  ];
}

/** Everything that a link's `#name` can lead to in one document. */
export class Anchors {
  /** One for each heading and id, in order. That includes an id whose name was taken already. */
  readonly all: Anchor[] = [];
  /** The names are the slugs that GitHub would give. */
  readonly byName = new Map<string, Anchor>();

  constructor(tree: Tree, summary: Summary, cache?: AnchorCache) {
    const { all, byName } = this;
    const repeats = new Map<string, number>();
    const add = (block: Element, system: SystemSummary, api?: Declaration): void => {
      let anchors = cache?.get(block);
      if (!anchors) {
        anchors = anchorsInBlock(block, api ?? system.head);
        cache?.set(block, anchors);
      }
      for (const { slug: base, isHeading, id, offset } of anchors) {
        let name = base;
        while (isHeading && byName.has(name))
          name = `${base}-${repeats.set(base, (repeats.get(base) ?? 0) + 1).get(base)}`;
        const anchor = { name, system, api, id, offset: block.start + offset };
        all.push(anchor);
        if (!byName.has(name)) byName.set(name, anchor);
      }
    };
    systemElements(tree).forEach((element, index) => {
      const system = summary.systems[index];
      add(element, system);
      element.elements('api').forEach((api, position) => add(api, system, system.apis[position]));
    });
  }

  find(name: string): Anchor | undefined {
    const key = keyOfAnchor(name).replace(/^user-content-/, '');
    // `### Example` starts the examples too, and XML has no way to tell the two apart.
    const isExample = /^example(?:-\d+)?$/.test(key);
    return this.byName.get(key) ?? (isExample ? this.byName.get(key.replace('example', 'examples')) : undefined);
  }
}
