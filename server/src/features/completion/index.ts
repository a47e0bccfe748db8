import { holdsMarkdown } from '../../model/prose';
import { referencesInProse } from '../../model/references';
import { lineEnd, lineStart, nameEnd, skipSpace, skipSpaceBack } from '../../syntax/characters';
import { canStandBare, percentDecode, percentEncode } from '../../syntax/prose/references';
import { closest, type Element, elementAt, Text, Trivia } from '../../syntax/tree';
import type { Context } from '../common/context';
import type { Completions, Item } from './item';
import { completeLineStart, markdownTags } from './markdown';
import { attributeItems, elementItem, endTagItem, possibleChildren } from './markup';
import { completePath } from './paths';
import { completeReference } from './reference-items';
import { blockSnippet, completeEmpty, synopsisSnippets } from './snippets';
import { completeValue } from './values';

const UNCHECKED = ['description', 'examples', 'xml-file', 'funcsynopsis'];

/**
 * `invoked` is false if a typed character opened the list. Items are then offered only where they are plainly wanted.
 * `editorKnowsMarkdown` leaves the links of the Markdown form to the editor.
 */
export function completeAt(
  context: Context,
  offset: number,
  invoked: boolean = true,
  editorKnowsMarkdown: boolean = false,
): Completions | undefined {
  const isEditors = editorKnowsMarkdown && context.document.form === 'markdown';
  const found =
    candidatesAt(context, offset, invoked) ?? (isEditors ? undefined : inDestination(context, offset, invoked));
  // What a completion replaces lies on the cursor's line, even in a value that runs over several.
  const line = context.document.lines.spanOfLine(context.document.lines.lineOf(offset));
  return found && found.span.start >= line.start && offset <= line.end
    ? { ...found, span: { start: found.span.start, end: Math.max(offset, Math.min(found.span.end, line.end)) } }
    : undefined;
}

function candidatesAt(context: Context, offset: number, invoked: boolean): Completions | undefined {
  const { text, form, tree } = context.document;
  const empty = completeEmpty(text, form, offset, invoked);
  if (empty) return empty;
  // An end tag that is being typed has already closed its element, with the cursor after it.
  const element = elementAt(tree.root, openerBefore(text, offset)?.isEndTag ? offset - 1 : offset);
  const content = element.contentSpan;
  const unfinished = element.broken && text[content.start - 1] !== '>';
  if (element.ending !== 'implied' && (offset < content.start || (offset === content.start && unfinished)))
    return inStartTag(context, element, offset);

  const node = element.children.find((child) => child.start < offset && offset < child.end);
  if (node instanceof Trivia) return undefined;
  const reference = inProse(context, element, offset, invoked);
  if (reference || (node instanceof Text && node.kind === 'cdata')) return reference;
  return element.ending === 'implied' && form === 'markdown'
    ? completeLineStart(context, element, offset, invoked)
    : inContent(context, element, offset, invoked);
}

