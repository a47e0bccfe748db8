/** Finds where code spans end. Calls from left to right take linear time, even with many unclosed backticks. */
export class CodeSpans {
  /** Maps a length to the starts of the backtick runs of that length, last first. */
  private readonly runs = new Map<number, number[]>();

  constructor(text: string) {
    for (let end = text.lastIndexOf('`') + 1; end > 0;) {
      let start = end - 1;
      while (text[start - 1] === '`') start--;
      if (this.runs.has(end - start)) this.runs.get(end - start)!.push(start);
      else this.runs.set(end - start, [start]);
      end = start === 0 ? 0 : text.lastIndexOf('`', start - 1) + 1;
    }
  }

  /** The end of the code span that `length` backticks open at `start`, if it is closed. */
  endOf(start: number, length: number): number | undefined {
    const starts = this.runs.get(length) ?? [];
    while (starts.length > 0 && starts[starts.length - 1] < start + length) starts.pop();
    return starts.length > 0 ? starts[starts.length - 1] + length : undefined;
  }
}

/** The start of a comment that is still open at the end of the line, or -1. */
export function openCommentIn(line: string): number {
  if (!line.includes('<!--')) return -1;
  const spans = new CodeSpans(line);
  const token = /\\.|`+|<!--/g;
  for (let match = token.exec(line); match; match = token.exec(line)) {
    if (match[0] === '<!--') {
      const close = line.indexOf('-->', match.index + 2);
      if (close < 0) return match.index;
      token.lastIndex = close + 3;
    } else if (match[0][0] === '`') token.lastIndex = spans.endOf(match.index, match[0].length) ?? token.lastIndex;
  }
  return -1;
}
