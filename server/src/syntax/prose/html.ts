/** The syntax of HTML inside prose, shared by the scanner and the renderer. */
import { Finder, matchAt } from '../characters';
import type { Span } from '../tree';
import { CodeSpans } from './code-spans';
import { decodeEntities } from './escape';
import { fenceAt } from './fences';

const ATTRIBUTE = `\\s+([a-zA-Z_:][\\w:.-]*)(?:\\s*=\\s*(?:([^\\s"'=<>\`]+)|'([^']*)'|"([^"]*)"))?`;
const TAG = new RegExp(`<([A-Za-z][A-Za-z\\d-]*)(?:${ATTRIBUTE}){0,64}\\s*/?>|</([A-Za-z][A-Za-z\\d-]*)\\s*>`, 'y');
const EACH_ATTRIBUTE = new RegExp(ATTRIBUTE, 'dg');

export interface HtmlTag extends Span {
  readonly kind: 'tag';
  /** In lower case. */
  readonly name: string;
  readonly isEnd: boolean;
  /** Of `<h1>` to `<h6>`: the text up to the end tag. */
  heading?: string;
}

/** References in `code` pieces are not links. */
export type HtmlPiece = HtmlTag | (Span & { readonly kind: 'text' | 'code' | 'comment' });

export function tagAt(text: string, start: number): HtmlTag | undefined {
  const match = matchAt(TAG, text, start);
  if (!match) return undefined;
  return {
    kind: 'tag',
    start,
    end: start + match[0].length,
    name: (match[1] ?? match[6]).toLowerCase(),
    isEnd: !match[1],
  };
}

/** The end of the comment at the offset, if there is one that is closed. */
export function commentEnd(text: string, finder: Finder, start: number): number | undefined {
  const close = text.startsWith('<!--', start) ? finder.next('-->', start + 2) : Infinity;
  return close === Infinity ? undefined : close + 3;
}

/** The values that a start tag gives for these attributes, with their places. */
export function valuesIn(
  text: string,
  tag: HtmlTag,
  names: readonly string[],
): (Span & { name: string; value: string })[] {
  return Array.from(text.slice(tag.start, tag.end).matchAll(EACH_ATTRIBUTE)).flatMap((match) => {
    const [name, place] = [match[1].toLowerCase(), match.indices!.slice(2).find(Boolean)];
    if (!place || !names.includes(name)) return [];
    const [start, end] = [tag.start + place[0], tag.start + place[1]];
    return [{ name, start, end, value: decodeEntities(text.slice(start, end)) }];
  });
}

/** The content of each closed `<code>` and `<pre>`. */
export function codeAmong<Tag extends Pick<HtmlTag, 'name' | 'isEnd' | 'start' | 'end'>>(tags: readonly Tag[]): Span[] {
  const lastEnds = new Map(tags.filter(({ isEnd }) => isEnd).map(({ name, start }) => [name, start]));
  const stretches: Span[] = [];
  let open: Tag | undefined;
  for (const tag of tags) {
    if (
      !open &&
      !tag.isEnd &&
      (tag.name === 'code' || tag.name === 'pre') &&
      (lastEnds.get(tag.name) ?? -1) > tag.start
    )
      open = tag;
    else if (open && tag.isEnd && tag.name === open.name) {
      stretches.push({ start: open.end, end: tag.start });
      open = undefined;
    }
  }
  return stretches;
}

/** Splits HTML into pieces. A stray `<` is text. With `isMarkdown`, text in backticks is code. */
export function piecesOfHtml(text: string, isMarkdown: boolean): HtmlPiece[] {
  const finder = new Finder(text);
  const marks: HtmlPiece[] = [];
  for (let start = text.indexOf('<'); start >= 0;) {
    const end = commentEnd(text, finder, start);
    const mark = end === undefined ? tagAt(text, start) : ({ kind: 'comment', start, end } as const);
    if (mark) marks.push(mark);
    start = text.indexOf('<', mark?.end ?? start + 1);
  }
  const code = codeAmong(marks.filter((mark) => mark.kind === 'tag')).reverse();
  const pieces: HtmlPiece[] = [];
  let [position, heading]: [number, HtmlTag | undefined] = [0, undefined];
  for (const mark of [...marks, undefined]) {
    const span = { start: position, end: mark?.start ?? text.length };
    while (code.length > 0 && code.at(-1)!.end < span.end) code.pop();
    if (heading) heading.heading += decodeEntities(text.slice(span.start, span.end));
    if (code.length > 0 && code.at(-1)!.start <= span.start) pieces.push({ kind: 'code', ...span });
    else if (isMarkdown) splitAtBackticks(text, span, pieces);
    else pieces.push({ kind: 'text', ...span });
    if (!mark) break;
    if (mark.kind === 'tag' && /^h[1-6]$/.test(mark.name))
      heading = mark.isEnd ? undefined : Object.assign(mark, { heading: '' });
    pieces.push(mark);
    position = mark.end;
  }
  return pieces;
}

