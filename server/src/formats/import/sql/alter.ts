import { isConstraint, readColumn, readType } from './columns';
import { Cursor, NotUnderstood, splitList } from './cursor';
import { columnNamed, type Schema, type SqlColumn, type SqlTable } from './schema';
import { type Token, words } from './tokens';

/** What one action of `ALTER TABLE` does. Those that concern no column and no name give none. */
export type Action = (schema: Schema, table: SqlTable) => void;

const HARMLESS = words(
  'OWNER ENABLE DISABLE CHECK NOCHECK ATTACH DETACH CLUSTER REPLICA VALIDATE SET RESET FORCE NO OPTIONS ENGINE AUTO_INCREMENT CONVERT DEFAULT ' +
    'CHARACTER CHARSET COLLATE ALGORITHM LOCK ORDER ROW_FORMAT PARTITION REORGANIZE TRUNCATE EXCHANGE SPLIT MERGE COALESCE REMOVE REBUILD SWITCH ' +
    'MOVE SHRINK COMPRESS NOCOMPRESS LOGGING NOLOGGING PARALLEL NOPARALLEL CACHE NOCACHE READ COMPILE REFRESH INMEMORY DISCARD IMPORT',
);
/** After `DROP`, `MODIFY`, `ALTER` or `RENAME`, these name something else than a column. */
const OTHER_PARTS = words(
  'CONSTRAINT INDEX KEY PRIMARY FOREIGN UNIQUE CHECK PARTITION SUBPARTITION DEFAULT SUPPLEMENTAL UNUSED LOB SYSTEM',
);
const VERBS = words('ADD DROP MODIFY');

function existing({ columns }: SqlTable, name: string): SqlColumn {
  const column = columnNamed(columns, name);
  if (!column) throw new NotUnderstood(`it has no column "${name}"`);
  return column;
}

/** An action on a column reaches the tables that inherit it. */
const inFamily =
  (change: (table: SqlTable) => void): Action =>
  (schema, table) =>
    schema.familyOf(table).forEach(change);

export function renameColumn(from: string, to: string): Action {
  return inFamily((table) => {
    const column = existing(table, from);
    if (from !== to) Object.assign(column, { name: to, formerNames: [...column.formerNames, column.name] });
  });
}

/** MySQL's `FIRST` and `AFTER`. */
function move(table: SqlTable, column: SqlColumn, tokens: readonly Token[]): void {
  const isAfter = tokens.length > 3 && tokens.at(-2)!.key === 'AFTER';
  if (!isAfter && !(tokens.length > 2 && tokens.at(-1)!.key === 'FIRST')) return;
  table.columns = table.columns.filter((other) => other !== column);
  table.columns.splice(isAfter ? table.columns.indexOf(existing(table, tokens.at(-1)!.text)) + 1 : 0, 0, column);
}

function add(tokens: readonly Token[]): Action[] {
  if (isConstraint(tokens) || ['DEFAULT', 'PARTITION'].includes(tokens[0].key)) return [];
  const column = readColumn(tokens);
  return [
    inFamily((table) => {
      if (columnNamed(table.columns, column.name)) return;
      table.columns.push({ ...column });
      move(table, table.columns.at(-1)!, tokens);
    }),
  ];
}

function modify(tokens: readonly Token[]): Action[] {
  const { name, type, comment } = readColumn(tokens);
  if (type === undefined) return [];
  return [
    inFamily((table) => {
      const column = existing(table, name);
      Object.assign(column, { type, comment: comment ?? column.comment });
      move(table, column, tokens);
    }),
  ];
}

function drop(name: string, mayBeAbsent: boolean, cascades: boolean): Action {
  return (schema, owner) => {
    for (const table of schema.familyOf(owner)) {
      const column = mayBeAbsent ? columnNamed(table.columns, name) : existing(table, name);
      table.columns = table.columns.filter((other) => other !== column);
      const readsIt = ({ reads }: SqlTable): boolean =>
        reads?.tables.has(table) === true && (reads.names.has(name.toLowerCase()) || reads.names.has('*'));
      for (const view of column && cascades ? [...schema.tables].filter(readsIt) : []) schema.drop(view, true);
    }
  };
}

