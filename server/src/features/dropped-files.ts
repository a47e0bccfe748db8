import { encodePath } from '../catalog/link-edits';
import { extensionOf, isAbsolute, nameOf, parentOf, relativePath } from '../files/paths';
import { dedent, formatOf, startsOnTagLine } from '../model/text';
import { nfc } from '../syntax/characters';
import { escapeAttribute, escapeText } from '../syntax/edits';
import { escapeMarkdown } from '../syntax/prose/escape';
import { scanMarkdown } from '../syntax/prose/scan';
import { closest, type Element, elementAt, type Node, type Span, Text } from '../syntax/tree';
import type { Context } from './common/context';

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp|ico)$/i;

/** The child that contains the offset. An offset at a child's start or end does not count. */
function nodeAround(element: Element, offset: number): Node | undefined {
  return element.children.find(({ start, end }) => start < offset && offset < end);
}

/** False in a tag, a comment, an entity or the marks of CDATA. */
function isInText(element: Element, offset: number): boolean {
  const { start, end } = element.contentSpan;
  if (element.ending === 'empty' || element.broken || offset < start || offset > end) return false;
  const node = nodeAround(element, offset);
  if (!node) return true;
  if (!(node instanceof Text) || node.kind === 'entity') return false;
  return node.valueStart <= offset && offset <= node.valueStart + node.value.length;
}

function isInFence(prose: Element, offset: number): boolean {
  const before = prose.children
    .map((node) => (node instanceof Text ? node.value.slice(0, Math.max(0, offset - node.valueStart)) : ''))
    .join('');
  return Boolean(scanMarkdown(dedent(before, startsOnTagLine(prose), true)).openFence);
}

function markupFor(file: string, folder: string, isMarkdown: boolean): string {
  const href = encodePath(relativePath(folder, file) || '.');
  const name = nfc(nameOf(file));
  if (!IMAGE.test(name))
    return isMarkdown ? `[${escapeMarkdown(name)}](${href})` : `<a href="${href}">${escapeText(name)}</a>`;
  const alt = name.slice(0, -extensionOf(name).length || undefined);
  return isMarkdown ? `![${escapeMarkdown(alt)}](${href})` : `<img src="${href}" alt="${escapeAttribute(alt)}"/>`;
}

/**
 * The images and links for files that are dropped or pasted over a span of an XML document. There are none outside the
 * text of a description or of examples, and none in code. The Markdown form is left to the editor.
 */
export function linksToFiles({ document }: Context, span: Span, files: readonly string[]): string | undefined {
  if (document.form !== 'xml' || !isAbsolute(document.id) || files.length === 0) return undefined;
  const element = elementAt(document.tree.root, span.start);
  const prose = closest(element, 'description', 'examples');
  if (!prose || closest(element, 'code', 'pre') || elementAt(document.tree.root, span.end) !== element)
    return undefined;
  if (!isInText(element, span.start) || !isInText(element, span.end)) return undefined;
  const [cdata, cdataAtEnd] = [span.start, span.end]
    .map((offset) => nodeAround(element, offset))
    .map((node) => (node instanceof Text && node.kind === 'cdata' ? node : undefined));
  if (cdata !== cdataAtEnd) return undefined;
  const folder = parentOf(document.id);
  // No relative path leads to another drive, and a link cannot hold another.
  if (files.some((file) => isAbsolute(relativePath(folder, file)))) return undefined;
  if (closest(element, 'a') && !files.every((file) => IMAGE.test(file))) return undefined;
  const isMarkdown = formatOf(prose) === 'markdown';
  if (isMarkdown && isInFence(prose, span.start)) return undefined;
  const markup = files.map((file) => markupFor(file, folder, isMarkdown)).join(' ');
  if (isMarkdown) return cdata ? markup : escapeText(markup);
  return cdata ? `]]>${markup}<![CDATA[` : markup;
}
