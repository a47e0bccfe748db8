/** Turns prose into HTML, with the author's tags unchecked. `prose.ts` sanitises it. */
import type { Env, Token } from 'markdown-it';
import type { PageIds } from '../catalog/anchors';
import type { Prose } from '../model/types';
import { LIMITS } from '../syntax/limits';
import { createDialect } from '../syntax/prose/dialect';
import { type HtmlTag, piecesOfHtml, valuesIn } from '../syntax/prose/html';
import { percentEncode, referencesInText, SCHEME } from '../syntax/prose/references';
import { headingText } from '../syntax/prose/scan';
import { escapeHtml } from '../shared/html';
import { highlight } from '../shared/highlight';

export const TAGS = (
  'a abbr b blockquote br caption cite code col colgroup dd del details div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins ' +
  'kbd li mark ol p pre q s samp small span strong sub summary sup table tbody td tfoot th thead tr u ul var'
).split(' ');
export const OLD_TAGS = new Map(
  Object.entries({
    tt: 'code',
    center: 'div',
    font: 'span',
    big: 'span',
    strike: 's',
    section: 'div',
    picture: 'span',
  }),
);
const KNOWN = new Set([...TAGS, ...OLD_TAGS.keys()]);

export interface MarkupOptions {
  /** Keeps this text's footnote ids distinct from others on the page. */
  readonly name?: string;
  readonly ids?: PageIds;
  /** Maps a line of the text to its line in the source. */
  readonly lineOf?: (line: number) => number | undefined;
}

interface Rendering extends Env, MarkupOptions {
  /** Whether the author's HTML has an `<a>` open, in which a reference cannot become a link. */
  inLink: boolean;
}

/** Escapes an unknown tag, which is more likely a `<placeholder>` than markup. An HTML parser would alter it. */
function tagOf(html: string, tag: HtmlTag, { ids }: Rendering): string {
  const written = html.slice(tag.start, tag.end);
  // Drop a <picture>'s <source>, so that only its <img> shows.
  if (tag.name === 'source' && written.includes('srcset')) return '';
  if (!KNOWN.has(tag.name)) return written.replaceAll('<', '&lt;');
  if (tag.isEnd) return written;
  const own = valuesIn(html, tag, tag.name === 'a' ? ['id', 'name'] : ['id']).at(0);
  const ofHeading = tag.heading === undefined ? undefined : ids?.next({ kind: 'heading', text: tag.heading.trim() });
  const id = own ? ids?.next({ kind: 'id', text: own.value }) : ofHeading;
  const spare = own && ofHeading ? `<span id="${escapeHtml(ofHeading)}"></span>` : '';
  // Of two attributes with one name, HTML parsers keep the first.
  return id ? `<${tag.name} id="${escapeHtml(id)}"${written.slice(1 + tag.name.length)}${spare}` : written;
}

function withLinks(text: string): string {
  let [result, position] = ['', 0];
  for (const { start, end, name } of referencesInText(text)) {
    if (name === '') continue;
    result += `${text.slice(position, start - SCHEME.length).replaceAll('<', '&lt;')}<a href="${SCHEME}${percentEncode(name)}">${name}</a>`;
    position = end;
  }
  return result + text.slice(position).replaceAll('<', '&lt;');
}

/** HTML that an author wrote, in either form. */
function fromHtml(html: string, isMarkdown: boolean, rendering: Rendering): string {
  return piecesOfHtml(html, isMarkdown)
    .map((piece) => {
      const written = html.slice(piece.start, piece.end);
      if (piece.kind === 'comment') return '';
      if (piece.kind !== 'tag')
        return piece.kind === 'text' && !rendering.inLink ? withLinks(written) : written.replaceAll('<', '&lt;');
      if (piece.name === 'a') rendering.inLink = !piece.isEnd && !written.endsWith('/>');
      return tagOf(html, piece, rendering);
    })
    .join('');
}

