import { nameOf } from '../../../files/paths';
import type { Api } from '../../../model/types';
import { FORMATS } from '../../../shared/formats';
import { counted, listOf } from '../../../syntax/problem';
import { ConversionError, type Notes } from '../../outcome';
import * as draft from '../drafting';
import { filesIn, type Importer, type ImportSource, type Named, near, systemNameOf } from '../importer';
import { csvColumnsOf, type CsvLayout, layoutOf, withBackslashes } from './layout';

export interface CsvFile {
  readonly file: Named;
  /** Absent if the file has no row. */
  readonly layout: CsvLayout | undefined;
}

const NO_TABLE = /^\s*(?:<(?:!doctype|html|head|body|\?xml)\b|\[?\s*\{\s*"[^"]*"\s*:)/i;

/** Reads the start of a file, or of each CSV file in a folder. */
export function csvFilesOf({ input, files, readStart }: ImportSource): CsvFile[] {
  const isFolder = files.kindOf(input.path) === 'folder';
  const all = isFolder ? filesIn(files, input.path, FORMATS.csv.extensions!).map((path) => near(input, path)) : [input];
  return all.map((file) => {
    const start = readStart(file);
    if (start.text.includes('\0')) throw new ConversionError(`${file.shown}: this is no text. Save it as CSV first`);
    if (NO_TABLE.test(start.text))
      throw new ConversionError(`${file.shown}: this is HTML, XML or JSON, and no table. Did a download fail?`);
    return { file, layout: layoutOf(start) };
  });
}

/** The remarks say what was guessed, and never quote the file. */
export function apiOfCsv(
  file: Named,
  layout: CsvLayout,
  refname: string,
  header: boolean | undefined,
  notes: Notes,
): Api {
  const { charset = 'UTF-8', separator = /\.tsv$/i.test(file.path) ? '\t' : ',', eol = '\n', quote = '"' } = layout;
  const hasHeader = header ?? layout.firstRow === 'header';
  const guesses = [
    `the separator is "${withBackslashes(separator)}"`,
    `the charset is ${charset}`,
    layout.titleRows > 0 && `the table starts after ${counted(layout.titleRows, 'line')} of title`,
    header === undefined && hasHeader && 'its first row is a header',
    'the types follow from the first rows',
  ];
  notes.addLocated(
    `${file.shown}: guessed that ${listOf(
      guesses.filter((each) => each !== false),
      'and',
    )}`,
  );
  if (header === undefined && !hasHeader)
    notes.addLocated(
      `${file.shown}: its first row looks like data, so the columns are numbered. If that row is a header, say so with --header`,
    );
  const columns = csvColumnsOf(layout, hasHeader);
  const named = layout.cells.filter((cell) => cell !== '');
  if (hasHeader && new Set(named).size < named.length)
    notes.addLocated(`${file.shown}: two columns have the same name, so the later one has got a number`);
  const csv = { separator: withBackslashes(separator), eol: withBackslashes(eol), escape: quote, columns };
  return draft.api(
    refname,
    '',
    [{ kind: 'file', host: 'localhost', path: nameOf(file.path), contentType: 'text/csv', charset, csv }],
    '',
  );
}

export const csv: Importer = {
  read(source, notes) {
    const names = new draft.Names('api');
    const apis = csvFilesOf(source).flatMap(({ file, layout }) => {
      if (!layout) notes.addLocated(`${file.shown}: left out, as it has no row`);
      return layout ? apiOfCsv(file, layout, names.take(nameOf(file.path), 'file'), source.options.header, notes) : [];
    });
    if (apis.length === 0) throw new ConversionError(`${source.input.shown}: it has no row`);
    const name = systemNameOf(source.input) || 'files';
    return { systems: [draft.system(name, `the files of ${name}`, '', apis)] };
  },
};
