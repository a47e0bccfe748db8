import type { Span } from '../tree';

/** A run of `*` or `_`, or one `~`, or a pair of them. The span shrinks as its marks are used up. */
export interface Delimiter {
  readonly mark: string;
  readonly length: number;
  readonly opens: boolean;
  readonly closes: boolean;
  start: number;
  end: number;
}

const PUNCTUATION = /[\p{P}\p{S}]/u;

/** Works out from its neighbours if a run can open or close emphasis. The edges of `within` count as spaces. */
export function delimiterAt(text: string, start: number, end: number, within: Span): Delimiter {
  const before = start > within.start ? [...text.slice(Math.max(0, start - 2), start)].at(-1)! : ' ';
  const after = end < within.end ? String.fromCodePoint(text.codePointAt(end)!) : ' ';
  const isFlanked = (inner: string, outer: string): boolean =>
    !/\s/.test(inner) && (!PUNCTUATION.test(inner) || /\s/.test(outer) || PUNCTUATION.test(outer));
  const [left, right] = [isFlanked(after, before), isFlanked(before, after)];
  const mark = text[start];
  return {
    mark,
    length: mark === '~' ? 0 : end - start,
    opens: left && (mark !== '_' || !right || PUNCTUATION.test(before)),
    closes: right && (mark !== '_' || !left || PUNCTUATION.test(after)),
    start,
    end,
  };
}

/** CommonMark's "rule of three", which keeps `*a**b*` from pairing the wrong marks. */
function canPair(opener: Delimiter, closer: Delimiter): boolean {
  if (opener.mark !== closer.mark) return false;
  const isOdd = (opener.length + closer.length) % 3 === 0 && (opener.length % 3 !== 0 || closer.length % 3 !== 0);
  return !((opener.closes || closer.opens) && isOdd);
}

/** Pairs delimiters as CommonMark does, and calls `onUsed` for the marks that are paired. */
export function pairDelimiters(delimiters: readonly Delimiter[], onUsed: (span: Span) => void): void {
  const openers: Delimiter[] = [];
  /** For each kind of closer, the offset before which a search has already failed. */
  const searched = new Map<string, number>();
  for (const closer of delimiters) {
    const kind = `${closer.mark}${closer.opens}${closer.length % 3}`;
    const floor = searched.get(kind) ?? -1;
    while (closer.closes && closer.start < closer.end) {
      let index = openers.length - 1;
      while (index >= 0 && openers[index].end > floor && !canPair(openers[index], closer)) index--;
      if (index < 0 || openers[index].end <= floor) {
        searched.set(kind, closer.start);
        break;
      }
      const opener = openers[index];
      const count = Math.min(opener.end - opener.start, closer.end - closer.start);
      onUsed({ start: opener.end - count, end: opener.end });
      onUsed({ start: closer.start, end: closer.start + count });
      opener.end -= count;
      closer.start += count;
      openers.length = opener.start < opener.end ? index + 1 : index;
    }
    if (closer.opens && closer.start < closer.end) openers.push(closer);
  }
}
