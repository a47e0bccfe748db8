import { nameOf } from '../files/paths';
import { apiOfCsv, csvFilesOf } from '../formats/import/csv';
import { csvColumnsOf, type CsvLayout, withBackslashes } from '../formats/import/csv/layout';
import * as draft from '../formats/import/drafting';
import type { ImportSource } from '../formats/import/importer';
import { ConversionError, Notes } from '../formats/outcome';
import { parent } from '../formats/xml-lines';
import { parseReference, validName } from '../model/names';
import type { Column, DataFile } from '../model/types';
import { type Listed, plainName, updateColumns } from './columns';
import { type Offer, preferring, type Source, type SourceSpec, type Subject } from './source';

const SPELLINGS: Readonly<Record<string, string>> = { tab: '\\t', crlf: '\\r\\n', lf: '\\n', cr: '\\r' };
const isUnicode = (charset: string): boolean => /^utf/i.test(charset);

/** Any single-byte charset reads as Windows-1252, so that is only a guess. Plain ASCII fits all but UTF-16. */
function charsetFor(written: string, { charset }: CsvLayout): string {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]|bom$/g, '');
  if (charset === undefined) return /^utf-?16/i.test(written) ? 'UTF-8' : written;
  const agrees = isUnicode(charset) ? plain(charset).startsWith(plain(written)) : !isUnicode(written);
  return agrees ? written : charset;
}

/** The columns to bring the document to, or undefined if it is not known whether the first row may be used. */
function columnsFor(current: readonly Column[], layout: CsvLayout, header: boolean | undefined): Listed[] | undefined {
  const known = new Set(current.map(({ name }) => plainName(name)));
  const shared = layout.cells.filter((cell) => known.has(plainName(cell))).length;
  const isHeader = layout.firstRow === 'header';
  const hasHeader =
    header ??
    (current.length === 0
      ? isHeader
      : shared > 0 && (isHeader || shared * 2 >= Math.min(known.size, layout.cells.length)));
  const columns = csvColumnsOf(layout, hasHeader);
  if (hasHeader) return columns;
  if (header === undefined && current.length > 0 && (isHeader || shared > 0)) return undefined;
  // Numbered columns match by position, and rename nothing.
  return columns.map((column, index) => ({
    ...column,
    name: current.at(index)?.name ?? (known.has(column.name) ? `${column.name}-2` : column.name),
  }));
}

function updateFile(subject: Subject<DataFile>, layout: CsvLayout, { header, input }: SourceSpec): void {
  const { editor, element, synopsis } = subject;
  const { csv, charset } = synopsis;
  const holder = element.child('csv-file');
  if (!csv || !holder) return editor.add(editor.insertion(element, [parent('csv-file', {}, [])]));
  const columns = columnsFor(csv.columns, layout, header);
  if (!columns)
    return subject.tell(
      'todo',
      `The first row of ${input.shown} has few or none of the columns' names, so it is not used. Say whether it is a header: with --header or --no-header, or with "header" in "sources".`,
    );
  if (charsetFor(charset, layout) !== charset) editor.setAttributes(element, { charset: charsetFor(charset, layout) });
  const stated = { separator: layout.separator, eol: layout.eol, escape: layout.quote };
  const differing = Object.entries(stated).filter(([name, value]) => {
    const written = csv[name as keyof typeof stated];
    return (
      value !== undefined && withBackslashes(value) !== (SPELLINGS[written.toLowerCase()] ?? withBackslashes(written))
    );
  });
  editor.setAttributes(holder, Object.fromEntries(differing.map(([name, value]) => [name, withBackslashes(value!)])));
  updateColumns(subject, holder, csv.columns, columns);
}

/** A CSV file, or a folder of them, as a source. */
export function filesOf(spec: SourceSpec, input: ImportSource): Source {
  const files = csvFilesOf(input);
  if (!files.some(({ layout }) => layout)) throw new ConversionError(`${spec.input.shown}: it has no row`);
  const offers = files.map(({ file, layout }): Offer => {
    const name = nameOf(file.path);
    if (!layout)
      return {
        api: draft.api(name, '', [], ''),
        names: [name],
        doubt: `${file.shown}: it has no row`,
        update: () => undefined,
      };
    return {
      api: apiOfCsv(file, layout, validName('api', name), spec.header, new Notes()),
      names: [name, validName('api', name)],
      update: (subject) => updateFile(subject as Subject<DataFile>, layout, { ...spec, input: file }),
    };
  });
  const isForOneApi = parseReference(spec.ref).api !== undefined && offers.length === 1;
  return {
    spec,
    noun: 'file',
    offers,
    speaksFor: (synopsis) =>
      synopsis.kind === 'file' &&
      (synopsis.csv !== undefined ||
        (!synopsis.xml && synopsis.content === undefined && (isForOneApi || /\.[ct]sv$/i.test(synopsis.path)))),
    finder: (all) => (synopsis) => {
      const name = (synopsis as DataFile).path.split(/[/\\]/).at(-1)!;
      // A feed's own name often has a date in it, or differs from that of the copy at hand.
      if (isForOneApi && all.length === 1) return offers;
      return preferring(
        offers.filter(({ names }) => plainName(names[0]) === plainName(name)),
        ({ names }) => names[0] === name,
      );
    },
  };
}
