import { asSeen } from '../syntax/invisible';

const MAX_LENGTH = 200;

/**
 * Finds the name that a misspelt one was meant to be. That is the name with the fewest insertions, deletions, changes
 * and swaps, ignoring letter case and invisible characters. The sorted names are walked as a trie, so a search skips
 * all names whose prefix is already too far off. A library for edit distance compares only two words, so each error
 * would be compared with every name.
 */
export class NameIndex {
  private readonly entries: { key: string; name: string }[] = [];
  private readonly answers = new Map<string, string | undefined>();

  constructor(names: Iterable<string>) {
    for (const name of names)
      if (name.length <= MAX_LENGTH) this.entries.push({ key: asSeen(name).toLowerCase(), name });
    this.entries.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : a.name < b.name ? -1 : 1));
  }

  nearest(wanted: string): string | undefined {
    if (wanted === '' || wanted.length > MAX_LENGTH) return undefined;
    if (!this.answers.has(wanted)) {
      const key = asSeen(wanted).toLowerCase();
      const tolerance = key.length < 2 ? 0 : key.length < 5 ? 1 : key.length < 12 ? 2 : 3;
      let found: string | undefined;
      for (let distance = 0; distance <= tolerance && found === undefined; distance++)
        found = this.within(key, distance);
      if (this.answers.size > 10_000) this.answers.clear();
      this.answers.set(wanted, found);
    }
    return this.answers.get(wanted);
  }

  private within(wanted: string, distance: number): string | undefined {
    const { entries } = this;
    const width = wanted.length + 1;
    // Row d holds the distances between the first d letters of a name and each beginning of the wanted one.
    const rows = new Uint16Array((wanted.length + distance + 2) * width);
    for (let column = 0; column < width; column++) rows[column] = column;
    let previous = '';
    let known = 0;
    for (let index = 0; index < entries.length;) {
      const { key, name } = entries[index];
      let depth = 0;
      while (depth < known && key.charCodeAt(depth) === previous.charCodeAt(depth)) depth++;
      let hopeless = false;
      while (depth < key.length && !hopeless) hopeless = fillRow(rows, ++depth, key, wanted) > distance;
      if (!hopeless && rows[depth * width + wanted.length] <= distance) return name;
      previous = key;
      known = hopeless ? depth - 1 : depth;
      index = hopeless ? this.after(key.slice(0, depth), index) : index + 1;
    }
    return undefined;
  }

  /** The first entry past those that start with `prefix`. */
  private after(prefix: string, from: number): number {
    let step = 1;
    while (this.entries[from + step]?.key.startsWith(prefix)) step *= 2;
    let [low, high] = [from + (step >> 1) + 1, Math.min(this.entries.length, from + step)];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.entries[middle].key.startsWith(prefix)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Fills one row of the table of distances, and returns the least value in it. */
function fillRow(rows: Uint16Array, depth: number, key: string, wanted: string): number {
  const width = wanted.length + 1;
  const row = depth * width;
  const letter = key.charCodeAt(depth - 1);
  let least = (rows[row] = depth);
  for (let column = 1; column < width; column++) {
    const change = rows[row - width + column - 1] + (letter === wanted.charCodeAt(column - 1) ? 0 : 1);
    let cost = Math.min(change, rows[row - width + column] + 1, rows[row + column - 1] + 1);
    if (
      depth > 1 &&
      column > 1 &&
      letter === wanted.charCodeAt(column - 2) &&
      key.charCodeAt(depth - 2) === wanted.charCodeAt(column - 1)
    ) {
      cost = Math.min(cost, rows[row - 2 * width + column - 2] + 1);
    }
    rows[row + column] = cost;
    if (cost < least) least = cost;
  }
  return least;
}

/** The nearest word in a short list, such as the format's own names of elements. */
export function nearestWord(wanted: string, words: Iterable<string>): string | undefined {
  return new NameIndex(words).nearest(wanted);
}

/**
 * True if `written` is probably a typo of the similar name `meant`. If the first letter or the digits differ, it is
 * more often another word: `setUser` and `getUser`, `ftpservice` and `httpservice`, `v2` and `v1`.
 */
export function isTypoOf(written: string, meant: string): boolean {
  const [a, b] = [written, meant].map((name) => asSeen(name).trim().toLowerCase());
  if (a.replace(/\D/g, '') !== b.replace(/\D/g, '')) return false;
  return a[0] === b[0] || a.slice(1) === b || a === b.slice(1) || a[1] + a[0] + a.slice(2) === b;
}
