import { nfc } from '../syntax/characters';
import { Element, type Place, textOf } from '../syntax/tree';
import { statedDataflow } from './build';
import { type Reference, referenceOfHref, referenceOfUses, referencesInProse } from './references';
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
  /** Its tag or heading is broken. It answers references, but is nobody's duplicate. */
  readonly tentative: boolean;
  readonly references: readonly Reference[];
  /** A system's classes, or the databases that an API names. */
  readonly labels: readonly string[];
}

const NOTHING: readonly never[] = [];

export function declarationOf(block: Element): Declaration {
  const kind = block.name === 'system' ? 'system' : 'api';
  const references: Reference[] = [];
  const labels: string[] = [];
  let abstract: string | undefined;
  const addProse = (element: Element): void => {
    for (const found of referencesInProse(element))
      if (found.syntax === 'link' || found.system !== '') references.push(found);
  };
  const addLabel = (label: string | undefined): unknown => label && labels.push(nfc(label));

  for (const child of block.children) {
    if (!(child instanceof Element)) continue;
    const { name } = child;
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
    references: references.length > 0 ? references.slice() : NOTHING,
    labels: labels.length > 0 ? labels.slice() : NOTHING,
  };
}
