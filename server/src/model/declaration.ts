import { nfc } from '../syntax/characters';
import { type Drift, Element, Place, textOf } from '../syntax/tree';
import { statedDataflow } from './build';
import { DEPRECATED_CLASS, saysDeprecated } from './deprecation';
import { sharedName } from './names';
import {
  linkOfAttribute,
  type LocalLink,
  type Pointers,
  pointersInProse,
  type Reference,
  referenceOfHref,
  referenceOfUses,
} from './references';
import type { Dataflow } from './types';

/**
 * What the catalog knows of one block: a system without its APIs, or one API. It holds no part of the tree. A catalog
 * has so many that it pays to keep offsets, and to make a span when it is asked for.
 */
export class Declaration {
  readonly kind: 'system' | 'api';
  /** Empty if it has none. */
  readonly name: string;
  readonly dataflow: Dataflow;
  /**
   * True if its tag or heading has a syntax error. References to it still resolve, but it is never reported as a
   * duplicate.
   */
  readonly tentative: boolean;
  private readonly drift: Drift;
  private readonly headFrom: number;
  private readonly headTo: number;
  private readonly nameFrom: number;
  private readonly nameTo: number;

  constructor(
    block: Element,
    /** As written, white space and all. */
    readonly abstract: string,
    /** By its own words. An API is also deprecated if its system is. */
    readonly deprecated: boolean,
    readonly references: readonly Reference[],
    readonly links: readonly LocalLink[],
    /** A system's classes, or the databases that an API names. */
    readonly labels: readonly string[],
  ) {
    const refname = block.attribute('refname');
    const head = block.nameSpan;
    const name = refname?.valueSpan ?? head;
    this.kind = block.name === 'system' ? 'system' : 'api';
    this.name = sharedName(nfc(refname?.value ?? ''));
    this.dataflow = statedDataflow(block) ?? 'pull';
    this.tentative = block.broken;
    this.drift = block.drift;
    this.headFrom = head.from;
    this.headTo = head.to;
    this.nameFrom = name.from;
    this.nameTo = name.to;
  }

  get nameSpan(): Place {
    return new Place(this.drift, this.nameFrom, this.nameTo);
  }

  /** The start tag's name, or the heading. */
  get headSpan(): Place {
    return new Place(this.drift, this.headFrom, this.headTo);
  }
}

const NOTHING: readonly never[] = [];

/** False for a bare `apidoc:` that no name follows, which is ordinary text and no reference. */
export function isWritten({ syntax, system }: Reference): boolean {
  return syntax !== 'bare' || system !== '';
}

/** Buffers that all calls share. Growing arrays for each block would allocate ten times what they hold. */
const pointers: Pointers = { references: [], links: [] };
const labels: string[] = [];

function addProse(element: Element): void {
  pointersInProse(element, pointers);
}

function addLabel(label: string | undefined): void {
  if (label) labels.push(nfc(label));
}

/** Empties a buffer, and leaves it its room. */
function takeAll<Item>(buffer: Item[]): readonly Item[] {
  if (buffer.length === 0) return NOTHING;
  const items = buffer.slice();
  while (buffer.length > 0) buffer.pop();
  return items;
}

export function declarationOf(block: Element): Declaration {
  const kind = block.name === 'system' ? 'system' : 'api';
  const { references, links } = pointers;
  // A call that failed may have left something.
  takeAll(references);
  takeAll(links);
  takeAll(labels);
  let abstract: string | undefined;
  let deprecated: boolean | undefined;

  for (const child of block.children) {
    if (!(child instanceof Element)) continue;
    const { name } = child;
    if (name === 'description') deprecated ??= saysDeprecated(child);
    if (name === 'abstract') abstract ??= textOf(child);
    else if (name === 'description' || (name === 'examples' && kind === 'api')) addProse(child);
    else if (name === 'synopsis' && kind === 'api') {
      for (const part of child.children) {
        if (!(part instanceof Element)) continue;
        if (part.name === 'dbtable' || part.name === 'dbview') addLabel(part.value('database'));
        else if (part.name === 'file') part.elements('xml-file').forEach(addProse);
      }
    } else if (kind === 'system' && !child.broken) {
      const found =
        name === 'uses'
          ? referenceOfUses(child)
          : name === 'link'
            ? referenceOfHref(child.attribute('href'))
            : undefined;
      if (found) references.push(found);
      const link = name === 'link' ? linkOfAttribute(child.attribute('href'), false) : undefined;
      if (link) links.push(link);
      if (name === 'class') addLabel(child.value('name'));
    }
  }
  return new Declaration(
    block,
    abstract ?? '',
    deprecated || (kind === 'system' && labels.includes(DEPRECATED_CLASS)),
    references.every(isWritten) ? takeAll(references) : takeAll(references).filter(isWritten),
    takeAll(links),
    takeAll(labels),
  );
}
