import type { Pairing } from '../changes/difference';

/**
 * Guesses at renames: one item has gone, and one that `fits` has come between the same neighbours. It returns the
 * guessed pairs, and the pairing with them.
 */
export function withGuesses<Item>(
  before: readonly Item[],
  after: readonly Item[],
  { pairs, removed, added }: Pairing<Item>,
  fits: (was: Item, is: Item) => boolean,
): Pairing<Item> & { guessed: [Item, Item][] } {
  const numbers = new Map(pairs.flatMap((pair, number) => pair.map((item) => [item, number] as const)));
  /** The numbers of the pairs on either side. It is undefined if a neighbour has gone or come too. */
  const placeIn = (list: readonly Item[], item: Item): string | undefined => {
    const index = list.indexOf(item);
    const around = [index - 1, index + 1].map((at) => (at < 0 || at === list.length ? -1 : numbers.get(list[at])));
    return around.includes(undefined) ? undefined : around.join();
  };
  const newcomers = new Map(added.map((item) => [placeIn(after, item), item]));
  newcomers.delete(undefined);
  const guessed = removed.flatMap((was): [Item, Item][] => {
    const is = newcomers.get(placeIn(before, was));
    return is && fits(was, is) ? [[was, is]] : [];
  });
  const taken = new Set(guessed.flat());
  return {
    pairs: [...pairs, ...guessed],
    guessed,
    removed: removed.filter((item) => !taken.has(item)),
    added: added.filter((item) => !taken.has(item)),
  };
}
