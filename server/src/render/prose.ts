import MarkdownIt from 'markdown-it';
import sanitize, { type Attributes, type Tag } from 'sanitize-html';
import { parseReference } from '../model/names';
import type { Prose } from '../model/types';
import { skipSpace } from '../syntax/characters';
import { applyEdits } from '../syntax/edits';
import { LIMITS } from '../syntax/limits';
import {
  isInLinkLabel,
  percentDecode,
  percentEncode,
  type ProseReference,
  referencesInMarkdown,
  referencesInText,
  SCHEME,
} from '../syntax/prose/references';
import { type Element, Text } from '../syntax/tree';
import { type Content, escapeHtml, h, Html } from './html';
import { type Page, source } from './page';
import { highlight } from './samples';

const markdown = new MarkdownIt({ html: true, linkify: true, highlight });
markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });

const TAGS = (
  'a abbr b blockquote br caption cite code col colgroup dd del details div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins ' +
  'kbd li mark ol p pre q s samp small span strong sub summary sup table tbody td tfoot th thead tr u ul var'
).split(' ');
const OLD_TAGS = new Map(
  Object.entries({ tt: 'code', center: 'div', font: 'span', big: 'span', strike: 's', section: 'div' }),
);

const KNOWN = new Set([...TAGS, ...OLD_TAGS.keys()]);

/** The bare references become links first, by the same scan that checks them, so that page and problems agree. */
function withLinks(text: string, references: ProseReference[]): string {
  const bare = references.filter(
    ({ syntax, name, end }) => syntax === 'bare' && name !== '' && !isInLinkLabel(text, end),
  );
  const link = ({ name }: ProseReference): string =>
    `<a href="${SCHEME}${percentEncode(name)}">${name.replaceAll('_', '&#95;')}</a>`;
  return applyEdits(
    text,
    bare.map((reference) => ({ start: reference.start - SCHEME.length, end: reference.end, text: link(reference) })),
  );
}

function fromMarkdown(text: string, firstLine: number | undefined): string {
  const tokens = markdown.parse(withLinks(text, referencesInMarkdown(text)), {});
  for (const token of tokens) {
    if (firstLine !== undefined && token.map && token.nesting >= 0 && token.type !== 'inline')
      token.attrSet('data-line', String(firstLine + token.map[0]));
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}

/** The model's XHTML is our own serialisation, in which every `<` starts a tag and no attribute holds one. */
function fromXhtml(markup: string): string {
  let unlinked = 0;
  return markup.replace(
    /<(\/?)([^\s/>]+)(?:"[^"]*"|[^">])*>|[^<]+/g,
    (piece: string, slash: string, name: string | undefined) => {
      if (name === undefined) return unlinked > 0 ? piece : withLinks(piece, referencesInText(piece));
      if (['a', 'code', 'pre'].includes(name) && !piece.endsWith('/>')) unlinked += slash ? -1 : 1;
      return piece;
    },
  );
}

function isWeb(url: string): boolean {
  return /^(?:https?|ftp|mailto|tel):/i.test(url);
}

