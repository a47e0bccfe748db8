import { Finder, matchAt } from '../characters';
import type { Span } from '../tree';
import { CodeSpans } from './code-spans';
import { tailAt } from './destinations';
import { type Delimiter, delimiterAt, pairDelimiters } from './emphasis';
import { unescapeMarkdown } from './escape';
import { codeAmong, commentEnd, type HtmlTag, tagAt } from './html';
import { endOfPlainName, endOfUrl, withoutFinalMarks } from './references';

/** The parts of one paragraph, heading or table cell. Offsets count from its start. */
export interface Inline {
  /** The plain text between the markup, with its escapes. */
  readonly runs: readonly Span[];
  /** Code and URLs, which are shown but hold no references. */
  readonly literals: readonly Span[];
  readonly destinations: readonly (Span & { readonly isImage: boolean })[];
  readonly tags: readonly HtmlTag[];
  /** Each `[label]`. It is a link or a footnote if the file defines it. */
  readonly labels: readonly Span[];
}

const AUTOLINK = /<[a-zA-Z][a-zA-Z\d+.-]{1,31}:[^<>\s]*>/y;
const LABEL = /\[(?:[^[\]\\]|\\[^]){0,999}\]/y;
const MAX_LABEL = 999;

interface Bracket {
  readonly start: number;
  readonly isImage: boolean;
  /** How many delimiters stood before it. */
  readonly delimiters: number;
}

/** One pass over inline Markdown, from left to right, as CommonMark describes it. */
class InlineReader {
  readonly literals: Span[] = [];
  readonly destinations: (Span & { isImage: boolean })[] = [];
  readonly tags: HtmlTag[] = [];
  readonly labels: Span[] = [];
  /** What is not shown as text. These may overlap. */
  private readonly marks: Span[] = [];
  private readonly delimiters: Delimiter[] = [];
  private readonly brackets: Bracket[] = [];
  /** A link cannot hold another, so no bracket before the last link opens one. */
  private lastLink = -1;
  private codeSpans: CodeSpans | undefined = undefined;
  private readonly finder: Finder;

  constructor(private readonly text: string) {
    this.finder = new Finder(text);
  }

