import type { Span } from '../tree';

/** A table's row, split at each `|` that has no backslash before it. The outer two are optional. */
export function cellsOf(row: string): Span[] {
  const cells: Span[] = [];
  let start = 0;
  for (let pipe = row.indexOf('|'); pipe >= 0; pipe = row.indexOf('|', pipe + 1)) {
    if (row[pipe - 1] === '\\') continue;
    cells.push({ start, end: pipe });
    start = pipe + 1;
  }
  cells.push({ start, end: row.length });
  const isBlank = (cell: Span | undefined): boolean =>
    cell !== undefined && row.slice(cell.start, cell.end).trim() === '';
  return cells.slice(Number(isBlank(cells[0])), cells.length - Number(isBlank(cells.at(-1))));
}

export function isDelimiterRow(row: string): boolean {
  return (
    /^(?!- )[-|:][-|: ]+$/.test(row) &&
    cellsOf(row).every(({ start, end }) => /^:?-+:?$/.test(row.slice(start, end).trim()))
  );
}
