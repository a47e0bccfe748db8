import { type Definition, usesOf } from '../catalog/targets';
import { groupBy } from '../model/group-by';
import { collapse } from '../model/text';
import { pairUp } from './difference';

const abstractOf = ({ system }: Definition): string => collapse(system.head.abstract);
const lastNameOf = ({ system }: Definition): string => system.head.name.split('.').at(-1)!;

/**
 * Pairs systems that went with systems that came. `addressesOf` gives a key for each API that has an address. `isUsed`
 * says whether a `uses` in the new state has a name.
 */
export function renamedSystems(
  gone: readonly Definition[],
  come: readonly Definition[],
  addressesOf: (definition: Definition) => string[],
  isUsed: (name: string) => boolean,
): [Definition, Definition][] {
  if (gone.length === 0 || come.length === 0) return [];
  const addresses = new Map([...gone, ...come].map((each) => [each, addressesOf(each).sort()]));
  const allAddresses = (each: Definition): string | undefined => addresses.get(each)!.join('\n') || undefined;
  const { pairs, removed, added } = pairUp(
    gone,
    come,
    (each) => allAddresses(each)?.concat(abstractOf(each), lastNameOf(each)),
    allAddresses,
  );

  // A system may lose or change some APIs as it is renamed.
  const unpaired = new Set(added);
  const offers = groupBy(
    added.flatMap((each) => addresses.get(each)!.map((address) => ({ each, address }))),
    ({ address }) => address,
  );
  const rest = removed.filter((before) => {
    const own = addresses.get(before)!;
    const candidates = own.flatMap((address) => offers.get(address) ?? []).filter(({ each }) => unpaired.has(each));
    const best = [...groupBy(candidates, ({ each }) => each)].sort((a, b) => b[1].length - a[1].length).at(0);
    if (!best || (best[1].length * 2 < own.length && abstractOf(best[0]) !== abstractOf(before))) return true;
    pairs.push([before, best[0]]);
    unpaired.delete(best[0]);
    return false;
  });

  // No address proves the rest, so their words must agree. A name that is still used counts as removed.
  const wordsOf = (each: Definition): string | undefined =>
    abstractOf(each) ? [abstractOf(each), ...[...each.system.apisByName.keys()].sort()].join('\n') : undefined;
  const purposesOf = ({ system }: Definition): string[] => usesOf(system.head).map(({ text }) => text);
  const withoutAddresses = (each: Definition): string | undefined =>
    allAddresses(each) ? undefined : wordsOf(each)?.concat(JSON.stringify(purposesOf(each)));
  const byWords = pairUp(
    rest.filter(({ system }) => !isUsed(system.head.name)),
    [...unpaired],
    (each) => wordsOf(each)?.concat(each.document.id, lastNameOf(each)),
    (each) => wordsOf(each)?.concat(each.document.id),
    (each) => withoutAddresses(each)?.concat(lastNameOf(each)),
    withoutAddresses,
  );
  return [...pairs, ...byWords.pairs];
}
