import { escapeAttribute, escapeText } from '../syntax/edits';
import { Element, type Node, Text, textOf, withLf } from '../syntax/tree';
import type { Prose } from './types';

/** Text as one line. */
export function collapse(text: string): string {
  return text.replace(/[ \t\r\n]{2,}|[\t\r\n]/g, ' ').trim();
}

export function indentWidth(line: string): number {
  let width = 0;
  for (let i = 0; line[i] === ' ' || line[i] === '\t'; i++) width += line[i] === ' ' ? 1 : 4 - (width % 4);
  return width;
}

/** How many characters at the start of a line make up `width` columns. */
function indentLength(line: string, width: number): number {
  let length = 0;
  for (let column = 0; column < width && (line[length] === ' ' || line[length] === '\t'); length++) {
    column += line[length] === ' ' ? 1 : 4 - (column % 4);
  }
  return length;
}

/**
 * Takes `width` columns of indentation off a line. If that splits a tab, the rest of it stays as spaces, which Markdown
 * counts.
 */
export function withoutIndent(line: string, width: number): string {
  const length = indentLength(line, width);
  return ' '.repeat(Math.max(0, indentWidth(line.slice(0, length)) - width)) + line.slice(length);
}

/** The indentation that all the lines share, in columns. Blank lines do not count. */
export function commonIndent(lines: readonly string[]): number {
  let least = Infinity;
  for (const line of lines) if (line.trim() !== '') least = Math.min(least, indentWidth(line));
  return least === Infinity ? 0 : least;
}

/**
 * True if the text starts on the same line as its start tag. Its first line then says nothing about the indentation.
 */
export function startsOnTagLine(element: Element): boolean {
  const first = element.children[0];
  return (
    element.ending !== 'implied' &&
    first instanceof Text &&
    first.kind !== 'cdata' &&
    /^[ \t]*[^ \t\r\n]/.test(first.value)
  );
}

/**
 * Drops the common indentation, the blank lines at both ends, and trailing spaces. In Markdown, two trailing spaces
 * stay, since they make a line break.
 */
export function dedent(text: string, hanging: boolean = false, markdown: boolean = false): string {
  const lines = text.split('\n');
  const width = commonIndent(hanging ? lines.slice(1) : lines);
  const result = lines.map((line, index) => {
    const rest = markdown ? withoutIndent(line, width) : line.slice(indentLength(line, width));
    const body = hanging && index === 0 ? line.trim() : rest.trimEnd();
    const breaks = markdown && body !== '' && line.endsWith('  ') && (lines[index + 1] ?? '').trim() !== '';
    return breaks ? `${body}  ` : body;
  });
  return result.slice(Math.max(0, result.findIndex(Boolean)), result.findLastIndex(Boolean) + 1).join('\n');
}

/** The text of a sample or a command. It keeps its line breaks, and loses its common indentation. */
export function blockOf(element: Element): string {
  return dedent(textOf(element), startsOnTagLine(element));
}

export function fenced(code: string, language: string = ''): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

export function formatOf(element: Element): Prose['format'] {
  const stated = element.value('format');
  if (stated === 'markdown' || stated === 'xhtml') return stated;
  return element.children.some((node) => node instanceof Element) ? 'xhtml' : 'markdown';
}

/** Serialises nodes as well-formed XML, without their comments. */
export function markupOf(nodes: readonly Node[]): string {
  let markup = '';
  let text = '';
  for (const node of nodes) {
    if (node instanceof Text) text += node.value;
    if (!(node instanceof Element)) continue;
    const attributes = node.attributes.map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`).join('');
    const inner = markupOf(node.children);
    markup +=
      escapeText(withLf(text)) +
      (inner === '' ? `<${node.name}${attributes}/>` : `<${node.name}${attributes}>${inner}</${node.name}>`);
    text = '';
  }
  return markup + escapeText(withLf(text));
}