function readAction(tokens: readonly Token[]): Action[] {
  const cursor = new Cursor(tokens);
  cursor.skip('WITH CHECK', 'WITH NOCHECK');
  const verb = cursor.skip('SET UNUSED') ? 'DROP' : cursor.tokens[cursor.position++]?.key;
  if (verb === 'SET' && cursor.skip('SCHEMA')) {
    const to = cursor.name();
    return [(schema, table) => void (table.schema = schema.schemaOf([to, { text: table.name }]))];
  }
  if (verb === 'COMMENT') {
    cursor.skip('=');
    const comment = cursor.string();
    return [(_, table) => void (table.comment = comment)];
  }
  if (HARMLESS.has(verb) || verb === 'INHERIT') return [];
  const isColumn = cursor.skip('COLUMN', 'COLUMNS');
  const mayBeAbsent = cursor.skip('IF EXISTS', 'IF NOT EXISTS');
  const { rest } = cursor;
  // PostgreSQL lets `key` be a column even without the word COLUMN.
  const isOtherPart =
    !isColumn && OTHER_PARTS.has(cursor.key) && rest.length > 1 && !['TO', 'TYPE', 'CASCADE'].includes(rest[1].key);
  if (verb !== 'ADD' && (isOtherPart || cursor.skip('PERIOD FOR'))) return [];
  if (rest.length === 0) throw new NotUnderstood('it is not complete');
  const items = cursor.peek()!.inner ? splitList(cursor.peek()!.inner!) : [rest];
  switch (verb) {
    case 'ADD':
      return items.flatMap(add);
    case 'MODIFY':
      return items.flatMap(modify);
    case 'DROP':
      return items.map((item) => drop(new Cursor(item).name().text, mayBeAbsent, item.at(-1)!.key === 'CASCADE'));
    case 'CHANGE':
      return [renameColumn(cursor.name().text, cursor.name().text), ...modify(rest.slice(1))];
    case 'ALTER': {
      const name = cursor.name().text;
      if (['SET', 'DROP', 'ADD', 'RESET', 'RESTART', 'OPTIONS'].includes(cursor.key) && cursor.peek(1)?.key !== 'DATA')
        return [];
      cursor.skip('SET DATA TYPE', 'TYPE');
      const type = readType(cursor);
      if (type === undefined) throw new NotUnderstood('a type is missing');
      return [inFamily((table) => void (existing(table, name).type = type))];
    }
    case 'RENAME': {
      const isTable = !isColumn && (cursor.skip('TO', 'AS') || rest[1]?.key !== 'TO');
      const path = cursor.path();
      if (isTable) return [(schema, table) => schema.rename(table, path)];
      cursor.skip('TO');
      return [renameColumn(path[0].text, cursor.name().text)];
    }
    default:
      throw new NotUnderstood(verb ? `${verb} is not known` : 'it is not complete');
  }
}

/** Reads what follows the name in `ALTER TABLE`. */
export function actionsOf(tokens: readonly Token[]): Action[] {
  let lead: Token[] = [];
  if (tokens.length === 0) throw new NotUnderstood('it is not complete');
  return splitList(tokens).flatMap((item) => {
    const { key } = item[0];
    const hasVerb =
      VERBS.has(key) ||
      ['ALTER', 'CHANGE', 'RENAME', 'WITH'].includes(key) ||
      (HARMLESS.has(key) && key !== 'CHECK') ||
      (key === 'COMMENT' && item[1]?.kind !== 'word');
    // SQL Server writes `ADD a int, b int` and `DROP COLUMN a, b`.
    const whole = hasVerb ? item : [...lead, ...item];
    const verb = whole.findIndex(
      (token) => VERBS.has(token.key) || (HARMLESS.has(token.key) && whole[0].key !== 'WITH'),
    );
    lead =
      verb < 0
        ? []
        : whole.slice(
            verb,
            verb + (['COLUMN', 'CONSTRAINT'].includes(whole[verb + 1]?.key) && whole[verb].key === 'DROP' ? 2 : 1),
          );
    // Oracle writes `ADD (a int) MODIFY (b int)`.
    const starts = whole.flatMap((token, index) =>
      index === 0 || (VERBS.has(token.key) && whole[index - 1].inner && whole[index + 1]?.inner) ? index : [],
    );
    return starts.flatMap((start, index) => readAction(whole.slice(start, starts[index + 1])));
  });
}
