import sanitize, { type Attributes, type Tag } from 'sanitize-html';
import { parseReference } from '../model/names';
import { piecesOf } from '../model/prose';
import type { Prose } from '../model/types';
import { type Content, h, Html } from '../shared/html';
import { skipSpace } from '../syntax/characters';
import { isLocal, percentDecode, SCHEME } from '../syntax/prose/references';
import { type Element, Text, textOf } from '../syntax/tree';
import { type Page, source } from './page';
import { OLD_TAGS, TAGS, unsafeHtmlOf } from './prose-markup';
import { withBreaksInTables, withDirections, withWideTables } from './typesetting';

function isWeb(url: string): boolean {
  return /^(?:https?|ftp|mailto|tel):/i.test(url);
}

/** Where an author's link leads, if anywhere that is safe. */
export function linkTo(page: Page, written: string): Tag {
  const url = written.trim();
  const address = url.startsWith(SCHEME) ? parseReference(percentDecode(url.slice(SCHEME.length))) : undefined;
  if (address && !page.catalog.resolve(address, page.document))
    return { tagName: 'span', attribs: { class: 'unresolved', title: 'Not defined in this catalog' } };
  const href = address ? page.href(address) : isWeb(url) ? url : isLocal(url) ? page.linkUrl(url) : undefined;
  return href === undefined ? { tagName: 'span', attribs: {} } : { tagName: 'a', attribs: { href } };
}

/** A page loads nothing from elsewhere, so a remote image becomes a link to it. */
function image(page: Page, { src = '', alt = '', title, width, height }: Attributes, inLink: boolean): Tag {
  const url = /^data:image\/(?:png|gif|jpeg|webp);/.test(src)
    ? src
    : isLocal(src) && !src.startsWith('#')
      ? page.imageUrl(src)
      : undefined;
  if (url !== undefined)
    return {
      tagName: 'img',
      attribs: { src: url, alt, ...(title && { title }), ...(width && { width }), ...(height && { height }) },
    };
  return { ...(isWeb(src) && !inLink ? linkTo(page, src) : { tagName: 'span', attribs: {} }), text: alt || src };
}

/** Ids may have no capitals, so that none can shadow a variable of the page's scripts. */
const ID = /^[^\sA-Z]+$/;

/** Sanitises HTML. Its headings are renumbered from `level`, with no level skipped. */
export function clean(markup: string, page: Page, level: number): string {
  const openLevels: number[] = [];
  let inLink = false;
  const transform = (name: string, attribs: Attributes): Tag => {
    const { id, title } = attribs;
    if (id !== undefined && !ID.test(id)) delete attribs.id;
    if (name === 'a' && /^footnote\b/.test(attribs.class ?? '') && attribs.href?.startsWith('#'))
      return { tagName: name, attribs };
    if (name === 'a') {
      const link = linkTo(page, attribs.href ?? '');
      return { ...link, attribs: { ...(attribs.id && { id }), ...(title && { title }), ...link.attribs } };
    }

    const align = /^text-align:(left|center|right)$/.exec(attribs.style ?? '')?.[1];
    if (align) return { tagName: name, attribs: { align } };
    if (!/^h[1-6]$/.test(name)) return { tagName: OLD_TAGS.get(name) ?? name, attribs };
    while (openLevels.length > 0 && openLevels.at(-1)! >= Number(name[1])) openLevels.pop();
    return { tagName: `h${Math.min(6, level + openLevels.push(Number(name[1])) - 1)}`, attribs };
  };
  return sanitize(markup, {
    // Only task lists make an `input`. An author's own has already been escaped.
    allowedTags: [...TAGS, 'input'],
    allowedAttributes: {
      '*': page.lineAt ? ['id', 'title', 'lang', 'dir', 'data-line'] : ['id', 'title', 'lang', 'dir'],
      a: ['href', 'aria-label'],
      details: ['open'],
      input: ['type', 'disabled', 'checked', 'aria-label'],
      img: ['src', 'alt', 'width', 'height'],
      ol: ['start'],
      td: ['colspan', 'rowspan', 'align'],
      th: ['colspan', 'rowspan', 'align', 'scope'],
    },
    allowedClasses: {
      span: ['hljs-*', 'unresolved'],
      blockquote: ['alert', 'alert-*'],
      p: ['alert-title'],
      li: ['task'],
      ol: ['footnotes'],
      a: ['footnote'],
    },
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

/** Matches any `<` or `&` except in a harmless bare tag, a plain link, or `&amp;`, `&lt;`, `&gt;` and `&quot;`. */
const NOT_PLAIN =
  /<(?!\/?(?:p|em|strong|s|code|pre|ul|ol|li|blockquote)>|\/a>|a href="(?:apidoc:|https?:\/\/)[^\s"'<>&]+">)|&(?!(?:amp|lt|gt|quot);)/;

/**
 * A fast path for `clean`: the same result for simple prose, and undefined for any other. If the Markdown has no `<`,
 * markdown-it wrote and closed every tag. If `NOT_PLAIN` finds nothing either, only the links' addresses need checking,
 * which `linkTo` does.
 */
export function cleanIfPlain(prose: Prose, markup: string, page: Page): string | undefined {
  if (prose.format === 'xhtml' || prose.text.includes('<') || NOT_PLAIN.test(markup)) return undefined;
  return markup
    .replaceAll('&quot;', '"')
    .replace(/<a href="([^"]+)">([^]*?)<\/a>/g, (_, href: string, label: string) => {
      const { tagName, attribs } = linkTo(page, href);
      const attributes = Object.entries(attribs).map(([name, value]) => h` ${name}="${value}"`);
      return h`<${tagName}${attributes}>${new Html(label)}</${tagName}>`.markup;
    });
}

/** Maps a line of the text to its source line. A link definition borrowed from elsewhere in the file has none. */
function sourceLines(lineAt: (offset: number) => number, element: Element): (line: number) => number | undefined {
  const first = element.children.find((node) => node instanceof Text && node.value.trim() !== '') as Text | undefined;
  const pieces =
    element.ending === 'implied'
      ? piecesOf(element)
      : first
        ? [{ text: textOf(element).trim(), start: first.valueStart + skipSpace(first.value, 0) }]
        : [];
  const stretches = pieces.map(({ text, start }) => ({ count: text.split('\n').length, line: lineAt(start) }));
  return (line) => {
    for (const stretch of stretches) {
      if (line < stretch.count) return stretch.line + line;
      // A blank line joins the two sides of a synopsis.
      line -= stretch.count + 1;
    }
    return undefined;
  };
}

export function renderProse(
  page: Page,
  prose: Prose | undefined,
  element: Element | undefined,
  level: number,
): Content {
  if (!prose?.text) return undefined;
  const lineOf = element && page.lineAt && sourceLines(page.lineAt, element);
  const unsafe = unsafeHtmlOf(prose, { name: element?.name, ids: page.ids, lineOf });
  const markup = cleanIfPlain(prose, unsafe, page) ?? clean(unsafe, page, level);
  return h`<div class="prose"${source(page, element)}>${new Html(withDirections(withWideTables(withBreaksInTables(markup))))}</div>`;
}
