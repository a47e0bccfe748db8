import { afterLineEnd, Finder, lineEnd } from '../characters';
import { openCommentIn } from './code-spans';
import { isPreClosed } from './html';
import { type LineKind, LineKinds } from './line-kinds';

/** A cursor over the lines of Markdown. A comment that runs over several lines goes with the line that opens it. */
export class ProseLines {
  start = 0;
  /** The end of the line itself, without its line end. */
  end = 0;
  /** Where the next line starts. */
  next: number;
  line = '';
  kind: LineKind = 'blank';
  /** Whether the line holds nothing but comments. */
  onlyComments = false;
  /** Whether a `<!--` was taken for text because nothing after it closes it. */
  sawUnclosedComment = false;
  /** Whether a `<pre>` was never closed. */
  sawUnclosedPre = false;
  readonly kinds = new LineKinds(() => this.closesPre());

  constructor(
    private readonly text: string,
    private readonly finder: Finder,
    from: number,
  ) {
    this.next = from;
  }

  advance(): boolean {
    const { text } = this;
    this.start = this.next;
    if (this.start >= text.length) return false;
    this.end = lineEnd(text, this.start);
    this.next = afterLineEnd(text, this.end);
    this.line = text.slice(this.start, this.end);
    this.kind = this.kinds.next(this.line);
    this.onlyComments = false;
    return true;
  }

  private closesPre(): boolean {
    const closes = isPreClosed(this.finder, this.end);
    this.sawUnclosedPre ||= !closes;
    return closes;
  }

  /** Moves `next` past any comment that this line of text opens. */
  passComments(): void {
    const { text } = this;
    if (this.kind !== 'text' || !this.line.includes('<!--')) return;
    let from = this.start;
    let end = this.end;
    for (let open = openCommentIn(this.line); open >= 0; open = openCommentIn(text.slice(from, end))) {
      const close = this.finder.next('-->', from + open + 2);
      if (close === Infinity) {
        this.sawUnclosedComment = true;
        break;
      }
      from = close + 3;
      end = lineEnd(text, from);
    }
    this.next = afterLineEnd(text, end);
    this.onlyComments = holdsOnlyComments(text.slice(this.start, end));
  }

  /** Continues at the offset, with no block open. */
  jumpTo(offset: number): void {
    this.next = offset;
    this.kinds.reset();
  }
}

/** Whether the line that starts at `line` is code or part of a comment. `from` is the start of a block above it. */
export function isInCode(text: string, from: number, line: number): boolean {
  // An empty last line is not read as one, but may lie in a fence that is still open.
  const whole = line < text.length ? text : `${text}\n`;
  const lines = new ProseLines(whole, new Finder(whole), from);
  while (lines.next <= line && lines.advance()) lines.passComments();
  return lines.start < line ? lines.next > line : lines.kind === 'code';
}

export function holdsOnlyComments(text: string): boolean {
  let rest = text.trimStart();
  while (rest.startsWith('<!--')) {
    const close = rest.indexOf('-->', 2);
    if (close < 0) return false;
    rest = rest.slice(close + 3).trimStart();
  }
  return rest === '';
}

const FRONT_MATTER_END = /[\r\n](?:---|\.\.\.)[ \t]*(?:[\r\n]|$)/g;

/** Where the text after any front matter starts. */
export function afterFrontMatter(text: string, finder: Finder): number {
  if (!/^---[ \t]*[\r\n]/.test(text)) return 0;
  const close = finder.next(FRONT_MATTER_END, 3);
  return close === Infinity ? 0 : afterLineEnd(text, lineEnd(text, close + 1));
}