  read(): Inline {
    const { text } = this;
    const token = /\\[!-/:-@[-`{-~]|`+|<|!?\[|\]|\*+|_+|~+|(?<=https?|ftp):\/\/|(?<=apidoc):/g;
    for (let match = token.exec(text); match; match = token.exec(text))
      token.lastIndex = this.step(match[0], match.index) ?? token.lastIndex;
    this.pair(0);
    const code = codeAmong(this.tags);
    return {
      ...this,
      runs: this.outside([...this.marks, ...this.literals, ...code]),
      literals: [...this.literals, ...this.inside(code)],
    };
  }

  /** Handles one token. Returns where to continue, if not at the token's end. */
  private step(token: string, start: number): number | undefined {
    const { text } = this;
    const end = start + token.length;
    switch (token[0]) {
      case '`': {
        const close = (this.codeSpans ??= new CodeSpans(text)).endOf(start, token.length);
        if (close === undefined) return undefined;
        const padding = /^[ \n].*[^ ].*[ \n]$|^ [^ ] $/s.test(
          text.slice(end, Math.min(close - token.length, end + 500)),
        )
          ? 1
          : 0;
        this.marks.push({ start, end: close });
        this.literals.push({ start: end + padding, end: close - token.length - padding });
        return close;
      }
      case '<':
        return this.readAngle(start);
      case '!':
      case '[':
        return void this.brackets.push({ start, isImage: token === '![', delimiters: this.delimiters.length });
      case ']':
        return this.closeBracket(start);
      case '*':
      case '_':
        return void this.delimiters.push(delimiterAt(text, start, end, { start: 0, end: text.length }));
      case '~': {
        const run = delimiterAt(text, start, end, { start: 0, end: text.length });
        // A single tilde pairs only with another single one.
        if (token === '~') this.delimiters.push({ ...run, mark: 'one ~' });
        for (let pair = start + (token.length % 2); pair < end; pair += 2)
          this.delimiters.push({ ...run, start: pair, end: pair + 2 });
        return undefined;
      }
      case ':': {
        if (token === ':') return endOfPlainName(text, end);
        const last = end + withoutFinalMarks(text.slice(end, endOfUrl(text, end))).length;
        this.literals.push({ start, end: last });
        return last;
      }
      default:
        return undefined;
    }
  }

  private readAngle(start: number): number | undefined {
    const { text } = this;
    const autolink = matchAt(AUTOLINK, text, start)?.[0];
    const tag = autolink ? undefined : tagAt(text, start);
    const end = autolink ? start + autolink.length : (tag?.end ?? commentEnd(text, this.finder, start));
    if (end === undefined) return undefined;
    this.marks.push({ start, end });
    if (tag) this.tags.push(tag);
    if (autolink) {
      this.literals.push({ start: start + 1, end: end - 1 });
      this.destinations.push({ start: start + 1, end: end - 1, isImage: false });
    }
    return end;
  }

  private closeBracket(at: number): number | undefined {
    const { text } = this;
    const bracket = this.brackets.pop();
    if (!bracket) return undefined;
    const { start, isImage } = bracket;
    const labelStart = start + (isImage ? 2 : 1);
    const tail = isImage || start > this.lastLink ? tailAt(text, at + 1) : undefined;
    // Treat `![a][b]` as an image even if `b` is undefined, since nobody means it as text.
    const second = !tail && isImage ? matchAt(LABEL, text, at + 1)?.[0] : undefined;
    if (!tail && second === undefined) {
      if (at - labelStart <= MAX_LABEL) this.labels.push({ start: labelStart, end: at });
      return undefined;
    }
    const end = tail?.end ?? at + 1 + second!.length;
    this.pair(bracket.delimiters);
    if (isImage) {
      // An image's description becomes an attribute, in which nothing is a link.
      for (const found of [this.destinations, this.tags, this.literals, this.labels])
        while (found.length > 0 && found[found.length - 1].start > start) found.pop();
      this.marks.push({ start, end });
    } else {
      this.marks.push({ start, end: labelStart }, { start: at, end });
      this.lastLink = start;
    }
    if (tail) this.destinations.push({ start: tail.destination.start, end: tail.destination.end, isImage });
    else this.labels.push(second === '[]' ? { start: labelStart, end: at } : { start: at + 2, end: end - 1 });
    return end;
  }

  private pair(first: number): void {
    pairDelimiters(this.delimiters.splice(first), (span) => this.marks.push(span));
  }

  private outside(spans: Span[]): Span[] {
    const gaps: Span[] = [];
    let position = 0;
    for (const { start, end } of [...spans.sort((a, b) => a.start - b.start), { start: this.text.length, end: 0 }]) {
      if (start > position) gaps.push({ start: position, end: start });
      position = Math.max(position, end);
    }
    return gaps;
  }

  private inside(stretches: Span[]): Span[] {
    return stretches.length === 0 ? [] : this.outside([...this.marks, ...this.literals, ...this.outside(stretches)]);
  }
}

export function readInline(text: string): Inline {
  return new InlineReader(text).read();
}

/** The words that inline Markdown shows, as for a heading's anchor. */
export function shownText(text: string): string {
  if (!/[\\`<[*_~&]/.test(text)) return text;
  // Of `[text][label]` the label is not shown.
  const source = text.replace(/(?<=\])\[[^[\]]*\]/g, '');
  const { runs, literals } = readInline(source);
  const pieces = [
    ...runs.map(({ start, end }) => ({ start, shown: unescapeMarkdown(source.slice(start, end)) })),
    ...literals.map(({ start, end }) => ({ start, shown: source.slice(start, end) })),
  ];
  return pieces
    .sort((a, b) => a.start - b.start)
    .map(({ shown }) => shown)
    .join('');
}