function isRelative(url: string): boolean {
  return !/^(?:[^/?#]*:|[/\\]{2}|[#?]|$)/.test(url);
}

/** Where an author's link leads, if anywhere that is safe. */
export function linkTo(page: Page, written: string): Tag {
  const url = written.trim();
  const address = url.startsWith(SCHEME) ? parseReference(percentDecode(url.slice(SCHEME.length))) : undefined;
  if (address && !page.catalog.resolve(address, page.document))
    return { tagName: 'span', attribs: { class: 'unresolved', title: 'Not defined in this catalog' } };
  const href = address
    ? page.href(address)
    : isWeb(url)
      ? url
      : isRelative(url)
        ? page.localUrl(url, 'link')
        : undefined;
  return href === undefined ? { tagName: 'span', attribs: {} } : { tagName: 'a', attribs: { href } };
}

/** A page loads nothing from elsewhere, so a remote image becomes a link to it. */
function image(page: Page, { src = '', alt = '', title, width, height }: Attributes, inLink: boolean): Tag {
  const url = /^data:image\/(?:png|gif|jpeg|webp);/.test(src)
    ? src
    : isRelative(src)
      ? page.localUrl(src, 'image')
      : undefined;
  if (url !== undefined)
    return {
      tagName: 'img',
      attribs: { src: url, alt, ...(title && { title }), ...(width && { width }), ...(height && { height }) },
    };
  return { ...(isWeb(src) && !inLink ? linkTo(page, src) : { tagName: 'span', attribs: {} }), text: alt || src };
}

/** Headings continue the page's outline from `level`, with no level skipped. */
function clean(markup: string, page: Page, level: number): string {
  const openLevels: number[] = [];
  let inLink = false;
  const transform = (name: string, attribs: Attributes): Tag => {
    if (name === 'a') {
      const link = linkTo(page, attribs.href ?? '');
      return { ...link, attribs: { ...(attribs.title && { title: attribs.title }), ...link.attribs } };
    }

    const align = /^text-align:(left|center|right)$/.exec(attribs.style ?? '')?.[1];
    if (align) return { tagName: name, attribs: { align } };
    if (!/^h[1-6]$/.test(name)) return { tagName: OLD_TAGS.get(name) ?? name, attribs };
    while (openLevels.length > 0 && openLevels.at(-1)! >= Number(name[1])) openLevels.pop();
    return { tagName: `h${Math.min(6, level + openLevels.push(Number(name[1])) - 1)}`, attribs };
  };
  return sanitize(markup, {
    allowedTags: TAGS,
    allowedAttributes: {
      '*': page.lineAt ? ['title', 'lang', 'data-line'] : ['title', 'lang'],
      a: ['href'],
      img: ['src', 'alt', 'width', 'height'],
      ol: ['start'],
      td: ['colspan', 'rowspan', 'align'],
      th: ['colspan', 'rowspan', 'align', 'scope'],
    },
    allowedClasses: { span: ['hljs-*', 'unresolved'] },
    // Every URL has been through `linkTo` or `image` by now; these are the schemes that they can give.
    allowedSchemes: ['http', 'https', 'ftp', 'mailto', 'tel', 'apidoc'],
    allowedSchemesByTag: { img: ['https', 'data', 'vscode-resource', 'file'] },

    disallowedTagsMode: 'escape',
    parser: { recognizeSelfClosing: true },
    onOpenTag: (name) => (inLink ||= name === 'a'),
    onCloseTag: (name) => (inLink &&= name !== 'a'),
    transformTags: { img: (_, attribs) => image(page, attribs, inLink), '*': transform },
  });
}

/** Prose as HTML with authors' markup still in it, unchecked. Never for a page. */
export function unsafeHtmlOf(prose: Prose, firstLine?: number): string {
  const markup = withUnknownTagsAsText(
    prose.format === 'xhtml' ? fromXhtml(prose.text) : fromMarkdown(prose.text, firstLine),
  );
  return nestsTooDeeply(markup) ? `<pre>${escapeHtml(prose.text)}</pre>` : markup;
}

/** An unknown tag is more likely an author's `<placeholder>` than markup. No HTML parser would keep it as written. */
function withUnknownTagsAsText(markup: string): string {
  return markup.replace(/<\/?([a-z][^\s/<>]*)/gi, (tag, name: string) =>
    KNOWN.has(name.toLowerCase()) ? tag : `&lt;${tag.slice(1)}`,
  );
}

/** HTML parsers take quadratic time over tags that are never closed. Such a text is shown as it is written. */
function nestsTooDeeply(markup: string): boolean {
  let depth = 0;
  for (const [tag] of markup.matchAll(/<\/|\/>|<(?!(?:br|hr|img|p|li|t[dhr])[\s>])[a-z]/gi)) {
    depth = Math.max(0, depth + (tag.includes('/') ? -1 : 1));
    if (depth > 4 * LIMITS.depth) return true;
  }
  return false;
}

export function renderProse(
  page: Page,
  prose: Prose | undefined,
  element: Element | undefined,
  level: number,
): Content {
  if (!prose?.text) return undefined;
  const first = element?.children.find((node) => node instanceof Text && node.value.trim() !== '') as Text | undefined;
  const firstLine = first && page.lineAt?.(first.valueStart + skipSpace(first.value, 0));
  const markup = clean(unsafeHtmlOf(prose, firstLine), page, level);
  return h`<div class="prose"${source(page, element)}>${new Html(markup)}</div>`;
}
