import { matchAt } from '../characters';

/** `underline` turns the paragraph above it into a heading. `text` is everything that is not code. */
export type LineKind = 'blank' | 'code' | 'text' | 'underline';

const QUOTE = 0;
const MAX_CONTAINERS = 32;
const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?= |$)/y;
const FENCE = /`{3,}|~{3,}/y;

/** Columns matter only among a line's markers, which end long before this. */
const MARKERS_END = 512;

function expandTabs(line: string): string {
  if (!line.includes('\t')) return line;
  let added = 0;
  const start = line.slice(0, MARKERS_END).replace(/\t/g, (_, index: number) => {
    const width = 4 - ((index + added) % 4);
    added += width - 1;
    return ' '.repeat(width);
  });
  return start + line.slice(MARKERS_END).trimEnd();
}

function skipBlanks(line: string, offset: number): number {
  while (offset < line.length && line.charCodeAt(offset) === 32) offset++;
  return offset;
}

/**
 * As much of CommonMark's block structure as it takes to tell code from prose, a line at a time: fences and indented
 * code, also inside lists and quotes. It runs at every keystroke, where a whole Markdown parser would be too slow.
 */
export class LineKinds {
  /** A quote, or a list item by the width of its indentation. */
  private readonly containers: number[] = [];
  private fence = '';
  private paragraph = false;

  /** Whether the last line lay in a list item or a quote. */
  get nested(): boolean {
    return this.containers.length > 0;
  }

  /** Whether the last line was part of a paragraph. */
  get inParagraph(): boolean {
    return this.paragraph;
  }

  /** For after text that the caller has stepped over. */
  reset(): void {
    this.containers.length = 0;
    this.fence = '';
    this.paragraph = false;
  }

  endParagraph(): void {
    this.paragraph = false;
  }

  next(source: string): LineKind {
    const line = expandTabs(source);
    const { containers } = this;
    let position = 0;
    let matched = 0;
    for (; matched < containers.length; matched++) {
      const first = skipBlanks(line, position);
      if (containers[matched] === QUOTE) {
        if (first - position > 3 || line[first] !== '>') break;
        position = first + (line[first + 1] === ' ' ? 2 : 1);
      } else if (first === line.length || first - position >= containers[matched]) {
        position = Math.min(line.length, position + containers[matched]);
      } else break;
    }
    const continues = matched === containers.length;
    let first = skipBlanks(line, position);
    if (this.fence && continues) {
      const marks = first - position < 4 ? matchAt(FENCE, line, first)?.[0] : undefined;
      if (marks?.startsWith(this.fence) && skipBlanks(line, first + marks.length) === line.length) this.fence = '';
      return 'code';
    }
    this.fence = '';
    const leave = (kind: LineKind): LineKind => {
      containers.length = matched;
      this.paragraph = false;
      return kind;
    };

    if (this.paragraph && continues && first - position < 4 && /^(?:=+|-+) *$/.test(line.slice(first))) {
      return leave('underline');
    }
    for (; ; first = skipBlanks(line, position)) {
      if (first === line.length) return leave('blank');
      if (first - position >= 4) return this.paragraph ? 'text' : leave('code');
      if (matched >= MAX_CONTAINERS) break;
      if (isRule(line, first)) return leave('text');
      const marker = line[first] === '>' ? '>' : matchAt(LIST_MARKER, line, first)?.[0];
      if (!marker) break;
      const after = first + marker.length;
      const content = skipBlanks(line, after);
      const mayInterrupt = marker === '>' || (content < line.length && /^(?:\D|1\D)/.test(marker));
      if (this.paragraph && matched === containers.length && !mayInterrupt) break;
      const next =
        marker === '>'
          ? Math.min(content, after + 1)
          : content - after > 4 || content === line.length
            ? after + 1
            : content;
      leave('text');
      matched = containers.push(marker === '>' ? QUOTE : next - position);
      position = Math.min(line.length, next);
    }
    const marks = matchAt(FENCE, line, first)?.[0];
    if (marks && (marks[0] === '~' || !line.includes('`', first + marks.length))) {
      this.fence = marks;
      return leave('code');
    }
    if (line[first] === '#' && /^#{1,6}(?: |$)/.test(line.slice(first, first + 7))) return leave('text');
    // A paragraph goes on lazily, without the markers of its containers.
    if (!this.paragraph) containers.length = matched;
    this.paragraph = true;
    return 'text';
  }
}

function isRule(line: string, first: number): boolean {
  const mark = line[first];
  if (mark !== '-' && mark !== '*' && mark !== '_') return false;
  let marks = 0;
  for (let i = first; i < line.length; i++) {
    if (line[i] === mark) marks++;
    else if (line[i] !== ' ') return false;
  }
  return marks >= 3;
}