const markdown = createDialect(highlight);
const { rules } = markdown.renderer;
const noteOf = (token: Token): { number: number; use: number } => {
  const { id, subId = 0 } = token.meta as { id: number; subId?: number };
  return { number: id + 1, use: subId };
};
const idOfNote = ({ name = 'text' }: Rendering, number: number, use?: number): string =>
  use === undefined ? `${name}-note-${number}` : `${name}-note-${number}-use-${use + 1}`;

rules.html_block = rules.html_inline = (tokens, index, _, env) => {
  (env as Rendering).inLink = false;
  return fromHtml(tokens[index].content, true, env as Rendering);
};
rules.blockquote_open = (tokens, index, options, _, self) => {
  const alert = tokens[index].meta?.alert as string | undefined;
  if (alert) tokens[index].attrSet('class', `alert alert-${alert}`);
  const title = alert ? `<p class="alert-title"><strong>${alert[0].toUpperCase()}${alert.slice(1)}</strong></p>\n` : '';
  return self.renderToken(tokens, index, options) + title;
};
rules.paragraph_open = (tokens, index, options, _, self) => {
  const isDone = tokens[index].meta?.isDone;
  const box = `<input type="checkbox" disabled aria-label="${isDone ? 'Done' : 'Not done'}"${isDone ? ' checked' : ''}> `;
  return self.renderToken(tokens, index, options) + (isDone === undefined ? '' : box);
};
rules.footnote_ref = (tokens, index, _, env) => {
  const { number, use } = noteOf(tokens[index]);
  return `<sup class="footnote"><a class="footnote" id="${idOfNote(env as Rendering, number, use)}" href="#${idOfNote(env as Rendering, number)}">[${number}]</a></sup>`;
};
rules.footnote_block_open = () => '<ol class="footnotes">\n';
rules.footnote_block_close = () => '</ol>\n';
rules.footnote_open = (tokens, index, _, env) =>
  `<li id="${idOfNote(env as Rendering, noteOf(tokens[index]).number)}">`;
rules.footnote_anchor = (tokens, index, _, env) => {
  const { number, use } = noteOf(tokens[index]);
  return ` <a class="footnote back" href="#${idOfNote(env as Rendering, number, use)}" aria-label="Back to the text">↩\uFE0E</a>`;
};
rules.heading_open = (tokens, index, options, env, self) => {
  const id = (env as Rendering).ids?.next({ kind: 'heading', text: headingText(tokens[index + 1].content) });
  if (id) tokens[index].attrSet('id', id);
  return self.renderToken(tokens, index, options);
};

function fromMarkdown(text: string, rendering: Rendering): string {
  const tokens = markdown.parse(text, rendering);
  for (const token of tokens) {
    const line =
      token.map && token.nesting >= 0 && token.type !== 'inline' ? rendering.lineOf?.(token.map[0]) : undefined;
    if (line !== undefined) token.attrSet('data-line', String(line));
    if (token.type === 'list_item_open' && token.meta) token.attrSet('class', 'task');
  }
  return markdown.renderer.render(tokens, markdown.options, rendering);
}

/** HTML parsers take quadratic time over tags that are never closed. Such a text is shown as it is written. */
function nestsTooDeeply(markup: string): boolean {
  let depth = 0;
  for (const [tag] of markup.matchAll(/<\/|\/>|<(?!(?:br|hr|img|input|p|li|t[dhr])[\s>])[a-z]/gi)) {
    depth = Math.max(0, depth + (tag.includes('/') ? -1 : 1));
    if (depth > 4 * LIMITS.depth) return true;
  }
  return false;
}

/** The result must be sanitised before it goes into a page. */
export function unsafeHtmlOf(prose: Prose, options: MarkupOptions = {}): string {
  const rendering: Rendering = { ...options, inLink: false };
  const markup =
    prose.format === 'xhtml' ? fromHtml(prose.text, false, rendering) : fromMarkdown(prose.text, rendering);
  return nestsTooDeeply(markup) ? `<pre>${escapeHtml(prose.text)}</pre>` : markup;
}
