import { FORBIDDEN, matchAt } from '../characters';
import { replace, replaceWith } from '../edits';
import type { Fix } from '../fix';
import { asSeen } from '../invisible';
import type { DecodeHtml } from '../problem';
import type { Span } from '../tree';

const ESCAPES = new Map(Object.entries({ '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&apos;' }));

/** Characters as numeric references, which any encoding can hold. */
function byNumber(characters: string): string {
  return Array.from(characters, (character) => `&#${character.codePointAt(0)};`).join('');
}

/** Offers each way to write the characters in XML. Invisible ones are offered only as numeric references. */
function writeCharacters(span: Span, characters: string): Fix[] {
  const escape = ESCAPES.get(characters);
  if (escape) return [replaceWith(span, escape)];
  const isVisible = asSeen(characters) === characters && !/[\s<>]/.test(characters);
  return [...(isVisible ? [replaceWith(span, characters)] : []), replaceWith(span, byNumber(characters))];
}

/** Decodes an HTML entity, but only a whole one: HTML would read `&notes;` as `&not` plus `es;`. */
function meaningInHtml(reference: string, decodeHtml: DecodeHtml): string | undefined {
  const decoded = decodeHtml(reference);
  const leavesRest = decoded.length > 1 && decoded.at(-1) === reference.at(-1);
  return leavesRest ? undefined : decoded;
}

/** For `&name;`, where the document does not declare the name. */
export function mendUndeclared(span: Span, name: string, decodeHtml: DecodeHtml): Fix[] {
  const meant = meaningInHtml(`&${name};`, decodeHtml);
  return [...(meant ? writeCharacters(span, meant) : []), { ...replaceWith(span, `&amp;${name};`), unlikely: true }];
}

/** Fixes a bare `&`. Escaping is safe unless it could be a reference without its semicolon, like `&copy`. */
export function mendAmpersand(text: string, start: number, decodeHtml: DecodeHtml): Fix[] {
  const escape = replaceWith({ start, end: start + 1 }, '&amp;');
  const number = matchAt(/&#(?:[xX][\da-fA-F]{1,6}|\d{1,7});?/y, text, start)?.[0];
  if (number) {
    const reference = number.replace('X', 'x').replace(/;?$/, ';');
    return [replaceWith({ start, end: start + number.length }, reference), escape];
  }
  const word = matchAt(/&[A-Za-z\d]{2,8}(?![\w=])/y, text, start)?.[0];
  const meant = word && (word === '&apos' ? "'" : meaningInHtml(word, decodeHtml));
  if (!meant) return [{ ...escape, safe: text[start + 1] !== '#' }];
  const [finish] = writeCharacters({ start, end: start + word.length }, meant);
  const inQuery = !ESCAPES.has(meant) && /\?[^\s"'<>]*$/.test(text.slice(Math.max(0, start - 200), start));
  return inQuery ? [escape, finish] : [finish, escape];
}

/** Fixes a numeric reference that XML forbids. Some programs write an emoji as two UTF-16 surrogates. */
export function mendCharacterReference(text: string, span: Span): Fix[] {
  const from = Math.max(0, span.start - 10);
  const references = [...text.slice(from, span.end + 10).matchAll(/&#(x[\da-fA-F]{4}|\d{5});/g)];
  for (const [index, first] of references.slice(0, -1).entries()) {
    const second = references[index + 1];
    const pair = { start: from + first.index, end: from + second.index + second[0].length };
    const character = String.fromCharCode(Number(`0${first[1]}`), Number(`0${second[1]}`));
    const isWhole = pair.end - pair.start === first[0].length + second[0].length && [...character].length === 1;
    if (isWhole && pair.start <= span.start && span.end <= pair.end && !FORBIDDEN.test(character))
      return writeCharacters(pair, character);
  }
  return [{ title: 'Remove the reference', edits: [replace(span, '')], unlikely: true }];
}
