import { matchAt } from '../characters';
import { replace, replaceWith } from '../edits';
import type { Edit, Fix } from '../fix';
import { codeOf, invisibleFixTitle, invisibleMessage, invisiblesIn } from '../invisible';
import { type Fixes, quote } from '../problem';
import type { Span } from '../tree';

/** The one syntax error of a start tag. */
export interface TagFault extends Span {
  readonly message: string;
  readonly fixes?: Fixes;
}

/** A value whose quotes are wrong or missing. The span includes the wrong quotes. */
export interface MisquotedValue extends Span {
  readonly value: Span;
  readonly isCurly: boolean;
}

/** The quote marks that word processors and keyboards of other languages produce. */
const CURLY = '“”„‟‘’‚‛«»‹›″′＂＇「」『』〝〞';
/** Anything used as a quote, including accents and escaped quotes copied from JSON or HTML. */
const QUOTE = String.raw`(?:\\?["']|&quot;|[${CURLY}´${'`'}])`;
const NEXT_ATTRIBUTE = String.raw`\s+[\w:.-]+\s*=`;
const AFTER_VALUE = String.raw`(?=${NEXT_ATTRIBUTE}|\s*\/?>|\s*$)`;
const QUOTED = new RegExp(String.raw`^(${QUOTE})([^<\r\n]*?)(${QUOTE})${AFTER_VALUE}`);
const NEVER_CLOSED = new RegExp(String.raw`^(["'])([^<>"\r\n]*?)()(?=${NEXT_ATTRIBUTE}["'])`);
const NEVER_OPENED = new RegExp(String.raw`^()([^<>"\r\n=]+?)(["${CURLY}])${AFTER_VALUE}`);
/** Longer values are not worth fixing, and the limit keeps reading linear. */
const MAX_MISQUOTED = 500;

/** The value that starts at `start`, after an `=`, if its quotes are not a pair of straight ones. */
export function misquotedValue(text: string, start: number, limit: number): MisquotedValue | undefined {
  const rest = text.slice(start, Math.min(limit, start + MAX_MISQUOTED));
  const [quoted, neverClosed] = [QUOTED.exec(rest), NEVER_CLOSED.exec(rest)];
  const isShorter = neverClosed && (!quoted || neverClosed[2].length < quoted[2].length);
  const match = (isShorter ? neverClosed : quoted) ?? NEVER_OPENED.exec(rest);
  if (!match) return undefined;
  const [whole, opening, value, closing] = match;
  if (opening === closing && (opening === '"' || opening === "'")) return undefined;
  const valueStart = start + opening.length;
  const isCurly = [opening, closing].some((mark) => mark !== '' && CURLY.includes(mark));
  return { start, end: start + whole.length, value: { start: valueStart, end: valueStart + value.length }, isCurly };
}

/** Puts straight quotes around a value, and keeps its entities. */
export function requote(text: string, whole: Span, value: Span): Edit {
  const escaped = text
    .slice(value.start, value.end)
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replaceAll('"', '&quot;');
  return replace(whole, `"${escaped}"`);
}

const BARE_VALUE = /[^\s<>]*/y;
/**
 * Matches the further words of an unquoted value. It stops at the next attribute, and at `optional` and `required`,
 * which people write without a value.
 */
const MORE_WORDS = /(?: +(?!(?:optional|required)\b)[^\s<>="']+(?=[ />])(?! *=)){0,20}/y;

/** Finds the unquoted value after the `=` that ends at `from`. The span is empty if there is none. */
export function bareValue(text: string, from: number, limit: number, mayHaveSpaces: boolean): Span {
  const start = from + (matchAt(/ {1,9}(?=[^\s<>=]{1,200}[\s>])(?![\w:.-]+ *=|\/>)/y, text, from)?.[0].length ?? 0);
  let end = start + matchAt(BARE_VALUE, text, start)![0].length;
  if (end > start && mayHaveSpaces) end += matchAt(MORE_WORDS, text, end)![0].length;
  end = Math.min(limit, end);
  if (end > start && text.startsWith('/>', end - 1)) end--;
  while (end > start && text[end - 1] === ' ') end--;
  return start < end ? { start, end } : { start: from, end: from };
}

/** The error for a character in a tag that is part of no attribute. */
export function unexpectedCharacter(text: string, start: number): TagFault {
  const span = { start, end: start + 1 };
  const invisible = invisiblesIn(text[start]).at(0);
  if (invisible) {
    const fix = { title: invisibleFixTitle(invisible), edits: [replace(span, invisible.seenAs)], safe: true };
    return { ...span, message: invisibleMessage('This tag', invisible), fixes: () => [fix] };
  }
  const isSeparator = /^(?:["'][,;]\s|["']["'][\s/>])/.test(text.slice(start - 1, start + 2));
  const message = `${quote(text[start])} cannot stand here in a tag. Remove it.`;
  return { ...span, message, fixes: () => (isSeparator ? [{ title: 'Remove it', edits: [replace(span, '')] }] : []) };
}

/** Attributes that people write without a value, as in HTML, and the value they mean. */
const FLAGS = new Map(
  Object.entries({
    optional: 'true',
    required: 'true',
    open: 'open',
    reversed: 'reversed',
    checked: 'checked',
    disabled: 'disabled',
    nowrap: 'nowrap',
  }),
);

/** Fixes an attribute that has no `=`. */
export function mendValueless(text: string, name: Span): Fix[] {
  const written = text.slice(name.start, name.end);
  const gap = matchAt(/ ?(?="[^"<>=]*")/y, text, name.end)?.[0];
  if (gap !== undefined) {
    const span = { start: name.end - (written.endsWith(':') ? 1 : 0), end: name.end + gap.length };
    return [{ title: 'Insert =', edits: [replace(span, '=')] }];
  }
  const value = FLAGS.get(written);
  return value ? [replaceWith(name, `${written}="${value}"`)] : [];
}

export function forbiddenMessage(character: string): string {
  return `The character ${codeOf(character)} is not allowed in XML. Remove it.`;
}

/** Word processors use `\v` and `\f` as line and page breaks, so those become a space. */
export function mendForbidden(span: Span, character: string): Fix[] {
  return character === '\v' || character === '\f'
    ? [{ title: 'Replace it with a space', edits: [replace(span, ' ')] }]
    : [{ title: 'Remove the character', edits: [replace(span, '')] }];
}