function splitAtBackticks(text: string, { start, end }: Span, pieces: HtmlPiece[]): void {
  const piece = text.slice(start, end);
  let position = 0;
  const spans = piece.includes('`') ? new CodeSpans(piece) : undefined;
  for (const { 0: run, index } of spans ? piece.matchAll(/`+/g) : []) {
    const close = index < position ? undefined : spans!.endOf(index, run.length);
    if (close === undefined) continue;
    pieces.push(
      { kind: 'text', start: start + position, end: start + index },
      { kind: 'code', start: start + index, end: start + close },
    );
    position = close;
  }
  pieces.push({ kind: 'text', start: start + position, end });
}

/** CommonMark's list of the tags that start a block of HTML, even in the middle of a paragraph. */
const BLOCK_START = new RegExp(
  `^</?(?:${(
    'address article aside base basefont blockquote body caption center col colgroup dd details dialog dir div dl dt ' +
    'fieldset figcaption figure footer form frame frameset h[1-6] head header hr html iframe legend li link main menu ' +
    'menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot th thead title tr track ul'
  ).replaceAll(' ', '|')})(?=\\s|/?>|$)`,
  'i',
);
const PRE_START = /<pre(?![^\s>])/gi;
const PRE_END = /(?<!`)<\/pre\s*>/gi;
const SECTION = /[\r\n]##? \S+ -- /g;
const OTHER_CODE = /[\r\n](?:```|~~~|<synopsis>)/g;
/** A line of text that ends by opening a `<pre>`. */
const BEFORE_PRE = /^[^#|].*<pre>(?:<code>)?\s*$/i;

/** Whether a `<pre>` is closed. A `</pre>` after the next `<pre>`, or in a later section's code, does not count. */
export function isPreClosed(finder: Finder, from: number): boolean {
  const [end, section] = [finder.next(PRE_END, from), finder.next(SECTION, from)];
  return end < finder.next(PRE_START, from) && (end < section || end < finder.next(OTHER_CODE, section));
}

/**
 * Decides which lines form one HTML block. It differs from CommonMark in three ways. Unclosed markup does not swallow
 * what follows. A `<pre>` anywhere in the block may hold blank lines. A code fence ends the block.
 */
export class HtmlBlock {
  inPre = false;

  /** `isBrief`: the block starts with a comment or `<pre>`, and ends on the line that closes it. */
  private constructor(private readonly isBrief: boolean) {}

  /** Lines come without their indentation. */
  static startedBy(line: string, inParagraph: boolean, closesPre: () => boolean): HtmlBlock | undefined {
    const endsInPre = !BLOCK_START.test(line) && BEFORE_PRE.test(line) && closesPre();
    if (line[0] !== '<' && !endsInPre) return undefined;
    const isBrief = endsInPre || line.startsWith('<!--') || /^<pre(?![^\s>])/i.test(line);
    if (!isBrief && !BLOCK_START.test(line) && (inParagraph || tagAt(line, 0)?.end !== line.trimEnd().length))
      return undefined;
    const block = new HtmlBlock(isBrief);
    block.read(line, closesPre);
    return block;
  }

  takes(line: string, indent: number, closesPre: () => boolean): boolean {
    if (!this.inPre && (this.isBrief || line === '' || (indent < 4 && fenceAt(line, 0)))) return false;
    this.read(line, closesPre);
    return true;
  }

  private read(line: string, closesPre: () => boolean): void {
    let last: string | undefined;
    for (const [tag] of line.matchAll(/<!--(?:.*?-->|.*)|<pre(?![^\s>])|<\/pre\s*>/gi)) if (tag[1] !== '!') last = tag;
    if (last) this.inPre = last[1] !== '/' && closesPre();
  }
}
