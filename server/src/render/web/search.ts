import type { SearchEntry } from '../site/pages';
import { create } from './dom';

declare global {
  interface Window {
    apidocSearchIndex?: SearchEntry[];
  }
}

const MAX_RESULTS = 30;

function fold(text: string): string {
  return text.normalize().toLowerCase();
}

/** Entries that hold every word. A match in the name comes before one in the abstract, and that before the rest. */
function find(index: readonly SearchEntry[], folded: readonly string[], query: string): SearchEntry[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  const ranks: SearchEntry[][] = [[], [], [], []];
  index.forEach((entry, position) => {
    if (!words.every((word) => folded[position].includes(word))) return;
    const [name, abstract] = folded[position].split('\n', 2);
    const rank = `/${name}`.endsWith(`/${words[0]}`)
      ? 0
      : words.every((word) => name.includes(word))
        ? 1
        : words.every((word) => (name + abstract).includes(word))
          ? 2
          : 3;
    if (ranks[rank].length < MAX_RESULTS) ranks[rank].push(entry);
  });
  return ranks.flat().slice(0, MAX_RESULTS);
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
  let folded: string[] | undefined;

  const show = (): void => {
    const index = window.apidocSearchIndex;
    results.hidden = !index || input.value.trim() === '';
    if (!index || results.hidden) return;
    folded ??= index.map(([name, , abstract, words]) => fold(`${name}\n${abstract}\n${words}`));
    const found = find(index, folded, input.value);
    const items = found.map(([name, href, abstract]) =>
      create(
        'li',
        {},
        create(
          'a',
          { href: root + href },
          create('strong', {}, name),
          ' ',
          create('span', { class: 'muted' }, abstract),
        ),
      ),
    );
    results.replaceChildren(...(items.length > 0 ? items : [create('li', { class: 'muted' }, 'Nothing matches.')]));
    status.textContent = `${found.length} found`;
  };
  const load = (): void => {
    const script = create('script', { src: `${root}assets/search-index.js` });
    script.addEventListener('load', show);
    document.head.append(script);
  };
  input.addEventListener('focus', load, { once: true });
  input.addEventListener('focus', show);
  input.addEventListener('input', show);
  box.addEventListener('keydown', (event) => {
    const stops = [input, ...(results.hidden ? [] : results.querySelectorAll('a'))];
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step !== 0) {
      event.preventDefault();
      stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    } else if (event.key === 'Enter' && event.target === input) stops[1]?.click();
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
