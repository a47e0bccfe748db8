import { SCHEMA } from '../../model/schema';
import { lineStart, matchAt, skipSpace, skipSpaceBack } from '../../syntax/characters';
import { eolOf, indentAt, insert, replace } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';
import { closest, type Element, elementAt, type Span } from '../../syntax/tree';
import { PROSE_MARKUP, VOID } from '../../syntax/xml/html';
import type { Context } from '../common/context';
import { elementEndedAt, lacksEndTag } from './closing-tag';

/** The edits that are made automatically after a keystroke, such as adding an end tag. */
export interface FollowUp {
  readonly edits: readonly Edit[];
  /** The offset in the inserted text at which the cursor ends up. Without it, the cursor goes after that text. */
  readonly cursorAt?: number;
}

/**
 * The follow-up to a `>`, a `/`, a `[`, a `<!--`, a quote or a line break. `since` starts right after that character.
 * It covers what has been typed after it, for a client that asks late.
 *
 * If the author types closing marks that were already added automatically, the duplicates are removed.
 */
export function followUp({ document }: Context, since: Span, closesTags: boolean): FollowUp | undefined {
  const { text, tree } = document;
  const offset = since.start;
  const key = text[offset - 1];
  const element = elementAt(tree.root, offset - 1);
  const doubled = key === '>' ? doubledEnd(text, tree.root, since) : undefined;
  if (doubled) return { edits: [replace(doubled, '')] };
  if (element.ending === 'implied' && document.form === 'markdown') return undefined;
  const section = sectionAround(text, element, offset);
  if (section) return closesTags ? afterSectionStart(text, section, since) : undefined;
  if (element.ending === 'implied') return undefined;
  if (key === '>' && endOfStartTag(element) === offset) return afterStartTag(text, element, since, closesTags);

  let edits: Edit[] = [];
  if (key === '>') edits = afterEndTag(text, element, since);
  else if (key === '"' || key === "'") edits = afterQuote(text, element, since);
  else if (key === '/' && closesTags && since.end === offset) edits = afterSlash(text, tree.root, offset);
  else if (/\s/.test(key) && element.ending === 'tag' && element.contentSpan.end === offset)
    edits = aligned(text, element);
  return edits.length > 0 ? { edits } : undefined;
}

function endOfStartTag(element: Element): number | undefined {
  return element.broken ? undefined : element.ending === 'empty' ? element.end : element.contentSpan.start;
}

/** The indentation of the line on which the element starts. */
function indentOf(text: string, element: Element): string {
  const start = lineStart(text, element.start);
  return text.slice(start, skipSpace(text, start));
}

/** Puts an end tag that starts its line below its start tag. A `]]>` right before it moves along. */
function aligned(text: string, element: Element, endTag: number = element.contentSpan.end): Edit[] {
  const end = text.startsWith(']]>', endTag - 3) ? endTag - 3 : endTag;
  const [actual, wanted] = [indentAt(text, end), indentOf(text, element)];
  if (actual === undefined || actual === wanted || closest(element, 'pre')) return [];
  return [{ start: end - actual.length, end, text: wanted }];
}

