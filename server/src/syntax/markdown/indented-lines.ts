/** Tells the form's own markup, indented by mistake, from code that is indented on purpose. */
import { afterLineEnd, lineEnd, lineStart, skipSpace, skipSpaceBack } from '../characters';
import type { Span } from '../tree';
import { isExamplesHeading, readHeading } from './heading';
import { FORM_TAGS } from './tags';

/** One line of a text, without its line end. */
export interface Line extends Span {
  /** In columns. A tab advances to the next multiple of four. */
  readonly indent: number;
  /** What follows the indentation. */
  readonly content: string;
}

export interface Markup {
  readonly kind: 'system' | 'api' | 'examples' | 'tag';
  /** A tag's name, as it is written. */
  readonly name?: string;
  /** The corrected heading, if it has a typo. */
  readonly mended?: string;
}

/** Only attributes may follow the name, which rules out Python's `<class 'int'>`. */
const START_TAG = new RegExp(String.raw`^<(${FORM_TAGS.join('|')})(?:\s*/?>|\s*$|\s+[\w:-]+\s*=)`, 'i');
const FORM_END_TAG = new RegExp(`^</(?:${FORM_TAGS.join('|')})`, 'i');
const COMMANDS =
  'apt|apt-get|bash|cat|cd|chmod|cp|curl|docker|echo|export|git|grep|ls|make|mkdir|mv|node|npm|npx|pip|python3?|rm|sh|ssh|sudo|tar|wget';
/** A prompt, a comment, a path, an assignment, a usual command, or any command with a flag or a pipe. */
const SHELL = new RegExp(
  String.raw`^(?:\$ |#(?!#)|[.~]{0,2}/\w|\w+=|(?:${COMMANDS})(?: |$)|[a-z][\w.-]* (?:.* )?(?:--?[a-z]|\| |&& ))`,
);
/** A capital that starts a word, a mark of Markdown, or words that end with a full stop. */
const PROSE = /^(?:\p{Lu}(?:\p{Ll}| )|\p{Lo}|[-*>] |\d+\. |[*[`|]|~~~|#{3,6} |\p{L}.*\p{L}[.!?]$)/u;

export function lineAt(text: string, start: number): Line {
  const end = lineEnd(text, start);
  let [offset, indent] = [start, 0];
  for (; text[offset] === ' ' || text[offset] === '\t'; offset++) indent += text[offset] === ' ' ? 1 : 4 - (indent % 4);
  return { start, end, indent, content: text.slice(offset, end) };
}

export function lineAfter(text: string, { end }: Line): Line | undefined {
  return end < text.length ? lineAt(text, afterLineEnd(text, end)) : undefined;
}

/** The nearest line above that is not blank. */
export function filledLineBefore(text: string, { start }: Line): Line | undefined {
  const end = skipSpaceBack(text, start);
  return end > 0 ? lineAt(text, lineStart(text, end)) : undefined;
}

/** The nearest line below that is not blank. */
export function filledLineAfter(text: string, { end }: Line): Line | undefined {
  const start = skipSpace(text, end);
  return start < text.length ? lineAt(text, lineStart(text, start)) : undefined;
}

/** The heading or tag that the line would be if it were not indented. */
export function markupOf({ content }: Line): Markup | undefined {
  if (content[0] === '<') {
    const name = START_TAG.exec(content)?.[1];
    return name ? { kind: 'tag', name } : undefined;
  }
  if (content[0] !== '#') return undefined;
  if (isExamplesHeading(content)) return { kind: 'examples' };
  const heading = readHeading(content);
  if (!heading || (heading.fault && !heading.mended)) return undefined;
  if (!/^[\p{L}\p{N}]\S*$/u.test(content.slice(heading.name.start, heading.name.end))) return undefined;
  if (heading.level === 2) return { kind: 'api', mended: heading.mended };
  // A malformed one, such as `# name - text`, is far more often a code comment.
  return heading.fault ? undefined : { kind: 'system' };
}

export function looksLikeShell(line: Line): boolean {
  return SHELL.test(line.content) && !markupOf(line);
}

export function looksLikeProse(line: Line): boolean {
  return PROSE.test(line.content) && !looksLikeShell(line);
}

/** Whether the line leaves an element or a comment open, so that what follows is a part of some other XML. */
function opensOtherXml(line: Line): boolean {
  return /^<[^/]/.test(line.content) && !/\/>|<\/|-->/.test(line.content) && !markupOf(line);
}

/** Whether the indented lines around a piece of markup show that it is code, such as a comment in a shell script. */
export function isAmongCode(text: string, line: Line, { kind }: Markup): boolean {
  const [above, below] = [filledLineBefore(text, line), filledLineAfter(text, line)].map((other) =>
    other && other.indent >= Math.min(line.indent, 4) ? other : undefined,
  );
  if (above && opensOtherXml(above)) return true;
  if (kind === 'tag') return false;
  const next = below && markupOf(below)?.kind;
  if (next === 'tag' || next === 'api') return false;
  const neighbours = [above, below].filter((other) => other !== undefined);
  // "#" starts a comment in many languages, so assume code if a neighbour is neither our markup nor prose.
  if (kind === 'system')
    return neighbours.some((other) => {
      const isOurs = (markupOf(other)?.kind ?? 'system') !== 'system' || FORM_END_TAG.test(other.content);
      return !isOurs && !looksLikeProse(other);
    });
  const touches = (other: Line): boolean =>
    afterLineEnd(text, other.end) === line.start || afterLineEnd(text, line.end) === other.start;
  return neighbours.some((other) => touches(other) && looksLikeShell(other));
}
