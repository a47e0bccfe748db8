import { afterLineEnd, lineEnd, lineStart, skipSpace, skipSpaceBack } from './characters';
import type { Edit, Fix } from './fix';
import { quote } from './problem';
import type { Attribute, Element, Span, Tree } from './tree';

export function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll(']]>', ']]&gt;');
}

/** Escapes an attribute's value. `mark` is the kind of quote that will stand around it. */
export function escapeAttribute(text: string, mark: string = '"'): string {
  return escapeText(text)
    .replaceAll(mark, mark === '"' ? '&quot;' : '&apos;')
    .replace(/[\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function cdata(text: string): string {
  return `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
}

/** The edits must not overlap. Edits at the same offset are applied in the order given. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** False for a name that comes out of an entity or is split by CDATA, where no edit can reach just the name. */
export function isWrittenOut({ text, form }: Pick<Tree, 'text' | 'form'>, { start, end }: Span): boolean {
  return (
    form === 'markdown' ||
    (start < end && !/&(?!amp;|lt;|gt;|quot;|apos;|#)[^\s&;]+;|<!\[CDATA\[|\]\]>/.test(text.slice(start, end)))
  );
}

export function replace(span: Span, text: string): Edit {
  return { start: span.start, end: span.end, text };
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function replaceWith(span: Span, text: string): Fix {
  return { title: `Change to ${quote(text)}`, edits: [replace(span, text)] };
}

export function eolOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** The white space before `offset`, if nothing else stands before it on its line. */
export function indentAt(text: string, offset: number): string | undefined {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return start === 0 || text[start - 1] === '\n' || text[start - 1] === '\r' ? text.slice(start, offset) : undefined;
}

/** One level of indentation, as the document has it. */
export function indentUnit(text: string): string {
  return /[\r\n](\t| {1,8})<[a-z]/.exec(text)?.[1] ?? '  ';
}

export function setValue({ text }: Tree, attribute: Attribute, value: string): Edit {
  const span = attribute.valueSpan;
  const inHeading = span.start === attribute.start;
  return replace(span, inHeading ? value : escapeAttribute(value, text[span.start - 1]));
}

export function addAttribute(element: Element, name: string, value: string): Edit {
  return insert((element.attributes.at(-1) ?? element.nameSpan).end, ` ${name}="${escapeAttribute(value)}"`);
}

export function removeAttribute({ text }: Tree, attribute: Attribute): Edit {
  return { start: skipSpaceBack(text, attribute.start), end: attribute.end, text: '' };
}

/** Removes a span, and its lines too if nothing else stands on them. */
export function remove({ text }: Tree, span: Span): Edit {
  const end = lineEnd(text, span.end);
  const alone = indentAt(text, span.start) !== undefined && skipSpace(text, span.end, end) === end;
  return alone ? { start: lineStart(text, span.start), end: afterLineEnd(text, end), text: '' } : replace(span, '');
}

export function renameElement(element: Element, name: string): Edit[] {
  const edits = [replace(element.nameSpan, name)];
  if (element.ending === 'tag') edits.push({ start: element.contentSpan.end, end: element.end, text: `</${name}>` });
  return edits;
}

/**
 * Adds markup to an XML element, after one of its children or else first, laid out like its neighbours.
 * A tab at the start of a line stands for one level of indentation.
 */
export function insertChild({ text }: Tree, parent: Element, lines: string[], after?: Span): Edit {
  const outer = indentAt(text, parent.start);
  const unit = indentUnit(text);
  const sibling = after ?? parent.elements().at(0);
  const indent = sibling ? indentAt(text, sibling.start) : outer === undefined ? undefined : outer + unit;
  const eol = eolOf(text);
  const markup = lines
    .map((line) =>
      indent === undefined ? line.trimStart() : eol + indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length)),
    )
    .join('');
  const closingLine = indent === undefined ? '' : eol + (outer ?? '');
  if (parent.ending === 'empty') {
    const start = skipSpaceBack(text, parent.end - 2);
    return { start, end: parent.end, text: `>${markup}${closingLine}</${parent.name}>` };
  }
  const { start, end } = parent.contentSpan;
  return insert(after?.end ?? start, start === end ? markup + closingLine : markup);
}
