import { groupBy } from '../../../model/group-by';
import { collapse } from '../../../model/text';
import type { Api, Column } from '../../../model/types';
import { FORMATS } from '../../../shared/formats';
import { counted } from '../../../syntax/problem';
import { ConversionError, type Notes } from '../../outcome';
import * as draft from '../drafting';
import { filesIn, type Importer, type ImportSource, near, systemNameOf } from '../importer';
import { asItRuns, inOrder } from './migrations';
import { readSql, type SqlSchema } from './reader';
import { fullNameOf, type SqlTable } from './schema';

/** Reads a file, or a folder of migrations. */
export function sqlSchemaOf(source: ImportSource, notes: Notes): SqlSchema {
  const { input, files, read } = source;
  if (files.kindOf(input.path) !== 'folder') return readSql([{ name: input.shown, text: asItRuns(source.text) }]);
  const all = filesIn(files, input.path, FORMATS.sql.extensions!);
  const run = inOrder(all).map((path) => near(input, path));
  if (run.length < all.length) notes.add(`left out ${counted(all.length - run.length, 'undo script')}`);
  return readSql(run.map((file) => ({ name: file.shown, text: asItRuns(read(file)) })));
}

/** Two columns of one name, as `SELECT *` over a join can give, are numbered as SQLite does it. */
export function sqlColumnsOf({ columns }: SqlTable): Column[] {
  const counts = new Map<string, number>();
  return columns.map(({ name, type = 'string', comment = '' }, index) => {
    const plain = collapse(name) || `column${index + 1}`;
    const count = counts.get(plain) ?? 0;
    counts.set(plain, count + 1);
    return { name: count > 0 ? `${plain}:${count}` : plain, type, text: collapse(comment) };
  });
}

/** An API for each table and view. It gets its schema in its name only if another schema has the same name. */
export function apisOfSchema({ tables }: SqlSchema): Map<SqlTable, Api> {
  const shown = tables.filter(({ isHidden }) => !isHidden);
  const byName = groupBy(shown, ({ name }) => name.toLowerCase());
  const names = new draft.Names('api');
  return new Map(
    shown.map((table) => {
      const { kind, name, database, comment = '' } = table;
      const refname = names.take(byName.get(name.toLowerCase())!.length > 1 ? fullNameOf(table) : name, 'table');
      const { abstract, isAll } = draft.firstSentence(comment);
      const synopsis = { kind, database, viewname: fullNameOf(table), columns: sqlColumnsOf(table) };
      return [table, draft.api(refname, abstract, [synopsis], isAll ? '' : draft.plainText(comment))];
    }),
  );
}

export const sql: Importer = {
  isUpdated: true,
  read(source, notes) {
    const schema = sqlSchemaOf(source, notes);
    const remarks = [...schema.remarks, ...(schema.cutShort ? [schema.cutShort] : [])];
    const apis = [...apisOfSchema(schema).values()];
    if (apis.length === 0)
      throw new ConversionError([...remarks, `${source.input.shown}: it creates no table or view`].join('\n'));
    for (const remark of remarks) notes.addLocated(remark);
    const name = systemNameOf(source.input) || 'database';
    return { systems: [draft.system(name, `the tables and views of ${name}`, '', apis)] };
  },
};
