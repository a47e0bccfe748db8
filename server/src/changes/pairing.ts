import { Catalog } from '../catalog/catalog';

function sharedNames(a: Catalog, b: Catalog): number {
  return a.names.filter((name) => b.allDefinitionsOf(name).length > 0).length;
}

/**
 * Pairs each new catalog with the old one that has most of its names. The folder only breaks ties, since it may have
 * moved or have just got a configuration. A catalog that is left over is paired with an empty one.
 */
export function pairCatalogs(old: readonly Catalog[], now: readonly Catalog[]): [Catalog, Catalog][] {
  if (old.length === 1 && now.length === 1) return [[old[0], now[0]]];
  const candidates = old
    .flatMap((before) =>
      now.map((after) => ({
        before,
        after,
        score: sharedNames(before, after) + (before.folder === after.folder ? 0.5 : 0),
      })),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const [gone, come] = [new Set(old), new Set(now)];
  const pairs: [Catalog, Catalog][] = [];
  for (const { before, after } of candidates) {
    if (!gone.has(before) || !come.delete(after)) continue;
    gone.delete(before);
    pairs.push([before, after]);
  }
  for (const before of gone) pairs.push([before, new Catalog()]);
  for (const after of come) pairs.push([new Catalog(), after]);
  return pairs;
}
