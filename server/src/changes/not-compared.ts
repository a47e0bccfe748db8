import { type Definition, elementOf, isDeprecated, type Target } from '../catalog/targets';
import { buildSystem } from '../model/build';
import { DEPRECATED_CLASS } from '../model/deprecation';
import { formatReference } from '../model/names';
import type { Api, Link, Prose, System } from '../model/types';
import type { Comparison } from './comparison';
import { areSameSet, pairUp, shown } from './difference';
import { isComparable } from './parse-errors';
import { isSameLink, isSameProse, type Surroundings } from './prose';

/** A system or an API that differs in ways that no code covers. */
export interface NotCompared {
  readonly before: Target;
  readonly after: Target;
  /** Each reads well after "differs in its". */
  readonly parts: readonly string[];
}

/** Names all that a reader could see has changed, and that gave no change. "No changes" rests on this. */
export function notComparedIn(comparison: Comparison): NotCompared[] {
  const found: NotCompared[] = [];
  const add = (before: Target, after: Target, partsOf: () => string[]): void => {
    const parts = isComparable(before) && isComparable(after) ? partsOf() : [];
    if (parts.length > 0) found.push({ before, after, parts });
  };
  for (const versions of comparison.matching.differing()) {
    const { before, after } = versions;
    if (!after || !comparison.needsComparing(versions)) continue;
    if (!comparison.now.counts(after) && !(before && comparison.old.counts(before))) continue;
    // An import's prose only repeats its description, which is compared itself.
    const { contracts } = comparison;
    if (before) add(before, after, () => contracts?.otherDifferences() ?? partsOfSystem(comparison, before, after));
    for (const { was, is, differences } of comparison.keptApis(versions))
      add(was, is, () => [...(contracts ? [] : wordsOfApi(comparison, was, is)), ...differences.notCompared]);
  }
  return found;
}

function surroundingsOf({ old, now, matching }: Comparison, was: Target, is: Target): [Surroundings, Surroundings] {
  return [
    { catalog: old, document: was.document, currentName: (address) => matching.newAddressOf(address) },
    { catalog: now, document: is.document, currentName: (address) => address },
  ];
}

function differing(areSame: Record<string, boolean>): string[] {
  return Object.keys(areSame).filter((part) => !areSame[part]);
}

/** Words in front of the old text that only deprecate it are covered by the change `deprecated`. */
function isSameDescription(comparison: Comparison, was: Target, is: Target, before?: Prose, after?: Prose): boolean {
  const isNewlyDeprecated = isDeprecated(is) && !isDeprecated(was);
  if (isNewlyDeprecated && /^\W*deprecated/i.test(after?.text ?? '') && after!.text.endsWith(before?.text ?? ''))
    return true;
  return isSameProse(before, after, ...surroundingsOf(comparison, was, is));
}

function wordsOfApi(comparison: Comparison, was: Target, is: Target): string[] {
  const [before, after] = [was, is].map((target) => comparison.modelOf(target));
  const places = surroundingsOf(comparison, was, is);
  const layoutsOf = ({ synopsis }: Api): Prose | undefined => {
    const texts = synopsis.flatMap((each) => (each.kind === 'file' && each.xml ? `<div>${each.xml.xhtml}</div>` : []));
    return texts.length > 0 ? { format: 'xhtml', text: texts.sort().join('') } : undefined;
  };
  return differing({
    abstract: before.abstract === after.abstract,
    description: isSameDescription(comparison, was, is, before.description, after.description),
    examples: isSameProse(before.examples, after.examples, ...places),
    '<xml-file>': isSameProse(layoutsOf(before), layoutsOf(after), ...places),
  });
}

function partsOfSystem(comparison: Comparison, was: Definition, is: Definition): string[] {
  const [before, after] = [was, is].map(({ document, system }): System =>
    buildSystem(elementOf(document, system.head), document.proseCache, []),
  );
  const places = surroundingsOf(comparison, was, is);
  const isCovered = (name: string): boolean => name === DEPRECATED_CLASS && !isDeprecated(was);
  const [had, has] = [before, after].map(({ classes }) => classes.filter((name) => !isCovered(name)));
  const wordsOf = ({ role, text }: Link): string => `${role} ${text}`;
  const links = pairUp(before.links, after.links, (link) => `${wordsOf(link)} ${link.href}`, wordsOf);
  const parts = differing({
    abstract: before.abstract === after.abstract,
    description: isSameDescription(comparison, was, is, before.description, after.description),
    cmdb: before.cmdb === after.cmdb,
    classes: areSameSet(had, has),
    links:
      links.removed.length + links.added.length === 0 &&
      links.pairs.every(([a, b]) => isSameLink(a.href, b.href, ...places)),
  });

  const { pairs, removed, added } = comparison.pairUses(was, is);
  for (const [a, b] of pairs) {
    const ref = shown(formatReference(b));
    if (a.text !== b.text) parts.push(`text for the uses of ${ref}`);
    const isSameFlow = a.dataflow === b.dataflow || comparison.old.dataflowOf(a) === comparison.now.dataflowOf(b);
    if (!isSameFlow) parts.push(`dataflow for the uses of ${ref}`);
  }
  const kept = new Set(pairs.flat().map(formatReference));
  for (const ref of new Set([...removed, ...added].map(formatReference)))
    if (kept.has(ref)) parts.push(`number of uses of ${shown(ref)}`);
  return parts;
}
