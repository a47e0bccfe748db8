import { SCHEMA } from '../../model/schema';
import { skipSpaceBack } from '../../syntax/characters';
import { insert, replace } from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { descendants, Element, elementAt, type Span, Text, type Tree } from '../../syntax/tree';
import { BLOCKS, CONTAINERS, ENDED_BY, PROSE_MARKUP, VOID } from '../../syntax/xml/html';
import { wrapInCdata } from './cdata';

/** Markdown syntax that XHTML would show literally: emphasis, code, links, lists, headings and paragraphs. */
const MARKDOWN_MARKS =
  /\*\*|`|\]\(|(?:^|\s)[*_]\w[^*_\n]{0,80}[*_](?!\w)|^[ \t]*(?:[-*+]|#+|\d+\.) |\S[ \t]*\r?\n[ \t]*\r?\n/m;

/**
 * Returns all fixes for a syntax error inside text or prose. The reader's fixes (`ofReader`) assume XML, but here the
 * author may have meant Markdown, HTML or a sample.
 */
export function repairsInText(tree: Tree, span: Span, ofReader: Fix[]): Fix[] {
  const at = elementAt(tree.root, span.start);
  const holder = holderOf(at);
  if (!holder || span.start < holder.contentSpan.start || span.end > holder.contentSpan.end) return ofReader;
  const inTag = at !== holder && span.start < at.contentSpan.start;
  const isUnclosed =
    inTag && (at.broken ? isPlaceholder(tree, at) : at.ending === 'missing' && span.start === at.start + 1);
  const asCdata = { ...wrapInCdata(tree, holder), safe: false };
  if (
    tree.text.startsWith('<![CDATA[', span.start) ||
    /^<! ?\[?cdata/i.test(tree.text.slice(span.start, span.start + 9))
  )
    return ofReader;

  if (SCHEMA.get(holder.name)!.holds === 'text') {
    const isSample = holder.name === 'content' || holder.name === 'command';
    if (isUnclosed || (isSample && holder.elements().length > 0)) return [asCdata, ...(isUnclosed ? [] : ofReader)];
    return isSample ? [...ofReader, asCdata] : ofReader;
  }
  const asXhtml = isUnclosed ? [closeHtml(tree, holder, at)] : ofReader;
  if (holder.name === 'xml-file' || holder.value('format') === 'xhtml') return asXhtml;
  if (isUnclosed && isMarkdown(tree, holder)) return [asCdata, ...asXhtml.filter(() => isPlaceholder(tree, at))];
  return holder.elements().every((child) => child.ending === 'missing') ? [...asXhtml, asCdata] : asXhtml;
}

/** The outermost closed element that holds text or prose. Tags inside it are not apidoc's. */
function holderOf(inner: Element): Element | undefined {
  let holder: Element | undefined;
  for (let element: Element | undefined = inner; element; element = element.parent) {
    const holds = SCHEMA.get(element.name)?.holds;
    if (element.ending === 'tag' && (holds === 'text' || holds === 'prose' || holds === 'xhtml')) holder = element;
  }
  return holder;
}

/** Whether what reads as a start tag is text: `<token>`, `List<String>`, `<a@example.org>` or `a <b`. */
function isPlaceholder({ text }: Tree, element: Element): boolean {
  if (element.ending === 'tag' || (element.ending === 'empty' && !element.broken)) return false;
  const isWholeTag = /[\s/>]/.test(text[element.nameSpan.end] ?? '') && text[element.contentSpan.start - 1] === '>';
  const name = element.name.toLowerCase();
  const isHtml = PROSE_MARKUP.has(name) || ((VOID.has(name) || BLOCKS.has(name)) && element.attributes.length > 0);
  return !isWholeTag || !isHtml || (name === 'a' && element.attributes.length === 0);
}

/** Whether prose that contains a tag was written as Markdown, which would stop working as XHTML. */
function isMarkdown(tree: Tree, prose: Element): boolean {
  if (prose.value('format') === 'markdown') return true;
  const elements = descendants(prose);
  if (elements.every((element) => isPlaceholder(tree, element))) return true;
  const first = prose.children.find(
    (node) => node instanceof Element || (node instanceof Text && node.value.trim() !== ''),
  );
  if (first instanceof Element && BLOCKS.has(first.name.toLowerCase()) && !isPlaceholder(tree, first)) return false;
  const texts = [prose, ...elements.filter(({ ending }) => ending === 'missing')].flatMap(({ children }) => children);
  return texts.some((node) => node instanceof Text && MARKDOWN_MARKS.test(node.value));
}

/** Whether a start tag implicitly ends an open element. Only blocks may hold blocks, and `p` and headings may not. */
function ends(open: string, starting: string): boolean {
  const holdsBlocks = BLOCKS.has(open) && !/^(?:p|h\d)$/.test(open);
  return ENDED_BY.get(open)?.has(starting) ?? (!holdsBlocks && BLOCKS.has(starting));
}

/** Adds end tags to XHTML where HTML would imply them, and escapes the tags that were meant as text. */
function closeHtml(tree: Tree, prose: Element, reported: Element): Fix {
  const { text } = tree;
  const edits: Edit[] = [];
  const closeAll = (open: Element[], offset: number): void => {
    for (const { name } of open.reverse()) edits.push(insert(skipSpaceBack(text, offset), `</${name}>`));
  };
  // The reader nests everything after an unclosed tag inside it. `open` tracks what HTML would have open.
  const visit = (parent: Element, open: Element[]): void => {
    for (const element of parent.elements()) {
      const name = element.name.toLowerCase();
      const tag = { start: element.start, end: skipSpaceBack(text, element.contentSpan.start) };
      if (isPlaceholder(tree, element)) {
        edits.push(replace(tag, text.slice(tag.start, tag.end).replaceAll('<', '&lt;').replace(/>$/, '&gt;')));
        visit(element, open);
        continue;
      }
      const scope = open.findLastIndex((each) => CONTAINERS.has(each.name.toLowerCase()));
      const ended = open.findIndex((each, index) => index > scope && ends(each.name.toLowerCase(), name));
      if (ended >= 0) closeAll(open.splice(ended), tag.start);
      if (element.ending !== 'missing') {
        visitClosed(element);
        continue;
      }
      const lacksSlash =
        open.at(-1)?.name === element.name &&
        !CONTAINERS.has(name) &&
        element.attributes.length === 0 &&
        name !== 'div';
      if (VOID.has(name)) edits.push(insert(tag.end - 1, '/'));
      else if (!lacksSlash) open.push(element);
      else {
        edits.push(insert(tag.start + 1, '/'));
        open.pop();
      }
      visit(element, open);
    }
  };
  const visitClosed = (element: Element): void => {
    const open: Element[] = [];
    visit(element, open);
    closeAll(open, element.contentSpan.end);
  };
  visitClosed(prose);
  return { title: isPlaceholder(tree, reported) ? 'Write the tag as text' : 'Close the tags as HTML does', edits };
}
