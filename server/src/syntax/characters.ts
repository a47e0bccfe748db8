const NAME_START =
  ':A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NAME = new RegExp(`[${NAME_START}][\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040]*`, 'uy');

/** The characters that XML 1.0 has no way to hold. */
export const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

const EACH_FORBIDDEN = new RegExp(FORBIDDEN, 'gu');

export function replaceForbidden(text: string, replacement: () => string): string {
  return text.replace(EACH_FORBIDDEN, replacement);
}

/** The match of a sticky pattern at an offset. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Where the XML name at `start` ends; `start` if there is none. */
export function nameEnd(text: string, start: number): number {
  NAME.lastIndex = start;
  return NAME.test(text) ? NAME.lastIndex : start;
}

/** The XML name at `start`, cut at `limit`; the empty string if there is none. */
export function readName(text: string, start: number, limit: number): string {
  return text.slice(start, Math.min(limit, nameEnd(text, start)));
}

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function skipSpace(text: string, from: number, limit: number = text.length): number {
  while (from < limit && isSpace(text.charCodeAt(from))) from++;
  return from;
}

/** Moves `end` back over any white space. */
export function skipSpaceBack(text: string, end: number, limit: number = 0): number {
  while (end > limit && isSpace(text.charCodeAt(end - 1))) end--;
  return end;
}

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && text.charCodeAt(offset - 1) !== 10 && text.charCodeAt(offset - 1) !== 13) offset--;
  return offset;
}

export function lineEnd(text: string, offset: number): number {
  for (; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code === 10 || code === 13) break;
  }
  return offset;
}

/** The start of the line after the one that ends at `end`. */
export function afterLineEnd(text: string, end: number): number {
  return Math.min(text.length, end + (text.charCodeAt(end) === 13 && text.charCodeAt(end + 1) === 10 ? 2 : 1));
}

/** What to search for. A function does its own search, and returns -1 if it finds nothing. */
type Needle = string | RegExp | ((text: string, from: number) => number);

/** Searches forward and caches each result, so repeated searches for something absent take linear time in total. */
export class Finder {
  private readonly last = new Map<Needle, { from: number; at: number }>();

  constructor(private readonly text: string) {}

  /** The next match at or after `from`, or Infinity. A pattern needs the `g` flag. */
  next(needle: Needle, from: number): number {
    const known = this.last.get(needle);
    if (known && known.from <= from && from <= known.at) return known.at;
    let at: number;
    if (typeof needle === 'string') at = this.text.indexOf(needle, from);
    else if (typeof needle === 'function') at = needle(this.text, from);
    else {
      needle.lastIndex = from;
      at = needle.exec(this.text)?.index ?? -1;
    }
    if (at < 0) at = Infinity;
    this.last.set(needle, { from, at });
    return at;
  }
}

/** A name in Unicode NFC, which is the form in which names are compared. */
export function nfc(name: string): string {
  for (let i = 0; i < name.length; i++) if (name.charCodeAt(i) >= 0x300) return name.normalize('NFC');
  return name;
}
