import { nfc } from '../syntax/characters';
import { Element, type Place, textOf } from '../syntax/tree';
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

/** What the catalog knows of one block: a system without its APIs, or one API. It holds no part of the tree. */
export interface Declaration {
  readonly kind: 'system' | 'api';
  /** Empty if it has none. */
  readonly name: string;
  readonly nameSpan: Place;
  /** The start tag's name, or the heading. */
  readonly headSpan: Place;
  /** As written, white space and all. */
  readonly abstract: string;
  readonly dataflow: Dataflow;
  /**
   * True if its tag or heading has a syntax error. References to it still resolve, but it is never reported as a
   * duplicate.
   */
  readonly tentative: boolean;
  /** By its own words. An API is also deprecated if its system is. */
  readonly deprecated: boolean;
  readonly references: readonly Reference[];
  readonly links: readonly LocalLink[];
  /** A system's classes, or the databases that an API names. */
  readonly labels: readonly string[];
}

const NOTHING: readonly never[] = [];

/** False for a bare `apidoc:` that no name follows, which is ordinary text and no reference. */
export function isWritten({ syntax, system }: Reference): boolean {
  return syntax !== 'bare' || system !== '';
}

export function declarationOf(block: Element): Declaration {
  const kind = block.name === 'system' ? 'system' : 'api';
  const pointers: Pointers = { references: [], links: [] };
  const { references, links } = pointers;
  const labels: string[] = [];
  let abstract: string | undefined;
  let deprecated: boolean | undefined;
  const addProse = (element: Element): unknown => pointersInProse(element, pointers);
  const addLabel = (label: string | undefined): unknown => label && labels.push(nfc(label));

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
  const refname = block.attribute('refname');
  const headSpan = block.nameSpan;
  return {
    kind,
    name: nfc(refname?.value ?? ''),
    nameSpan: refname?.valueSpan ?? headSpan,
    headSpan,
    abstract: abstract ?? '',
    dataflow: statedDataflow(block) ?? 'pull',
    tentative: block.broken,
    deprecated: deprecated || (kind === 'system' && labels.includes(DEPRECATED_CLASS)),
    references: references.length > 0 ? references.filter(isWritten).slice() : NOTHING,
    links: links.length > 0 ? links.slice() : NOTHING,
    labels: labels.length > 0 ? labels.slice() : NOTHING,
  };
}
