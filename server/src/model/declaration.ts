import { nfc } from '../syntax/characters';
import { type BlockOffset, Element, Place, textOf } from '../syntax/tree';
import { statedDataflow } from './build';
import { DEPRECATED_CLASS, saysDeprecated } from './deprecation';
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
  private readonly blockOffset: BlockOffset;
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
    this.name = nfc(refname?.value ?? '');
    this.dataflow = statedDataflow(block) ?? 'pull';
    this.tentative = block.broken;
    this.blockOffset = block.blockOffset;
    this.headFrom = head.from;
    this.headTo = head.to;
    this.nameFrom = name.from;
    this.nameTo = name.to;
  }

  get nameSpan(): Place {
    return new Place(this.blockOffset, this.nameFrom, this.nameTo);
  }

  /** The start tag's name, or the heading. */
  get headSpan(): Place {
    return new Place(this.blockOffset, this.headFrom, this.headTo);
  }
}

const NOTHING: readonly never[] = [];

/** False for a bare `apidoc:` that no name follows, which is ordinary text and no reference. */
export function isWritten({ syntax, system }: Reference): boolean {
  return syntax !== 'bare' || system !== '';
}

/** A catalog holds many lists, most of them empty or short. A copy has no room to spare, as a list that has grown has. */
function compact<Item>(list: Item[]): readonly Item[] {
  return list.length === 0 ? NOTHING : list.slice();
}

export function declarationOf(block: Element): Declaration {
  const kind = block.name === 'system' ? 'system' : 'api';
  const pointers: Pointers = { references: [], links: [] };
  const { references, links } = pointers;
  const labels: string[] = [];
  const addProse = (element: Element): void => void pointersInProse(element, pointers);
  const addLabel = (label: string | undefined): void => void (label && labels.push(nfc(label)));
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
    compact(references.filter(isWritten)),
    compact(links),
    compact(labels),
  );
}
