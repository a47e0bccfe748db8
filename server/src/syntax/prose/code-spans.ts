/** For each run of backticks that a later run of the same length could close: its start, and that run's end. */
export function codeSpanEnds(text: string): Map<number, number> {
  const ends = new Map<number, number>();
  const lastOfLength = new Map<number, number>();
  for (let start = text.indexOf('`'); start >= 0;) {
    let end = start + 1;
    while (text[end] === '`') end++;
    const opener = lastOfLength.get(end - start);
    if (opener !== undefined) ends.set(opener, end);
    lastOfLength.set(end - start, start);
    start = text.indexOf('`', end);
  }
  return ends;
}

/** Where a comment starts that the line leaves open, or -1. */
export function openCommentIn(line: string): number {
  if (!line.includes('<!--')) return -1;
  const spans = codeSpanEnds(line);
  const token = /\\.|`+|<!--/g;
  for (let match = token.exec(line); match; match = token.exec(line)) {
    if (match[0] === '<!--') {
      const close = line.indexOf('-->', match.index + 2);
      if (close < 0) return match.index;
      token.lastIndex = close + 3;
    } else token.lastIndex = spans.get(match.index) ?? token.lastIndex;
  }
  return -1;
}
