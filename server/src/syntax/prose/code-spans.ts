/** Finds where code spans end. Asked from left to right, it takes linear time however many backticks are left open. */
export class CodeSpans {
  /** For each length, the starts of the runs of backticks that have it, last first. */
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

  /** The end of the span that `length` backticks open at `start`, if a run of as many closes it. */
  endOf(start: number, length: number): number | undefined {
    const starts = this.runs.get(length) ?? [];
    while (starts.length > 0 && starts[starts.length - 1] < start + length) starts.pop();
    return starts.length > 0 ? starts[starts.length - 1] + length : undefined;
  }
}

/** Where a comment starts that the line leaves open, or -1. */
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
