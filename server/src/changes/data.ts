import type { Column, DataFile, Dataflow, Relation } from '../model/types';
import type { ChangeLevel } from '../shared/change-codes';
import { nfc } from '../syntax/characters';
import { fromTo, normalType, type Note, pairUp, shown } from './difference';
import { compareSamples } from './fields/samples';

export function placeOf(synopsis: DataFile | Relation): string {
  if (synopsis.kind === 'file') return nfc(`${synopsis.host.toLowerCase()}:${synopsis.path.replace(/^(?:\.\/)+/, '')}`);
  return nfc(synopsis.database ? `${synopsis.database}.${synopsis.viewname}` : synopsis.viewname);
}

function normalCharset(label: string = ''): string {
  const plain = label.toLowerCase().replace(/[-_\s]/g, '');
  return plain === 'latin1' ? 'iso88591' : plain.replace(/^cp(?=125)/, 'windows');
}

export function compareFiles(before: DataFile, after: DataFile, dataflow: Dataflow, note: Note): void {
  if (placeOf(before) !== placeOf(after))
    note('address-changed', 'breaking', undefined, `The file ${fromTo(placeOf(before), placeOf(after))}.`, {
      attribute: before.path === after.path ? 'host' : 'path',
    });
  const layout = (
    name: string,
    tag: string | undefined,
    was: string | undefined,
    is: string | undefined,
    normal = (value?: string): string | undefined => value,
  ): void => {
    if (normal(was) !== normal(is))
      note('layout-changed', 'breaking', name, `The file's ${name} ${fromTo(was, is)}.`, {
        child: tag === undefined ? undefined : [tag],
        attribute: name,
      });
  };
  layout('content-type', undefined, before.contentType, after.contentType, normalType);
  layout('charset', undefined, before.charset, after.charset, normalCharset);
  layout('schema', 'xml-file', before.xml?.schema, after.xml?.schema);
  if (before.csv && after.csv)
    for (const name of ['separator', 'eol', 'escape'] as const)
      layout(name, 'csv-file', before.csv[name], after.csv[name]);
  // If the old state described no columns, adding them only documents the file, and is no change.
  if (before.csv)
    compareColumns(before.csv.columns, after.csv?.columns ?? [], note, 'breaking', (isLast) =>
      isLast && dataflow === 'pull' ? 'risky' : 'breaking',
    );
  if (before.csv ? !after.csv && before.csv.columns.length === 0 : after.csv) note.notCompared('<csv-file>');
  const [was, is] = [before, after].map(({ content, contentType }) => ({ content, type: contentType }));
  compareSamples(was, is, { where: 'the file', isWritten: dataflow !== 'pull' }, note);
}

export function compareRelations(before: Relation, after: Relation, dataflow: Dataflow, note: Note): void {
  if (placeOf(before) !== placeOf(after)) {
    const message = `The ${after.kind.slice(2)} ${fromTo(placeOf(before), placeOf(after))}.`;
    note('address-changed', 'breaking', undefined, message, {
      attribute: before.viewname === after.viewname ? 'database' : 'viewname',
    });
  }
  if (before.kind !== after.kind) note.notCompared('kind (table or view)');
  compareColumns(before.columns, after.columns, note, 'risky', () => (dataflow === 'pull' ? 'safe' : 'risky'));
}

function compareColumns(
  before: readonly Column[],
  after: readonly Column[],
  note: Note,
  ofMoved: ChangeLevel,
  ofAdded: (isLast: boolean) => ChangeLevel,
): void {
  const { pairs, removed, added } = pairUp(before, after, ({ name }) => nfc(name));
  const numbers = new Map([before, after].flatMap((columns) => columns.map((column, index) => [column, index + 1])));
  const inOrder = longestIncreasingSubsequence(pairs.map(([was]) => numbers.get(was)!));
  for (const { name } of removed)
    note('column-removed', 'breaking', name, `The column ${shown(name)} is removed.`, { child: ['csv-file'] });
  for (const [was, is] of pairs) {
    const { name } = is;
    if (was.text !== is.text) note.notCompared(`text for the column ${shown(name)}`);
    if (normalType(was.type) !== normalType(is.type))
      note('column-retyped', 'breaking', name, `The type of the column ${shown(name)} ${fromTo(was.type, is.type)}.`, {
        child: ['column', name],
        attribute: 'type',
      });
    if (!inOrder.has(numbers.get(was)!))
      note(
        'column-moved',
        ofMoved,
        name,
        `The column ${shown(name)} has moved: it was number ${numbers.get(was)}, and is number ${numbers.get(is)}.`,
        { child: ['column', name] },
      );
  }
  const lastKept = pairs.length > 0 ? numbers.get(pairs.at(-1)![1])! : 0;
  for (const column of added) {
    const isLast = numbers.get(column)! > lastKept;
    note(
      'column-added',
      ofAdded(isLast),
      column.name,
      `The column ${shown(column.name)} is new, ${isLast ? 'at the end' : `as number ${numbers.get(column)}`}.`,
      { child: ['column', column.name] },
    );
  }
}

/** Finds the columns that kept their order. The rest are the fewest columns whose moves explain the new order. */
function longestIncreasingSubsequence(numbers: readonly number[]): Set<number> {
  /** For each length, the least number that an increasing subsequence of that length ends in. */
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const number of numbers) {
    const length = ends.findLastIndex((end) => end < number) + 1;
    previous.set(number, length > 0 ? ends[length - 1] : undefined);
    ends[length] = number;
  }
  const subsequence = new Set<number>();
  for (let number = ends.at(-1); number !== undefined; number = previous.get(number)) subsequence.add(number);
  return subsequence;
}
