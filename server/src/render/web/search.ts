import { create } from '../../shared/web/dom';
import { fold, WORD } from '../../shared/words';
import { PAGES_PER_FILE, type SearchIndex, type SearchPage } from '../search';
import { find, marked, passageOf } from '../search/query';

declare global {
  interface Window {
    apidocSearchIndex?: SearchIndex;
    apidocSearchPages?: SearchPage[][];
  }
}

const MAX_RESULTS = 20;

/** Loads each script once. One that failed is tried again when it is next asked for. */
class Scripts {
  private readonly loading = new Map<string, Promise<unknown>>();

  load(src: string): Promise<unknown> {
    if (!this.loading.has(src)) {
      const script = document.head.appendChild(create('script', { src }));
      this.loading.set(src, new Promise((resolve, reject) => ([script.onload, script.onerror] = [resolve, reject])));
      this.loading.get(src)!.catch(() => this.loading.delete(src));
    }
    return this.loading.get(src)!;
  }
}

function resultOf([name, href, abstract, text]: SearchPage, words: ReadonlySet<string>, root: string): HTMLElement {
  const withMarks = (plain: string): (Node | string)[] =>
    marked(plain, words).map((piece, index) => (index % 2 === 1 ? create('mark', {}, piece) : piece));
  // A word that the name or the abstract shows needs no passage.
  const shown = new Set(fold(`${name} ${abstract}`).match(WORD));
  const passage = passageOf(text, new Set([...words].filter((word) => !shown.has(word))));
  const parts = [
    create('strong', {}, ...withMarks(name)),
    ' ',
    create('span', { class: 'muted' }, ...withMarks(abstract)),
  ];
  return create(
    'li',
    {},
    create(
      'a',
      { href: root + href },
      ...parts,
      passage && create('span', { class: 'passage' }, ...withMarks(passage)),
    ),
  );
}

/** The index is loaded when the reader first turns to the search box. */
export function createSearch(root: string): HTMLElement {
  const input = create('input', {
    type: 'search',
    placeholder: 'Search (press /)',
    'aria-label': 'Search systems and APIs',
    autocomplete: 'off',
  });
  const results = create('ul', { class: 'results', hidden: '' });
  const status = create('span', { class: 'unseen', role: 'status' });
  const box = create('div', { class: 'search', role: 'search' }, input, results, status);
  const scripts = new Scripts();
  const itemsFor = async (query: string): Promise<HTMLElement[]> => {
    await scripts.load(`${root}assets/search-index.js`);
    if (query !== input.value) return [];
    const { pages, total, words } = find(window.apidocSearchIndex!, query, MAX_RESULTS);
    const fileOf = (page: number): number => Math.floor(page / PAGES_PER_FILE);
    await Promise.all(pages.map((page) => scripts.load(`${root}assets/search/${fileOf(page)}.js`)));
    status.textContent = `${total} found`;
    const rest =
      total === 0
        ? 'Nothing matches.'
        : total > pages.length && `${total - pages.length} more. Add a word to narrow the search.`;
    const items = pages.map((page) =>
      resultOf(window.apidocSearchPages![fileOf(page)][page % PAGES_PER_FILE], words, root),
    );
    return rest ? [...items, create('li', { class: 'muted' }, rest)] : items;
  };
  let showing = Promise.resolve();
  const show = (): void => {
    const query = input.value;
    showing = itemsFor(query)
      .catch(() => [create('li', { class: 'muted' }, 'The search index could not be loaded.')])
      .then((items) => {
        if (query !== input.value) return;
        results.replaceChildren(...items);
        results.hidden = query.trim() === '';
      });
  };
  input.addEventListener('focus', show);
  input.addEventListener('input', show);
  box.addEventListener('keydown', (event) => {
    const stops = [input, ...(results.hidden ? [] : results.querySelectorAll('a'))];
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step !== 0) {
      event.preventDefault();
      stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    } else if (event.key === 'Enter' && event.target === input)
      void showing.then(() => results.querySelector('a')?.click());
    else if (event.key === 'Escape') {
      input.focus();
      results.hidden = true;
    }
  });
  document.addEventListener('click', (event) => (results.hidden ||= !box.contains(event.target as Node)));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    input.focus();
  });
  return box;
}
