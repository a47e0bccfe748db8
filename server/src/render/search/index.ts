import type { Api, System } from '../../model/types';
import { wordsIn } from '../../shared/words';

/** A page as a search shows it. */
export type SearchPage = [name: string, href: string, abstract: string, text: string];

/**
 * Every word, with its places. A place is `page * PARTS + part`, for the first part of the page that has the word.
 * Places are stored as differences in base 36, and are decoded only when a word matches.
 */
export interface SearchIndex {
  readonly pages: number;
  readonly words: readonly string[];
  readonly places: readonly string[];
}

/** A page's parts are, in order: the end of its name, its whole name, its abstract and its text. */
export const PARTS = 4;
/** Pages are stored this many to a file, so that a search loads only the files of its best results. */
export const PAGES_PER_FILE = 100;

/** Keys whose values are mostly defaults or markup, or are indexed separately. */
const UNSEARCHED = new Set([
  'refname',
  'abstract',
  'apis',
  'kind',
  'format',
  'in',
  'dataflow',
  'enctype',
  'charset',
  'eol',
  'escape',
  'separator',
  'values',
  'message',
  'prototypes',
]);

/** The searchable text of an API, or of a system without its APIs: prose, addresses, params, columns, samples. */
export function searchedTextOf(model: System | Api): string {
  const texts: string[] = [];
  JSON.stringify(model, (key, value: unknown) => {
    if (UNSEARCHED.has(key)) return undefined;
    const isMarkup = key === 'xhtml' || key === 'xml' || key === 'description' || key === 'examples';
    const text =
      isMarkup && typeof value === 'object' && value !== null && 'format' in value
        ? (value as { text?: string }).text
        : value;
    if (typeof text !== 'string') return value;
    if (text !== 'string')
      texts.push(isMarkup ? text.replace(/<\/?[a-z][\w-]*(?:\s[^<>]*)?>|[*`]+|^#+ |apidoc:/gim, ' ') : text);
    return undefined;
  });
  return texts
    .map((text) => text.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join(' · ');
}

/** Writes the index as scripts, as a page opened from disk may not fetch JSON. */
export class SearchIndexer {
  private readonly places = new Map<string, number[]>();
  private waiting: SearchPage[] = [];
  private count = 0;

  /** Yields a file whenever one is full. */
  *add(page: SearchPage): Generator<{ path: string; content: string }> {
    const [name, , abstract, text] = page;
    const first = this.count++ * PARTS;
    [name.slice(name.includes('/') ? name.indexOf('/') : name.lastIndexOf('.') + 1), name, abstract, text].forEach(
      (part, index) => {
        for (const word of wordsIn(part)) {
          const places = this.places.get(word);
          // A copy, so that the word does not keep its page's text alive.
          if (!places) this.places.set(` ${word}`.slice(1), [first + index]);
          else if (places.at(-1)! < first) places.push(first + index);
        }
      },
    );
    if (this.waiting.push(page) === PAGES_PER_FILE) yield this.takePages();
  }

  *finish(): Generator<{ path: string; content: string }> {
    if (this.waiting.length > 0) yield this.takePages();
    const places = [...this.places.values()].map((all) =>
      all.map((place, index) => (place - (all[index - 1] ?? 0)).toString(36)).join(' '),
    );
    const index: SearchIndex = { pages: this.count, words: [...this.places.keys()], places };
    yield { path: 'assets/search-index.js', content: `window.apidocSearchIndex = ${JSON.stringify(index)};\n` };
  }

  private takePages(): { path: string; content: string } {
    const number = Math.floor((this.count - 1) / PAGES_PER_FILE);
    const content = `(window.apidocSearchPages ??= [])[${number}] = ${JSON.stringify(this.waiting)};\n`;
    this.waiting = [];
    return { path: `assets/search/${number}.js`, content };
  }
}
