import { matchAt } from '../characters';
import { FENCE, fenceAt } from './fences';
import { HtmlBlock } from './html';
import { cellsOf, isDelimiterRow } from './tables';

/** `underline` turns the paragraph above it into a heading. `text` is everything that is not code. */
export type LineKind = 'blank' | 'code' | 'text' | 'underline';

/** A line's innermost block. `row` is a table row, and `delimiter` is the `|---|` under a table's header. */
export type Leaf = 'none' | 'paragraph' | 'heading' | 'html' | 'delimiter' | 'row' | 'fence';

const QUOTE = 0;
const FOOTNOTE_INDENT = 4;
const FOOTNOTE_MARKER = /\[\^[^ \]]{1,999}\]:/y;
const MAX_CONTAINERS = 32;
const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?= |$)/y;

/** Tabs are expanded only this far. Columns matter only for list and quote markers, which end much earlier. */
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
 * Tracks CommonMark's blocks, and GitHub's tables and footnotes, line by line. It runs at every keystroke, where a full
 * parser would be too slow and give no offsets.
 */
export class LineKinds {
  leaf: Leaf = 'none';
  /** Whether the last line started its leaf. */
  isFirst = false;
  /** The column at which the last line's own text starts, after the marks of its lists and quotes. */
  column = 0;
  /** The marks of the fence that is open. */
  fence = '';
  /** The footnote that the last line was in. `depth` is the number of containers around it. */
  footnote: { readonly marker: string; readonly column: number; readonly depth: number } | undefined = undefined;
  /** The open containers: `QUOTE`, or the indentation width of a list item or footnote. */
  private readonly containers: number[] = [];
  private html: HtmlBlock | undefined = undefined;
  /** The text of the paragraph's last line, which may turn out to be a table's header. */
  private above = '';
  /** Whether the innermost container is a list item that has held nothing yet. */
  private isEmptyItem = false;

  /** `closesPre` says whether a `<pre>` left open by the current line is closed later. */
  constructor(private readonly closesPre: () => boolean) {}

  /** Whether the last line lay in a list item, a quote or a footnote. */
  get nested(): boolean {
    return this.containers.length > 0;
  }

  /** Whether the last line was part of a paragraph. */
  get inParagraph(): boolean {
    return this.leaf === 'paragraph';
  }

  /** Call this after skipping text. */
  reset(): void {
    this.keep(0);
    this.fence = '';
    this.endParagraph();
  }

  endParagraph(): void {
    this.leaf = 'none';
    this.html = undefined;
  }

  private keep(depth: number): void {
    if (this.containers.length > depth) this.containers.length = depth;
    if (this.footnote && this.footnote.depth >= depth) this.footnote = undefined;
  }

  private begin(leaf: Leaf, kind: LineKind, depth: number): LineKind {
    this.keep(depth);
    this.leaf = leaf;
    this.isFirst = true;
    return kind;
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
      } else if (
        first === line.length
          ? !(this.isEmptyItem && matched === containers.length - 1)
          : first - position >= containers[matched]
      ) {
        position = Math.min(line.length, position + containers[matched]);
      } else break;
    }
    const continues = matched === containers.length;
    const first = skipBlanks(line, position);
    this.isFirst = this.isEmptyItem = false;
    this.column = first;
    if (this.fence && continues) {
      const marks = first - position < 4 ? matchAt(FENCE, line, first)?.[0] : undefined;
      if (marks?.startsWith(this.fence) && skipBlanks(line, first + marks.length) === line.length) this.fence = '';
      return 'code';
    }
    this.fence = '';
    if (this.html && continues) {
      const { inPre } = this.html;
      if (this.html.takes(line.slice(first), first - position, this.closesPre)) return inPre ? 'code' : 'text';
    }
    this.html = undefined;

    if (this.inParagraph && continues && first - position < 4 && first < line.length && '=-|:'.includes(line[first])) {
      const rest = line.slice(first);
      if (isDelimiterRow(rest) && this.above.includes('|') && cellsOf(this.above).length === cellsOf(rest).length)
        return this.begin('delimiter', 'text', matched);
      if (/^(?:=+|-+) *$/.test(rest)) return this.begin('none', 'underline', matched);
    }
    return this.open(line, position, matched);
  }

  /** Reads the containers that the line opens, then its leaf. The first `matched` containers stay open. */
  private open(line: string, position: number, matched: number): LineKind {
    const { containers } = this;
    let first: number;
    for (;;) {
      this.column = first = skipBlanks(line, position);
      if (first === line.length) return this.begin('none', 'blank', matched);
      if (first - position >= 4)
        return this.inParagraph ? this.addToParagraph(line) : this.begin('none', 'code', matched);
      // Most lines start with a letter, which marks nothing.
      if (matched >= MAX_CONTAINERS || ((line.charCodeAt(first) | 32) - 97) >>> 0 < 26) break;
      if (isRule(line, first)) return this.begin('none', 'text', matched);
      const mark = line[first];
      const marker = mark === '>' ? mark : matchAt(mark === '[' ? FOOTNOTE_MARKER : LIST_MARKER, line, first)?.[0];
      if (!marker) break;
      const after = first + marker.length;
      const content = skipBlanks(line, after);
      const isItem = mark !== '>' && mark !== '[';
      const mayInterrupt = !isItem || (content < line.length && /^(?:\D|0*1\D)/.test(marker));
      if (this.inParagraph && matched === containers.length && !mayInterrupt) break;
      this.begin('none', 'text', matched);
      const isTight = mark === '>' || content - after > 4 || content === line.length;
      const next = mark === '[' || !isTight ? content : isItem ? after + 1 : Math.min(content, after + 1);
      if (mark === '[') this.footnote ??= { marker, column: first, depth: matched };
      this.isEmptyItem = isItem && content === line.length;
      matched = containers.push(mark === '>' ? QUOTE : isItem ? next - position : FOOTNOTE_INDENT);
      position = Math.min(line.length, next);
    }
    const mark = line[first];
    if ((mark === '`' || mark === '~') && (this.fence = fenceAt(line, first) ?? ''))
      return this.begin('fence', 'code', matched);
    if (mark === '#' && /^#{1,6}(?: |$)/.test(line.slice(first, first + 7)))
      return this.begin('heading', 'text', matched);
    const inTable = (this.leaf === 'row' || this.leaf === 'delimiter') && matched === containers.length;
    if (
      (mark === '<' || (!inTable && line.endsWith('>'))) &&
      (this.html = HtmlBlock.startedBy(line.slice(first), this.inParagraph || inTable, this.closesPre))
    )
      return this.begin('html', 'text', matched);
    if (inTable) return this.begin('row', 'text', matched);
    // Lazy continuation: a paragraph's later lines may omit the list and quote markers.
    if (!this.inParagraph) this.begin('paragraph', 'text', matched);
    return this.addToParagraph(line);
  }

  private addToParagraph(line: string): LineKind {
    this.above = this.column === 0 ? line : line.slice(this.column);
    return 'text';
  }
}

/** Converts a column to an offset in the line. A tab advances to the next multiple of four. */
export function offsetOfColumn(line: string, column: number): number {
  let offset = 0;
  for (let reached = 0; reached < column && offset < line.length; offset++)
    reached += line[offset] === '\t' ? 4 - (reached % 4) : 1;
  return offset;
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