function inStartTag(context: Context, element: Element, offset: number): Completions | undefined {
  const { text } = context.document;
  const inXhtml = closest(element.parent, ...UNCHECKED) !== undefined;
  const name = element.nameSpan;
  if (offset <= name.end) {
    const parent = element.parent!;
    // An editor may have put the ">" there by itself, along with the "<".
    const isNew =
      element.attributes.length === 0 && (element.broken || (element.ending === 'missing' && text[name.end] === '>'));
    const span = isNew && !element.broken ? { start: name.start, end: name.end + 1 } : name;
    const names = inXhtml
      ? []
      : parent.ending === 'implied' && parent.parent
        ? markdownTags(parent, element)
        : possibleChildren(parent, element);
    return { span, items: names.map((each) => elementItem(each, '', !isNew)) };
  }
  const attribute = element.attributes.findLast(({ start }) => start <= offset);
  if (attribute && offset >= attribute.valueSpan.start && /["']/.test(text[attribute.valueSpan.start - 1])) {
    const isOpen = attribute.end === attribute.valueSpan.end && offset <= lineEnd(text, attribute.end);
    if (offset <= attribute.valueSpan.end || isOpen) return completeValue(context, element, attribute, offset, inXhtml);
  }
  const start = offset - /[\w:-]*$/.exec(text.slice(Math.max(name.end, offset - 64), offset))![0].length;
  if (inXhtml || !/\s/.test(text[start - 1])) return undefined;
  const end = Math.max(offset, nameEnd(text, start));
  // At the start of another attribute, a new one goes before it.
  if (start === offset) return { span: { start, end: start }, items: attributeItems(element, undefined, false) };
  return {
    span: { start, end },
    items: attributeItems(element, text.slice(start, end), text[skipSpace(text, end)] === '='),
  };
}

function inProse(context: Context, element: Element, offset: number, invoked: boolean): Completions | undefined {
  const { text } = context.document;
  const prose = closest(element, 'description', 'examples');
  const scheme = prose ? text.slice(Math.max(0, offset - 300), offset).search(/apidoc:\S*$/) : -1;
  if (!prose || scheme < 0) return undefined;
  const reference = referencesInProse(prose).findLast(({ span }) => span.start <= offset);
  // A bare reference excludes a final "/" or ".", but here the author has just typed that and wants to go on.
  if (!reference || (offset > reference.span.end && !/^[./-]+$/.test(text.slice(reference.span.end, offset))))
    return undefined;
  const span = { start: reference.span.start, end: Math.max(offset, reference.span.end) };
  const typed = text.slice(span.start, offset);
  if (reference.syntax === 'link') return completeReference(context, span, percentDecode(typed), percentEncode);
  // A reference that is complete may end its line or its sentence, and Enter must then be a new line.
  const isComplete =
    offset >= reference.span.end && !typed.endsWith('/') && context.catalog.resolve(reference, context.document);
  if (isComplete && !invoked) return { span, items: [] };
  return {
    ...completeReference(context, span, typed, (name) => (canStandBare(name) ? name : undefined)),
    incomplete: true,
  };
}

/** Completes the destination of a Markdown link, or of a link definition. */
function inDestination(context: Context, offset: number, invoked: boolean): Completions | undefined {
  const { text, tree } = context.document;
  const typed = /(?:\]\(|^[\s>]*\[[^\]^]+\]: +)([^\s()<>]*)$/.exec(
    text.slice(Math.max(lineStart(text, offset), offset - 300), offset),
  )?.[1];
  const prose = typed === undefined ? undefined : closest(elementAt(tree.root, offset), 'description', 'examples');
  // Unless the author asked for the list, it opens only after a "#" or a "/", since this may be the start of a web
  // address.
  if (!prose || !holdsMarkdown(prose) || !(invoked || /[#/]/.test(typed!))) return undefined;
  const end = offset + /^[^\s()<>]*/.exec(text.slice(offset, offset + 300))![0].length;
  return completePath(context, { start: offset - typed!.length, end }, typed!);
}

/** The `<` or `</` and the name before the cursor. */
function openerBefore(text: string, offset: number): { start: number; isEndTag: boolean } | undefined {
  const match = /<(\/?)[\w:.-]*$/.exec(text.slice(Math.max(0, offset - 64), offset));
  return match ? { start: offset - match[0].length + 1, isEndTag: match[1] !== '' } : undefined;
}

function inContent(
  { document: { text } }: Context,
  element: Element,
  offset: number,
  invoked: boolean,
): Completions | undefined {
  const opener = openerBefore(text, offset);
  const names = closest(element, ...UNCHECKED) ? [] : possibleChildren(element, undefined);
  if (!opener) {
    if (names.length === 0 || offset > element.contentSpan.end) return undefined;
    const start = offset - /[\w-]*$/.exec(text.slice(Math.max(0, offset - 64), offset))![0].length;
    // A word that follows other words is prose and no element's name, even where only elements may stand.
    const standsAlone =
      text[skipSpaceBack(text, start) - 1] === '>' && /^\s*(?:<|$)/.test(text.slice(offset, lineEnd(text, offset)));
    if (!standsAlone || (!invoked && start === offset)) return undefined;
    const items = [...names.map((name) => elementItem(name, '<', false)), ...snippetsAmong(names)];
    return { span: { start, end: offset }, items };
  }
  const end = opener.isEndTag ? Math.max(offset, nameEnd(text, opener.start + 1)) : offset;
  const span = { start: opener.start, end: text[end] === '>' ? end + 1 : end };
  const closable = element.ending !== 'implied' && (opener.isEndTag || element.ending === 'missing');
  const endTag = closable ? [endTagItem(element.name)] : [];
  return { span, items: opener.isEndTag ? endTag : [...endTag, ...names.map((name) => elementItem(name, '', false))] };
}

/** The snippets that give one of these elements. */
function snippetsAmong(names: readonly string[]): Item[] {
  if (names.includes('system')) return [blockSnippet('xml', 'apidoc system')];
  if (names.includes('api')) return [blockSnippet('xml', 'apidoc API')];
  if (names.includes('synopsis')) return synopsisSnippets(false);
  return names.includes('httpservice') ? synopsisSnippets(true) : [];
}
