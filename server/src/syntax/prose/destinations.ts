import { matchAt, skipSpace } from '../characters';
import type { Span } from '../tree';

const IN_BRACKETS = /<(?:[^<>\\\r\n]+(?![^<>\\\r\n])|\\[^\r\n]){0,200}>/y;
const MAX_PARENTHESES = 32;
const DEFINITION_START = /\[((?:[^[\]\\]|\\[^]){1,999})\]:/y;

/** The span excludes any angle brackets, and `after` is the end including them. */
type WrittenDestination = Span & { readonly after: number };

function destinationAt(text: string, start: number): WrittenDestination | undefined {
  if (text[start] === '<') {
    const length = matchAt(IN_BRACKETS, text, start)?.[0].length;
    return length === undefined ? undefined : { start: start + 1, end: start + length - 1, after: start + length };
  }
  let depth = 0;
  let end = start;
  for (; end < text.length && text[end] > ' '; end++) {
    if (text[end] === '\\' && text[end + 1] > ' ') end++;
    else if (text[end] === '(' && ++depth > MAX_PARENTHESES) return undefined;
    else if (text[end] === ')' && depth-- === 0) return { start, end, after: end };
  }
  return depth === 0 ? { start, end, after: end } : undefined;
}

/** The end of the link title after `from`, if there is one. White space must come before it. */
function titleEnd(text: string, from: number): number | undefined {
  const start = skipSpace(text, from);
  const closer = text[start] === '(' ? ')' : text[start];
  if (start === from || !`"')`.includes(closer ?? ' ') || text[start] === ')') return undefined;
  for (let position = start + 1; position < text.length; position++) {
    if (text[position] === closer) return position + 1;
    if (text[position] === '\\') position++;
    else if (closer === ')' && text[position] === '(') break;
  }
  return undefined;
}

/** The `(destination "title")` of a link, which starts at the offset. */
export function tailAt(text: string, start: number): { destination: Span; end: number } | undefined {
  const destination = text[start] === '(' ? destinationAt(text, skipSpace(text, start + 1)) : undefined;
  if (!destination) return undefined;
  const close = skipSpace(text, titleEnd(text, destination.after) ?? destination.after);
  return text[close] === ')' ? { destination, end: close + 1 } : undefined;
}

/** The `[label]: destination "title"` that starts at the offset, and ends with its line. */
export function definitionAt(
  text: string,
  start: number,
): { label: string; destination: Span; end: number } | undefined {
  const match = matchAt(DEFINITION_START, text, start);
  const destination = match?.[1].trim() ? destinationAt(text, skipSpace(text, start + match[0].length)) : undefined;
  if (!match || !destination || destination.after === destination.start) return undefined;
  const end = [titleEnd(text, destination.after), destination.after].find(
    (each) => each !== undefined && matchAt(/[ \t]*(?:[\r\n]|$)/y, text, each),
  );
  return end === undefined ? undefined : { label: match[1], destination, end };
}

/** Normalizes a label, since labels match regardless of case and spacing. A footnote's starts with `^`. */
export function keyOfLabel(label: string): string {
  return label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase();
}
