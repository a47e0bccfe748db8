import type { Fix } from './fix';
import type { Span } from './tree';

/** Characters that look like a space, but are not white space in XML or Markdown. */
const SPACE = /[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;
/** Persian, the scripts of India and Mongolia, Japanese names and emoji are spelt with these. */
const JOINER = String.raw`[\p{Join_Control}\p{Variation_Selector}\u180e\u{e0020}-\u{e007f}]`;
const TAKES_JOINER = String.raw`(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])[\p{L}\p{M}\p{Extended_Pictographic}\p{Emoji_Modifier}\u{e0020}-\u{e007f}]`;

/** The Unicode ranges with invisible characters. This cheap test saves most texts from the slower, exact one. */
const SUSPECT =
  // eslint-disable-next-line no-misleading-character-class -- Each of these is looked for by itself.
  /[\u034f\ufe00-\ufe0f\x85\xa0\xad\u061c\u115f\u1160\u1680\u17b4\u17b5\u180b-\u180f\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000\u3164\ufeff\uffa0\udb40]/;

let exact: RegExp | undefined;

const NAMES = new Map([
  [0xa0, 'no-break space'],
  [0xad, 'soft hyphen'],
  [0x200b, 'zero-width space'],
  [0x200c, 'zero-width non-joiner'],
  [0x200d, 'zero-width joiner'],
  [0x200e, 'left-to-right mark'],
  [0x200f, 'right-to-left mark'],
  [0x202f, 'narrow no-break space'],
  [0x2060, 'word joiner'],
  [0xfeff, 'byte-order mark'],
]);

/** A character that cannot be seen, or not be told from a plain space. */
export interface Invisible extends Span {
  readonly character: string;
  /** What the author sees in its place: a space, or nothing. */
  readonly seenAs: ' ' | '';
}

export function mayHoldInvisible(text: string): boolean {
  return SUSPECT.test(text);
}

function exactPattern(): RegExp {
  return (exact ??= new RegExp(
    String.raw`${SPACE.source}|(?!(?<=${TAKES_JOINER})${JOINER}|\ufe0f\u20e3)\p{Default_Ignorable_Code_Point}`,
    'gu',
  ));
}

/** The invisible characters of a text, other than the joiners that its script needs. */
export function invisiblesIn(text: string): Invisible[] {
  if (!mayHoldInvisible(text)) return [];
  return Array.from(text.matchAll(exactPattern()), ({ 0: character, index: start }) => ({
    start,
    end: start + character.length,
    character,
    seenAs: SPACE.test(character) ? ' ' : '',
  }));
}

/** The text as its author sees it. */
export function asSeen(text: string): string {
  return mayHoldInvisible(text)
    ? text.replace(exactPattern(), (character) => (SPACE.test(character) ? ' ' : ''))
    : text;
}

/** Converts an offset in `asSeen(text)` to one in `text`, given the text's invisible characters. */
export function offsetBehind(invisibles: readonly Invisible[], offset: number): number {
  for (const { start, end, seenAs } of invisibles) if (seenAs === '' && start <= offset) offset += end - start;
  return offset;
}

export function codeOf(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The text with each invisible character spelt out, as `<U+200B>`. */
export function revealed(text: string): string {
  return mayHoldInvisible(text) ? text.replace(exactPattern(), (character) => `<${codeOf(character)}>`) : text;
}

/** Such as "a soft hyphen (U+00AD)". */
export function nameOf({ character, seenAs }: Invisible): string {
  const name = NAMES.get(character.codePointAt(0)!);
  return `${name ? `a ${name}` : seenAs ? 'an unusual space' : 'an invisible character'} (${codeOf(character)})`;
}

/** The message for an invisible character. `holder` is its subject, such as "This heading". */
export function invisibleMessage(holder: string, invisible: Invisible): string {
  return `${holder} holds ${nameOf(invisible)}. ${invisible.seenAs ? 'Write a plain space, or none.' : 'Remove it.'}`;
}

export function invisibleFixTitle({ character, seenAs }: Invisible): string {
  return seenAs ? `Replace ${codeOf(character)} with a plain space` : `Remove ${codeOf(character)}`;
}

/** The message and fix for stray text that is all invisible, such as indentation copied from a web page. */
export function invisibleSpacing(tag: string): { message: string; fix: (span: Span) => Fix } | undefined {
  const invisible = invisiblesIn(tag).at(0);
  const seen = asSeen(tag);
  if (!invisible || seen.trim() !== '') return undefined;
  return {
    message: invisibleMessage('The white space here', invisible),
    fix: ({ start, end }) => ({ title: invisibleFixTitle(invisible), edits: [{ start, end, text: seen }], safe: true }),
  };
}
