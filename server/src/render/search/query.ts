import uFuzzy from '@leeoniya/ufuzzy';
import { PARTS, type SearchIndex } from './index';
import { fold, WORD, wordsIn } from '../../shared/words';

/** The weight of a match in each of a page's `PARTS`. */
const WEIGHTS = [8, 4, 2.5, 1];
const MAX_TERMS = 12;
const PASSAGE = 70;

/** Finds words with one letter added, missing, wrong or swapped. */
const typoSearch = new uFuzzy({
  intraMode: 1,
  intraIns: 1,
  intraSub: 1,
  intraTrn: 1,
  intraDel: 1,
  intraSlice: [0, Infinity],
});

export interface Found {
  /** The numbers of the best pages, in order. */
  readonly pages: number[];
  readonly total: number;
  /** The words that matched. */
  readonly words: ReadonlySet<string>;
}

/** Scores the words that match a term, by word number. Typos are allowed only if no word starts with the term. */
function matchesOf({ words }: SearchIndex, term: string): Map<number, number> {
  const matches = new Map<number, number>();
  let hasStart = false;
  words.forEach((word, number) => {
    const at = word.indexOf(term);
    hasStart ||= at === 0;
    if (at === 0 || (at > 0 && (term.length > 2 || term > '\u2e80')))
      matches.set(number, word === term ? 1 : at === 0 ? 0.6 : 0.3);
  });
  if (hasStart || !/^[a-z\d]{4,30}$/.test(term)) return matches;
  for (const number of typoSearch.filter(words as string[], term) ?? [])
    if (!matches.has(number)) matches.set(number, Math.abs(words[number].length - term.length) < 2 ? 0.25 : 0.1);
  return matches;
}

/** The pages that have every term. */
export function find(index: SearchIndex, query: string, limit: number): Found {
  const terms = [...new Set(wordsIn(query))].slice(0, MAX_TERMS);
  const words = new Set<string>();
  const scores = new Float32Array(index.pages).fill(terms.length > 0 ? 0 : -Infinity);
  for (const term of terms) {
    const best = new Float32Array(index.pages).fill(-Infinity);
    for (const [number, quality] of matchesOf(index, term)) {
      words.add(index.words[number]);
      let place = 0;
      for (const step of index.places[number].split(' ')) {
        place += parseInt(step, 36);
        const page = Math.floor(place / PARTS);
        best[page] = Math.max(best[page], quality * WEIGHTS[place % PARTS]);
      }
    }
    best.forEach((score, page) => (scores[page] += score));
  }
  const pages: number[] = [];
  scores.forEach((score, page) => score > 0 && pages.push(page));
  return { total: pages.length, pages: pages.sort((a, b) => scores[b] - scores[a]).slice(0, limit), words };
}

/** Splits a text so that the pieces at odd indexes are the words that matched. */
export function marked(text: string, words: ReadonlySet<string>): string[] {
  const pieces: string[] = [];
  let position = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!words.has(fold(word))) continue;
    pieces.push(text.slice(position, index), word);
    position = index + word.length;
  }
  return [...pieces, text.slice(position)];
}

/** The stretch of a text around its first word that matched, if it has one. */
export function passageOf(text: string, words: ReadonlySet<string>): string | undefined {
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!words.has(fold(word))) continue;
    // What stands before a "·" is another field.
    const field = text.lastIndexOf(' · ', index) + 3;
    const [first, end] = [field > 2 ? field : 0, index + word.length + PASSAGE];
    const start = Math.max(first, index - PASSAGE / 2);
    const [before, after] = [text.slice(start, index), text.slice(index + word.length, end)];
    return (
      (start > first ? before.replace(/^\S*/, '…') : before) +
      word +
      (end < text.length ? after.replace(/\S*$/, '…') : after)
    ).toWellFormed();
  }
  return undefined;
}