/** The rest of a tag that came from completion, and that the author has just typed again. */
const LEFT_OVER = /["']?(?:\/>|>(?=<\/|[ \t]*(?:[\r\n]|$)))/y;

function afterStartTag(text: string, element: Element, since: Span, closesTags: boolean): FollowUp | undefined {
  const endTag = `</${element.name}>`;
  const leftOver = { start: since.end, end: since.end + (matchAt(LEFT_OVER, text, since.end)?.[0].length ?? 0) };
  const dropped = leftOver.end > leftOver.start ? { edits: [replace(leftOver, '')] } : undefined;
  if (element.ending === 'empty') {
    const next = skipSpace(text, leftOver.end);
    const isSurplus = dropped && text.startsWith(endTag, next) && !closest(element.parent, element.name);
    return isSurplus ? { edits: [replace({ start: since.end, end: next + endTag.length }, '')] } : dropped;
  }
  if (!closesTags || !lacksEndTag(element) || isPlaceholder(element)) return dropped;
  // The author may go on with `</br>`, or may have meant `<br/>`. The problem's fix offers the latter.
  if (VOID.has(element.name) && closest(element, 'description', 'examples', 'xml-file')) return undefined;

  // What was typed since may have gone on past the element, to a sibling.
  const { end } = element.contentSpan;
  const last = skipSpaceBack(text, end);
  const span = since.end <= end ? leftOver : { start: last, end: last };
  const hasLines = /[\r\n]/.test(text.slice(since.start, span.start));
  // The editor trims the indentation of an empty line when text after it is edited, so the edit writes the indentation
  // again.
  const indent = indentAt(text, span.start) ?? '';
  const closing = (hasLines ? eolOf(text) + indentOf(text, element) : '') + endTag;
  return {
    edits: [{ start: span.start - indent.length, end: span.end, text: indent + closing }],
    cursorAt: indent.length,
  };
}

/** A comment or a CDATA section. */
interface Section {
  readonly opener: string;
  readonly closer: string;
  readonly contentStart: number;
}

/**
 * The comment or CDATA section that is open at the offset. The tree cannot tell, as the reader goes on to read tags
 * after one that is not closed yet.
 */
function sectionAround(text: string, element: Element, offset: number): Section | undefined {
  let block = element;
  while (block.name !== 'api' && block.parent && block.parent.ending !== 'implied') block = block.parent;
  const last = [...text.slice(block.start, offset).matchAll(/(<!--)[^]*?(-->|$)|(<!\[CDATA\[)[^]*?(\]\]>|$)/g)].at(-1);
  if (!last || (last[2] ?? last[4]) !== '') return undefined;
  const opener = last[1] ?? last[3];
  return { opener, closer: last[1] ? '-->' : ']]>', contentStart: block.start + last.index + opener.length };
}

/** Closes a section that has just been opened, unless the next closer in the text is its own. */
function afterSectionStart(text: string, section: Section, { start, end }: Span): FollowUp | undefined {
  const { opener, closer, contentStart } = section;
  const next = text.indexOf(closer, start);
  const isOpen = next < 0 || text.slice(start, next).includes(opener);
  // An editor may have closed the brackets of `<![CDATA[` by itself.
  return contentStart === start && isOpen && text[end] !== ']'
    ? { edits: [insert(end, closer)], cursorAt: 0 }
    : undefined;
}

/**
 * True of a tag such as that in `Send <token>`, which is meant as text. Adding an end tag would hide the problem that
 * tells the author so.
 */
function isPlaceholder({ name, parent }: Element): boolean {
  const holds = SCHEMA.get(parent?.name ?? '')?.holds;
  return holds === 'text' ? parent!.name !== 'content' : holds === 'prose' && !PROSE_MARKUP.has(name);
}

/**
 * Finds an ending that is now there twice: the name of an end tag that was already completed, or the end of a comment
 * or of CDATA.
 */
function doubledEnd(text: string, root: Element, { start, end }: Span): Span | undefined {
  const retyped = /<\/([\w:.-]+>)\1$/.exec(text.slice(Math.max(0, start - 80), start))?.[1];
  if (retyped) {
    const tagEnd = start - retyped.length;
    const closed = elementAt(root, tagEnd - 1);
    return closed.ending === 'tag' && closed.end === tagEnd ? { start: tagEnd, end: start } : undefined;
  }
  const [mark, next] = [text.slice(start - 3, start), skipSpace(text, end)];
  const endsNode = elementAt(root, start - 1).children.some((node) => node.end === start);
  return (mark === ']]>' || mark === '-->') && endsNode && text.startsWith(mark, next)
    ? { start: end, end: next + 3 }
    : undefined;
}

function afterEndTag(text: string, around: Element, since: Span): Edit[] {
  const offset = since.start;
  const next = skipSpace(text, since.end);
  const endTag = `</${around.name}>`;
  if (around.ending !== 'tag' || around.end !== offset || !text.startsWith(endTag, around.contentSpan.end)) return [];
  const isSurplus = text.startsWith(endTag, next) && !closest(around.parent, around.name);
  const sameLine = !/[\r\n]/.test(text.slice(since.end, next));
  const surplus = { start: sameLine ? next : since.end, end: next + endTag.length, text: '' };
  return [...aligned(text, around), ...(isSurplus ? [surplus] : [])];
}

/** Removes the second quote when the author types a closing quote that was there already. */
function afterQuote(text: string, element: Element, { start, end }: Span): Edit[] {
  const closes = (offset: number): boolean => element.attributes.some((attribute) => attribute.end === offset);
  const isSurplus = element.broken && closes(start) && text[end] === text[start - 1] && !closes(end + 1);
  return isSurplus ? [{ start: end, end: end + 1, text: '' }] : [];
}

/** After `</`: the rest of the end tag, in its column. If that end tag comes next anyway, it moves here. */
function afterSlash(text: string, root: Element, offset: number): Edit[] {
  if (text[offset - 2] !== '<') return [];
  const unfinished = elementEndedAt(root, offset);
  const element = unfinished ?? elementAt(root, offset - 1);
  const comesNext = element.ending === 'tag' && skipSpace(text, offset) === element.contentSpan.end;
  if (!unfinished && !comesNext) return [];
  return [
    ...aligned(text, element, offset - 2),
    insert(offset, `${element.name}>`),
    ...(unfinished ? [] : [{ start: offset, end: element.end, text: '' }]),
  ];
}
