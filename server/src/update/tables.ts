import * as draft from '../formats/import/drafting';
import type { ImportSource } from '../formats/import/importer';
import { apisOfSchema, sqlSchemaOf } from '../formats/import/sql';
import { fullNameOf, type SqlTable } from '../formats/import/sql/schema';
import { ConversionError, type Notes } from '../formats/outcome';
import { groupBy } from '../model/group-by';
import type { Relation, Synopsis } from '../model/types';
import { plainName, updateColumns } from './columns';
import { asWritten } from './read-back';
import { type Offer, preferring, type Source, type SourceSpec, type Subject } from './source';

/** The name without its schema, and the schema. A name may itself have a dot in it, so the whole is tried first. */
function readingsOf({ viewname }: Relation): { name: string; schema?: string }[] {
  const whole = plainName(viewname);
  const parts = whole.split('.');
  return [{ name: whole }, ...(parts.length > 1 ? [{ name: parts.at(-1)!, schema: parts.at(-2) }] : [])];
}

/** SQL as a source of tables and views. */
export function tablesOf(spec: SourceSpec, input: ImportSource, notes: Notes): Source {
  const schema = sqlSchemaOf(input, notes);
  if (schema.cutShort) throw new ConversionError(`${schema.cutShort}, so it seems to be cut short`);
  const imported = apisOfSchema(schema);
  if (imported.size === 0)
    throw new ConversionError([...schema.remarks, `${spec.input.shown}: it creates no table or view`].join('\n'));
  const doubts = new Set(schema.tables.map(({ doubt }) => doubt));
  for (const remark of schema.remarks) if (!doubts.has(remark)) notes.addLocated(remark);

  const written = asWritten([draft.system('a', '', '', [...imported.values()])], spec)[0].apis;
  const apis = new Map([...imported.keys()].map((table, index) => [table, written[index]]));
  const tables = schema.tables.filter(({ isHidden, doubt }) => !isHidden || doubt);
  const offers = new Map(
    tables.map((table): [SqlTable, Offer] => {
      const api = apis.get(table) ?? draft.api(table.name, '', [], '');
      const columns = ((api.synopsis.at(0) as Relation | undefined)?.columns ?? []).map((column, index) => ({
        ...column,
        isStated: table.columns[index].type !== undefined,
        formerNames: table.columns[index].formerNames,
        origin: table.columns[index].origin,
      }));
      const update = (subject: Subject): void =>
        updateColumns(subject, subject.element, (subject.synopsis as Relation).columns, columns);
      return [table, { api, names: [fullNameOf(table), table.name, api.refname], doubt: table.doubt, update }];
    }),
  );
  const byName = groupBy(tables, ({ name }) => plainName(name));
  const find = (synopsis: Synopsis): Offer[] => {
    const relation = synopsis as Relation;
    const { name, schema: prefix } = readingsOf(relation).find((each) => byName.has(each.name)) ?? { name: '' };
    const isIn = (place: string | undefined, table: SqlTable): boolean =>
      place !== undefined &&
      [table.schema ?? 'public', table.schema ?? 'dbo', table.database].some(
        (each) => plainName(each ?? '') === plainName(place),
      );
    const found = preferring(
      byName.get(name) ?? [],
      (table) => isIn(prefix, table),
      (table) => isIn(relation.database, table),
      // An import writes a table of the default schema without a prefix.
      (table) => prefix === undefined && table.schema === undefined,
      (table) => relation.viewname.endsWith(table.name),
    );
    // `archive.staff` is not `hr.staff`, if the source knows both schemas.
    const isElsewhere =
      prefix !== undefined &&
      !found.some((table) => isIn(prefix, table)) &&
      tables.some((table) => table.schema !== undefined && isIn(prefix, table));
    return isElsewhere ? [] : found.map((table) => offers.get(table)!);
  };
  return {
    spec,
    noun: 'table or view',
    offers: [...apis.keys()].map((table) => offers.get(table)!),
    speaksFor: ({ kind }) => kind === 'dbtable' || kind === 'dbview',
    finder: () => find,
    renamedTo(synopsis) {
      const { name } = readingsOf(synopsis as Relation).at(-1)!;
      const table = tables.find(({ formerNames }) => formerNames.map(plainName).includes(name));
      return table && offers.get(table);
    },
  };
}
