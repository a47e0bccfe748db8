import Papa from 'papaparse';
import type { Decoded } from '../../../files/encoding';
import { groupBy } from '../../../model/group-by';
import { collapse } from '../../../model/text';
import type { Column } from '../../../model/types';
import { freeName } from '../../../rules/rule';
import { replaceForbidden } from '../../../syntax/characters';
import { contradicts, isData, looksLikeHeader, type Row, titleRowsIn, typeOfValues } from './header';

/** What the start of a CSV file shows. What it does not show is absent: a file of one column has no separator. */
export interface CsvLayout {
  /** Absent if the text is all ASCII. */
  readonly charset?: string;
  readonly separator?: string;
  readonly eol?: string;
  readonly quote?: string;
  readonly titleRows: number;
  /** The first row's cells. They may be people's data, unless `firstRow` is `header`. */
  readonly cells: Row;
  /** `unsure` is a row of words that looks like those below it. */
  readonly firstRow: 'header' | 'data' | 'unsure';
  /** For each column, the general type of its values. */
  typesOf(hasHeader: boolean): string[];
  /** Whether the values of a column show that it is not of this type. */
  contradicts(index: number, type: string, hasHeader: boolean): boolean;
}

/** In a tie the first wins, as a comma is often a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const MAX_ROWS = 200;
const MAX_TITLE_ROWS = 5;
const EMPTY_LINE = /\n[\t ;|,]*\r?\n/;
const CHARSETS: Readonly<Record<string, string>> = { 'utf-8': 'UTF-8', 'utf-16le': 'UTF-16LE', 'utf-16be': 'UTF-16BE' };

function parse(
  text: string,
  delimiter: string,
  quoteChar: string,
): { rows: Row[]; eol: string; width: number; share: number } {
  const { data, meta } = Papa.parse<string[]>(text, {
    delimiter,
    quoteChar,
    escapeChar: quoteChar,
    preview: MAX_ROWS,
    skipEmptyLines: 'greedy',
  });
  const [width = 0, same = []] =
    [...groupBy(data, ({ length }) => length)].sort((a, b) => b[1].length - a[1].length || b[0] - a[0]).at(0) ?? [];
  return {
    rows: data.map((row) => row.map((cell) => collapse(cell))),
    eol: meta.linebreak,
    width,
    share: same.length / data.length,
  };
}

/** Returns undefined for a file with no row. */
export function layoutOf({ text: whole, encoding }: Pick<Decoded, 'text' | 'encoding'>): CsvLayout | undefined {
  // Excel's own way to name the separator.
  const [line = '', stated] = /^"?sep=(.)"?[ \t]*(?:\r\n?|\n)/i.exec(whole) ?? [];
  const text = whole.slice(line.length);
  const wraps = (mark: string): boolean =>
    new RegExp(`(?:^|[\\t;|,])${mark}[^${mark}]*${mark}(?:$|[\\t;|,])`, 'm').test(text);
  const quote = ['"', "'"].find(wraps);
  const tried = (stated ? [stated] : SEPARATORS).map((separator) => ({
    separator,
    ...parse(text, separator, quote ?? '"'),
  }));
  const best = tried
    .filter(({ width }) => width > 1)
    .sort((a, b) => b.share - a.share || Number(b.separator !== ',') - Number(a.separator !== ',') || b.width - a.width)
    .at(0);
  const { rows, eol, width } = best ?? tried[0];
  if (rows.length === 0) return undefined;

  // A title may be as wide as the table. Then an empty line and a header follow it.
  const top = parse(text.split(EMPTY_LINE, 1)[0], (best ?? tried[0]).separator, quote ?? '"').rows.length;
  const isHeaderAt = (index: number): boolean => looksLikeHeader(rows[index], rows.slice(index + 1));
  const hasWideTitle = top <= MAX_TITLE_ROWS && top < rows.length - 1 && !isHeaderAt(0) && isHeaderAt(top);
  const titleRows = Math.max(titleRowsIn(rows, width), hasWideTitle ? top : 0);
  const [first, ...below] = rows.slice(titleRows);
  // A separator at the end of each line makes no column.
  let count = Math.max(first.length, width);
  while (count > 1 && [first, ...below].every((row) => !row[count - 1])) count--;
  const cells = Array.from({ length: count }, (_, index) => first[index] ?? '');
  const valuesOf = (index: number, hasHeader: boolean): Row =>
    (hasHeader ? below : [first, ...below]).map((row) => row[index] ?? '');
  const isAscii = encoding.name === 'utf-8' && !encoding.bom && !/[^\0-\x7f]/.test(text);
  return {
    charset: isAscii ? undefined : (CHARSETS[encoding.name] ?? encoding.name),
    separator: stated ?? best?.separator,
    eol: /[\r\n]/.test(text) ? eol : undefined,
    quote,
    titleRows,
    cells,
    firstRow: looksLikeHeader(cells, below) ? 'header' : isData(cells, below) ? 'data' : 'unsure',
    typesOf: (hasHeader) => cells.map((_, index) => typeOfValues(valuesOf(index, hasHeader))),
    contradicts: (index, type, hasHeader) => contradicts(valuesOf(index, hasHeader), type),
  };
}

/** The columns are named by the first row's cells if that is a header, and else by numbers. */
export function csvColumnsOf(layout: CsvLayout, hasHeader: boolean): Column[] {
  const names = new Set<string>();
  for (const [index, cell] of layout.cells.entries()) {
    const name = (hasHeader && replaceForbidden(cell.normalize(), () => '')) || `column${index + 1}`;
    names.add(names.has(name) ? freeName(name, (each) => names.has(each)) : name);
  }
  const types = layout.typesOf(hasHeader);
  return [...names].map((name, index) => ({ name, type: types[index], text: '' }));
}

/** A separator or a line end as the format writes it, with backslashes. */
export function withBackslashes(marks: string): string {
  return marks.replace(/[\t\r\n]/g, (mark) => JSON.stringify(mark).slice(1, -1));
}
