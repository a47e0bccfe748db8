import { shown } from '../changes/difference';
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

/** Whether the first row names the columns. It is undefined if that is not known. */
function hasHeaderFor(current: readonly Column[], layout: CsvLayout): boolean | undefined {
  const isHeader = layout.firstRow === 'header';
  if (current.length === 0) return isHeader;
  const known = new Set(current.map(({ name }) => plainName(name)));
  const shared = layout.cells.filter((cell) => known.has(plainName(cell))).length;
  if (shared > 0 && (isHeader || shared * 2 >= Math.min(known.size, layout.cells.length))) return true;
  return isHeader || shared > 0 ? undefined : false;
}

/** Numbered columns match by position, and rename nothing. */
function byPosition(current: readonly Column[], numbered: readonly Column[]): Listed[] {
  const known = new Set(current.map(({ name }) => plainName(name)));
  return numbered.map((column, index) => ({
    ...column,
    name: current.at(index)?.name ?? (known.has(column.name) ? `${column.name}-2` : column.name),
  }));
}

/** The columns to bring the document to. If the file cannot be trusted with them, it says why and gives none. */
function columnsFor(
  { tell }: Subject,
  current: readonly Column[],
  layout: CsvLayout,
  { header, input }: SourceSpec,
): Listed[] | void {
  const hasHeader = header ?? hasHeaderFor(current, layout);
  if (hasHeader === undefined)
    return tell(
      'todo',
      `The first row of ${input.shown} has few or none of the columns' names, so it is not used. Say whether it is a header: with --header or --no-header, or with "header" in "sources".`,
    );
  const read = csvColumnsOf(layout, hasHeader);
  const columns = hasHeader ? read : byPosition(current, read);
  const indexOf = ({ name }: Column): number => columns.findIndex((each) => plainName(each.name) === plainName(name));
  const isShort = layout.eol === undefined || (!hasHeader && layout.separator === undefined);
  if (isShort && current.some((column) => indexOf(column) < 0))
    return tell('error', `It is not updated. ${input.shown} has no whole row, so it seems to be cut short.`);
  const misfit = current.find((column) => layout.contradicts(indexOf(column), column.type, hasHeader));
  if (!misfit) return columns;
  const words = `In ${input.shown}, no value of the column ${shown(misfit.name)} fits its type, ${misfit.type}.`;
  if (!hasHeader && columns.length !== current.length)
    return tell('todo', `${words} The columns seem to have shifted, and no header says how. Correct them by hand.`);
  tell('todo', `${words} Correct the type.`);
  return columns;
}

function updateFile(subject: Subject<DataFile>, layout: CsvLayout, spec: SourceSpec): void {
  const { editor, element, synopsis } = subject;
  const { csv, charset } = synopsis;
  const holder = element.child('csv-file');
  if (!csv || !holder) return editor.add(editor.insertion(element, [parent('csv-file', {}, [])]));
  const columns = columnsFor(subject, csv.columns, layout, spec);
  if (!columns) return;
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
    const notes = new Notes();
    return {
      api: apiOfCsv(file, layout, validName('api', name), spec.header, notes),
      guesses: notes.lines,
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
