import type { Span } from './tree';

/** Counted from 0, in UTF-16 code units, as the Language Server Protocol does. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Converts between offsets and lines. After an edit, only the inserted text is scanned for line ends. */
export class Lines {
  private starts: number[];

  constructor(private text: string) {
    this.starts = lineStarts(text, 0, text.length, [0]);
  }

  get count(): number {
    return this.starts.length;
  }

  /** `text` is the new text, in which `start` to `oldEnd` became `start` to `newEnd`. */
  update(text: string, start: number, oldEnd: number, newEnd: number): void {
    // One character of margin on each side, as an edit can join or split a CRLF.
    const from = Math.max(0, start - 1);
    const [first, next] = [this.lineOf(from) + 1, this.lineOf(oldEnd + 1) + 1];
    const { starts } = this;
    this.text = text;
    const added = lineStarts(text, from, Math.min(text.length, newEnd + 1), []);
    for (let i = next; i < starts.length; i++) starts[i] += newEnd - oldEnd;
    if (added.length === next - first) added.forEach((offset, index) => (starts[first + index] = offset));
    else this.starts = starts.slice(0, first).concat(added, starts.slice(next));
  }

  lineOf(offset: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  positionAt(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, character: offset - this.starts[line] };
  }

  /** The 1-based `line:column` that messages show. */
  placeOf(offset: number): string {
    const { line, character } = this.positionAt(offset);
    return `${line + 1}:${character + 1}`;
  }

  rangeOf(span: Span): Range {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }

  offsetAt({ line, character }: Position): number {
    if (line >= this.starts.length) return this.text.length;
    if (line < 0) return 0;
    const { start, end } = this.spanOfLine(line);
    return Math.min(start + Math.max(0, character), end);
  }

  spanOf(range: Range): Span {
    const [start, end] = [this.offsetAt(range.start), this.offsetAt(range.end)];
    return start <= end ? { start, end } : { start: end, end: start };
  }

  /** Without its line end. */
  spanOfLine(line: number): Span {
    const start = this.starts[line];
    if (line + 1 >= this.starts.length) return { start, end: this.text.length };
    const next = this.starts[line + 1];
    return { start, end: next - (next - 2 >= start && this.text.startsWith('\r\n', next - 2) ? 2 : 1) };
  }
}

function lineStarts(text: string, from: number, to: number, into: number[]): number[] {
  for (let i = from; i < to; i++) {
    const code = text.charCodeAt(i);
    if (code === 10 || (code === 13 && text.charCodeAt(i + 1) !== 10)) into.push(i + 1);
  }
  return into;
}
