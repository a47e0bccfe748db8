import { groupBy } from '../model/group-by';
import type { ChangeCode, ChangeLevel } from '../shared/change-codes';
import { revealed } from '../syntax/invisible';

/** A field's own name, and its line in a sample, counted from 0. */
export interface PlacedField {
  readonly name: string;
  readonly line: number | undefined;
}

/** Where in a synopsis of the new state a difference shows. Without `child`, it is the synopsis's own element. */
export interface DifferenceLocation {
  /** An element inside it, by its tag and its `name` or `code`. */
  readonly child?: readonly [tag: string, name?: string];
  readonly attribute?: string;
  /** A sample, by the index of its response if it has one, and a field in it. */
  readonly sample?: { readonly response?: number; readonly field?: PlacedField };
}

/** One difference between two states of an API. */
export interface Difference extends DifferenceLocation {
  readonly code: ChangeCode;
  readonly level: ChangeLevel;
  /** The name of the param, column, header or other part. An acceptance matches on this, the code and the API. */
  readonly name?: string;
  readonly message: string;
  /** Which of the new state's synopses it is in, if any. */
  readonly synopsis?: number;
}

/** Records the differences of one synopsis. */
export interface Note {
  (
    code: ChangeCode,
    level: ChangeLevel,
    name: string | undefined,
    message: string,
    location?: DifferenceLocation,
  ): void;
  /** Names a part that differs in a way that no code covers. It must read well after "differs in its". */
  notCompared(what: string): void;
}

/** All that differs between two states of an API, but for its prose. */
export class Differences {
  readonly changes: Difference[] = [];
  readonly notCompared = new Set<string>();
  private readonly messages = new Set<string>();

  /** `synopsis` is its index in the new state. A message that is repeated, as for two media types, counts once. */
  noteIn(synopsis?: number): Note {
    const note = (...[code, level, name, message, location]: Parameters<Note>): void => {
      if (this.messages.size < this.messages.add(`${synopsis} ${message}`).size)
        this.changes.push({ code, level, name, message, ...location, synopsis });
    };
    return Object.assign(note, { notCompared: (what: string) => void this.notCompared.add(what) });
  }
}

/** Whether two lists have the same items, in any order. */
export function areSameSet(a: readonly string[], b: readonly string[]): boolean {
  return JSON.stringify(a.toSorted()) === JSON.stringify(b.toSorted());
}

/** Quotes a value for a message. It is never shortened, since two long values may differ only at the end. */
export function shown(value: string | undefined): string {
  return value === undefined
    ? 'none'
    : `"${revealed(value.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1)))}"`;
}

export function fromTo(before: string | undefined, after: string | undefined): string {
  return `changed from ${shown(before)} to ${shown(after)}`;
}

export interface Pairing<Item> {
  readonly pairs: [before: Item, after: Item][];
  readonly removed: Item[];
  readonly added: Item[];
}

/** Pairs the items that have the same first key, then those of the rest that have the same second key, and so on. */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  ...keys: ((item: Item) => string | undefined)[]
): Pairing<Item> {
  const pairs: [Item, Item][] = [];
  const [removed, added] = [new Set(before), new Set(after)];
  for (const keyOf of keys) {
    if (removed.size === 0 || added.size === 0) break;
    const waiting = groupBy([...removed].reverse(), keyOf);
    waiting.delete(undefined);
    for (const item of added) {
      const match = waiting.get(keyOf(item))?.pop();
      if (match === undefined) continue;
      pairs.push([match, item]);
      removed.delete(match);
      added.delete(item);
    }
  }
  return { pairs, removed: [...removed], added: [...added] };
}

/** Normalizes a type for comparing. Letter case, spaces, quotes and `;charset=utf-8` are ignored. */
export function normalType(type: string | undefined): string | undefined {
  return type
    ?.toLowerCase()
    .replace(/[\s"]/g, '')
    .replace(/;charset=utf-?8(?=;|$)/, '');
}
