/** GitHub's additions that markdown-it lacks. The maintained plug-ins for alerts and task lists need Node 22. */
import type { StateCore, StateInline, Token } from 'markdown-it';
import { withoutFinalMarks } from './references';
import { cellsOf } from './tables';

const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n[ \t]*|$)/i;
const TASK = /^\[([ xX])\](?:[ \t\n]+|$)/;

/** The text of the first paragraph in the container at `index`, if it starts with one. */
function firstText(tokens: readonly Token[], index: number): Token | undefined {
  return tokens[index + 1]?.type === 'paragraph_open' ? tokens[index + 2] : undefined;
}

/** `> [!WARNING]` on a quote's first line. The quote gets the kind as `meta.alert`. */
export function alerts({ tokens }: StateCore): void {
  tokens.forEach((quote, index) => {
    const text = quote.type === 'blockquote_open' ? firstText(tokens, index) : undefined;
    const match = text && ALERT.exec(text.content);
    if (!match) return;
    quote.meta = { alert: match[1].toLowerCase() };
    text.content = text.content.slice(match[0].length);
    if (text.content === '') tokens[index + 1].hidden = tokens[index + 3].hidden = true;
  });
}

/** `[x]` or `[ ]` at the start of a list item. The item and its text get `meta.isDone`. */
export function taskLists({ tokens }: StateCore): void {
  tokens.forEach((item, index) => {
    const text = item.type === 'list_item_open' ? firstText(tokens, index) : undefined;
    const match = text && TASK.exec(text.content);
    if (!match) return;
    item.meta = tokens[index + 1].meta = { isDone: match[1] !== ' ' };
    text.content = text.content.slice(match[0].length);
  });
}

/** Joins a row's surplus cells to its last one, so they are not lost. The usual cause is a `|` in code. */
export function keepSurplusCells({ tokens, src }: StateCore): void {
  let lines: string[] | undefined;
  let cells: Token[] = [];
  let line = 0;
  for (const token of tokens) {
    if (token.type === 'tr_open') [cells, line] = [[], token.map![0]];
    else if (token.type === 'inline') cells.push(token);
    else if (token.type === 'tr_close') {
      const row = (lines ??= src.split('\n'))[line].replace(/^[\s>]*/, '');
      const written = cellsOf(row).map(({ start, end }) => row.slice(start, end).replaceAll('\\|', '|'));
      if (written.length > cells.length && written[cells.length - 1].trim() === cells.at(-1)!.content)
        cells.at(-1)!.content = written
          .slice(cells.length - 1)
          .join('|')
          .trim();
    }
  }
}

/**
 * Makes footnotes match as on GitHub: labels ignore case, and the first of two definitions wins. The plug-in matches
 * exactly, so each use is respelt like its definition.
 */
export function matchFootnotes({ tokens }: StateCore): void {
  const spellings = new Map<string, string>();
  for (const { type, meta } of tokens) {
    if (type !== 'footnote_reference_open') continue;
    const label = meta!.label as string;
    if (spellings.has(label.toLowerCase())) meta!.label = '';
    else spellings.set(label.toLowerCase(), label);
  }
  for (const token of spellings.size > 0 ? tokens : []) {
    if (token.type !== 'inline') continue;
    token.content = token.content.replace(/`[^`]*`|\[\^([^\s[\]]+)\]/g, (use, label?: string) =>
      label !== undefined && spellings.has(label.toLowerCase()) ? `[^${spellings.get(label.toLowerCase())}]` : use,
    );
  }
}

/** markdown-it pairs the delimiters that have the same marker, and uses the code of `~` for `~~`. */
const ONE_TILDE = 0x17e;

/** `~gone~` is struck out, like `~~gone~~`. This finds the tildes, and `strikeBetweenTildes` makes tags of the pairs. */
export function singleTilde(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (silent || src[pos] !== '~' || src[pos + 1] === '~') return false;
  const { can_open: open, can_close: close } = state.scanDelims(pos, true);
  state.push('text', '', 0).content = '~';
  state.delimiters.push({ marker: ONE_TILDE, length: 0, token: state.tokens.length - 1, end: -1, open, close });
  state.pos++;
  return true;
}

export function strikeBetweenTildes({ tokens, delimiters, tokens_meta: inner }: StateInline): void {
  for (const list of [delimiters, ...inner.map((meta) => meta?.delimiters ?? [])])
    for (const { marker, token, end } of list) {
      if (marker !== ONE_TILDE || end < 0) continue;
      Object.assign(tokens[token], { type: 's_open', tag: 's', nesting: 1, markup: '~', content: '' });
      Object.assign(tokens[list[end].token], { type: 's_close', tag: 's', nesting: -1, markup: '~', content: '' });
    }
}

/** How much of a text, after a `www.`, belongs to the address. */
export function lengthAfterWww(text: string, start: number): number {
  const address = /(?:[\p{L}\p{N}-]+\.)+[\p{L}\p{N}-]+(?::\d+)?(?:[/?#](?:[^\s<()]|\([^\s<()]*\))*)?/uy;
  address.lastIndex = start;
  return withoutFinalMarks(address.exec(text)?.[0] ?? '').length;
}
