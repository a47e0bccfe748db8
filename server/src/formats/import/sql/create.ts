import { isConstraint, readColumn } from './columns';
import { Cursor, NotUnderstood, splitList } from './cursor';
import { columnNamed, copyOf, type Schema, type SqlColumn, type SqlTable } from './schema';
import { renamed, type Result } from './select';
import type { Token } from './tokens';

/** Gives a table the columns of a query, now or once the tables that it reads are known. */
export type FillFromQuery = (table: SqlTable, query: readonly Token[], shape: (result: Result) => Result) => void;

function existing(schema: Schema, path: readonly Token[]): SqlTable {
  const table = schema.find(path);
  if (!table || table.doubt)
    throw new NotUnderstood(
      `it takes the columns of "${path.at(-1)!.text}", which ${table ? 'are in doubt' : 'the source does not define'}`,
    );
  return table;
}

/** Where the query starts, after the options of a table or a view. */
function queryAfter({ rest }: Cursor): Token[] | undefined {
  const isQuery = (token: Token | undefined): boolean =>
    ['SELECT', 'WITH', 'VALUES', 'TABLE'].includes(token?.key ?? '') ||
    (token?.inner !== undefined && isQuery(token.inner[0]));
  const at = rest.findIndex(({ key }, index) => key === 'SELECT' || (key === 'AS' && isQuery(rest[index + 1])));
  if (at < 0) return undefined;
  const query = rest.slice(rest[at].key === 'AS' ? at + 1 : at);
  // `WITH CHECK OPTION`, `WITH READ ONLY` and `WITH NO DATA` may follow.
  const end = query.findIndex(
    ({ key }, index) =>
      key === 'WITH' &&
      /^(?:CHECK|LOCAL|CASCADED|READ|NO|DATA)$/.test(query[index + 1]?.key) &&
      query[index + 2]?.key !== 'TIME' &&
      index > 0,
  );
  return end < 0 ? query : query.slice(0, end);
}

/** Reads what follows the name in `CREATE VIEW`. */
export function createView(view: SqlTable, cursor: Cursor, fill: FillFromQuery): void {
  const [list, query] = [cursor.group(), queryAfter(cursor)];
  if (!query) throw new NotUnderstood('it has no query');
  fill(view, query, (result) => renamed(result, list));
}

/** Reads what follows the name in `CREATE TABLE`. */
export function createTable(schema: Schema, table: SqlTable, cursor: Cursor, fill: FillFromQuery): void {
  table.columns = [];
  if (cursor.skip('PARTITION OF', 'LIKE')) {
    const isPartition = cursor.peek(-1)!.key === 'OF';
    const model = existing(schema, cursor.path());
    table.columns = model.columns.map((column) => ({
      ...copyOf(column),
      comment: isPartition ? undefined : column.comment,
    }));
    table.parents = isPartition ? [model] : [];
    return;
  }
  const isVirtual = cursor.skip('USING') && cursor.name();
  const list = cursor.peek()?.inner?.[0]?.key === 'SELECT' ? undefined : cursor.group();
  const query = list ? queryAfter(cursor) : (cursor.peek()?.inner ?? queryAfter(cursor));
  if (!list && !query)
    throw new NotUnderstood(cursor.key === '(' ? 'its list of columns is not closed' : 'it has no list of columns');

  const own = splitList(list ?? []).flatMap((item): SqlColumn | SqlColumn[] => {
    if (isVirtual) return item[1]?.key === '=' ? [] : { name: item[0].text, formerNames: [] };
    if (item[0].key === 'LIKE') return existing(schema, new Cursor(item.slice(1)).path()).columns.map(copyOf);
    return isConstraint(item) ? [] : readColumn(item);
  });
  const options = new Cursor(query ? cursor.rest.filter(({ start }) => start < query[0].start) : cursor.rest);
  for (; options.peek();) {
    if (options.skip('INHERITS'))
      table.parents = splitList(options.group() ?? []).map((item) => existing(schema, new Cursor(item).path()));
    else if (options.skip('COMMENT =', 'COMMENT')) table.comment = options.string() ?? table.comment;
    else options.position++;
  }
  // A column that is inherited, and perhaps written again, stands where the parent has it.
  for (const column of [...table.parents.flatMap(({ columns }) => columns.map(copyOf)), ...own]) {
    const earlier = table.parents.length > 0 ? columnNamed(table.columns, column.name) : undefined;
    if (earlier) Object.assign(earlier, column);
    else table.columns.push(column);
  }
  if (!query) return;
  // Without types, the list names the query's columns. With types, as in MySQL, the query adds to it.
  const added = (result: Result): Result => ({
    ...result,
    columns: [
      ...own.filter(({ name }) => !columnNamed(result.columns, name)),
      ...result.columns.map((each) => columnNamed(own, each.name) ?? each),
    ],
  });
  fill(table, query, own.some(({ type }) => type) ? added : (result) => renamed(result, list));
}
