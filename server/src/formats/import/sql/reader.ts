import { Lines } from '../../../syntax/lines';
import { type Action, actionsOf } from './alter';
import { createTable, createView, type FillFromQuery } from './create';
import { Cursor, isName, NotUnderstood, splitList } from './cursor';
import { type Dialect, dialectOf, lacksEndOfDump } from './dialect';
import { callIn } from './procedures';
import { columnNamed, fullNameOf, isSameName, Schema, type SqlTable } from './schema';
import { QueryReader } from './select';
import { scriptOf } from './statements';
import type { Token } from './tokens';
import { rolledBack } from './transactions';
import { misspeltStart } from './typos';

export interface SqlFile {
  /** Its name in messages. */
  readonly name: string;
  readonly text: string;
}

/** The tables and views that some SQL leaves behind. No message holds a row's value. */
export interface SqlSchema {
  /** The hidden ones too, as one of them may carry a doubt. */
  readonly tables: readonly SqlTable[];
  /** What was not understood or not read, each with its file and line. */
  readonly remarks: readonly string[];
  /** Set if a file ends too early. */
  readonly cutShort: string | undefined;
}

const KINDS: Readonly<Record<string, SqlTable['kind']>> = { TABLE: 'dbtable', VIEW: 'dbview' };
/** What may stand between `CREATE` and `TABLE` or `VIEW`, apart from MySQL's settings. */
const MODIFIERS =
  /^(?:OR|REPLACE|ALTER|GLOBAL|LOCAL|PRIVATE|TEMP|TEMPORARY|UNLOGGED|FOREIGN|EXTERNAL|VIRTUAL|MATERIALIZED|RECURSIVE|NO|(?:NO)?FORCE|(?:NON)?EDITION(?:ABLE|ING)|IMMUTABLE|IGNORE|ONLINE)$/;
const HAS_DDL = /\b(?:(?:create|alter|drop|rename)\s[^;()]{0,60}?\b(?:table|view)|sp_rename)\b/i;
const MAX_NESTING = 3;

/** Passes the words up to and with `TABLE` or `VIEW`. Returns undefined if the statement is about something else. */
function readKind(cursor: Cursor): SqlTable['kind'] | undefined {
  while (MODIFIERS.test(cursor.key)) cursor.position++;
  if (['ALGORITHM', 'DEFINER', 'SQL'].includes(cursor.key))
    while (cursor.peek() && cursor.key !== 'VIEW') cursor.position++;
  const kind = KINDS[cursor.key] as SqlTable['kind'] | undefined;
  cursor.position++;
  // Oracle's `MATERIALIZED VIEW LOG ON t` is no view.
  return cursor.skip('LOG ON') ? undefined : kind;
}

function namesIn(tokens: readonly Token[], names: Set<string> = new Set()): Set<string> {
  for (const token of tokens) {
    if (token.inner) namesIn(token.inner.length === 1 && token.inner[0].key === '*' ? [] : token.inner, names);
    else names.add(token.text.toLowerCase());
  }
  return names;
}

/** Runs the statements of one or more files on a schema in memory. */
class SqlReader {
  readonly schema = new Schema();
  readonly remarks: string[] = [];
  cutShort: string | undefined = undefined;
  /** The queries that read a table which may be defined further on. */
  private readonly waiting = new Map<SqlTable, () => void>();
  private text = '';
  /** The file and line of the statement that is being read. */
  private place = (): string => '';

  constructor(private readonly dialect: Dialect) {}

  readFile({ name, text }: SqlFile): void {
    const lines = new Lines(text);
    const placeOf = (offset: number): string => `${name}:${lines.lineOf(offset) + 1}`;
    const { statements, unclosed, includes } = scriptOf(text, this.dialect);
    this.text = text;
    const undone = rolledBack(statements, this.dialect);
    for (const statement of statements) {
      this.place = () => placeOf(statement[0].start);
      if (undone.has(statement)) this.remarks.push(`${this.place()}: this statement is rolled back, so it is left out`);
      else this.readStatement(statement);
    }
    for (const offset of includes)
      this.remarks.push(`${placeOf(offset)}: the file that this line includes is not read`);
    if (unclosed !== undefined)
      this.cutShort ??= `${placeOf(unclosed)}: the file ends in the middle of what starts here`;
    else if (lacksEndOfDump(text)) this.cutShort ??= `${placeOf(text.length)}: the dump lacks its last lines`;
  }

  finish(): void {
    const waiting = [...this.waiting].filter(([table]) => this.schema.tables.has(table));
    const countDoubts = (): number => waiting.filter(([{ doubt }]) => doubt).length;
    for (let before = Infinity; countDoubts() < before;) {
      before = countDoubts();
      for (const [{ doubt }, fill] of waiting) if (doubt) fill();
    }
    for (const [{ doubt, isHidden }] of waiting) if (doubt && !isHidden) this.remarks.push(doubt);
  }

  private doubt(path: readonly Pick<Token, 'text'>[], words: string): void {
    const known = this.schema.find(path);
    const table = known ?? Object.assign(this.schema.define(path as Token[], 'dbtable'), { isHidden: true });
    const remark = `${this.place()}: ${words}`;
    if (known?.isHidden && !known.doubt) return;
    this.waiting.delete(table);
    table.doubt ??= remark;
    this.remarks.push(remark);
  }

  /** Runs the work on a table. If that is not understood, the table is in doubt from then on. */
  private about(path: readonly Pick<Token, 'text'>[], work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      this.doubt(path, `this statement about "${path.at(-1)!.text}" is not understood: ${error.message}`);
    }
  }

  private apply(path: readonly Pick<Token, 'text'>[], actions: readonly Action[], needsTable: boolean): void {
    const table = this.schema.find(path);
    if (!table && needsTable && actions.length > 0) throw new NotUnderstood('the source has not created it');
    for (const action of table ? actions : []) action(this.schema, table!);
  }

  private readStatement(tokens: readonly Token[]): void {
    const cursor = new Cursor(tokens);
    const { schema } = this;
    try {
      const call = callIn(tokens, (path) => schema.find(path) !== undefined);
      const meant = misspeltStart(tokens);
      if (meant) {
        cursor.position = 2;
        cursor.skip('IF NOT EXISTS', 'IF EXISTS');
        this.doubt(cursor.path(), `this statement is not understood: it looks like a misspelt ${meant}`);
      } else if (call) this.about(call.path, () => this.apply(call.path, [call.action], call.needsTable));
      else if (cursor.skip('CREATE')) this.create(cursor);
      else if (cursor.skip('ALTER')) this.alter(cursor);
      else if (cursor.skip('DROP')) this.drop(cursor);
      else if (cursor.skip('RENAME TABLE', 'RENAME')) this.rename(cursor);
      else if (cursor.skip('COMMENT ON')) this.comment(cursor);
      else if (cursor.skip('USE'))
        schema.database =
          isName(cursor.peek()) && !/^master$|\$\(/i.test(cursor.peek()!.text) ? cursor.name().text : undefined;
      else if (cursor.skip('SET SEARCH_PATH'))
        schema.currentSchema = cursor.rest.find(
          ({ kind, key, text }) => kind !== 'symbol' && key !== 'TO' && !/^(?:\$user|default|)$/i.test(text),
        )?.text;
      else if (!this.selectInto(tokens) && !['PRINT', 'RAISERROR', 'UPDATE', 'DELETE'].includes(tokens[0].key))
        this.reportStrings(tokens, 0);
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      this.remarks.push(`${this.place()}: this statement is not understood: ${error.message}`);
    }
  }

  private readonly fill: FillFromQuery = (table, query, shape) => {
    const [place, { text }, { database, currentSchema }, old] = [this.place(), this, this.schema, table.columns];
    const attempt = (): void => {
      Object.assign(this.schema, { database, currentSchema });
      const reader = new QueryReader(this.schema, this.dialect, text);
      const { columns, gap, guess } = shape(reader.read(query));
      table.columns = columns.map((column) => ({
        ...column,
        comment: column.comment ?? columnNamed(old, column.name)?.comment,
      }));
      table.reads = table.kind === 'dbview' ? { tables: reader.tables, names: namesIn(query) } : undefined;
      table.doubt =
        (gap ?? guess) && `${place}: the columns of "${fullNameOf(table)}" cannot be known: ${gap ?? guess}`;
    };
    attempt();
    if (table.doubt) this.waiting.set(table, attempt);
  };

  private create(cursor: Cursor): void {
    const kind = readKind(cursor);
    if (!kind) return;
    const isTemporary = cursor.tokens.slice(0, cursor.position).some(({ key }) => key.startsWith('TEMP'));
    const isConditional = cursor.skip('IF NOT EXISTS');
    const path = cursor.path();
    const old = this.schema.at(path);
    if (old && !old.isHidden && (isConditional || isTemporary)) return;
    const table = this.schema.define(path, kind);
    this.waiting.delete(table);
    // Oracle's global temporary tables are there for good, and only their rows are temporary.
    table.isHidden = (isTemporary && this.dialect !== 'oracle') || /^(?:#|sqlite_)/.test(table.name);
    this.about(path, () =>
      kind === 'dbview' ? createView(table, cursor, this.fill) : createTable(this.schema, table, cursor, this.fill),
    );
  }

  /** `SELECT … INTO name FROM …` creates a table. In Oracle and MySQL it only fills variables. */
  private selectInto(tokens: readonly Token[]): boolean {
    const at = tokens[0].key === 'SELECT' ? tokens.findIndex(({ key }) => key === 'INTO') : -1;
    if (at < 0 || this.dialect === 'oracle' || this.dialect === 'mysql') return false;
    const cursor = new Cursor(tokens.slice(at + 1));
    const isTemporary = cursor.skip('TEMP', 'TEMPORARY');
    cursor.skip('TABLE');
    const table = this.schema.define(cursor.path(), 'dbtable');
    table.isHidden = isTemporary || /^[#@]/.test(table.name);
    this.fill(table, tokens, (result) => result);
    return true;
  }

  private alter(cursor: Cursor): void {
    if (cursor.skip('SCHEMA')) return this.alterSchema(cursor);
    const kind = readKind(cursor);
    if (!kind) return;
    const isConditional = cursor.skip('IF EXISTS');
    cursor.skip('ONLY');
    const path = cursor.path();
    cursor.skip('*');
    const isNewQuery = kind === 'dbview' && cursor.rest.some(({ key }) => key === 'AS');
    this.about(path, () => {
      if (isNewQuery) createView(this.schema.find(path) ?? this.schema.define(path, kind), cursor, this.fill);
      // pg_dump also writes `ALTER TABLE` for a sequence or an index, so a rename needs no table.
      else this.apply(path, actionsOf(cursor.rest), !isConditional && !cursor.skip('RENAME TO', 'SET SCHEMA'));
    });
  }

  private alterSchema(cursor: Cursor): void {
    const { schema } = this;
    const name = cursor.name();
    const moveTo = (table: SqlTable | undefined, to: Token): void =>
      void (table && (table.schema = schema.schemaOf([to, { text: table.name }])));
    if (cursor.skip('TRANSFER OBJECT ::', 'TRANSFER')) moveTo(schema.find(cursor.path()), name);
    else if (cursor.skip('RENAME TO')) {
      const to = cursor.name();
      for (const table of schema.tables) if (isSameName(table.schema ?? 'public', name.text)) moveTo(table, to);
    }
  }

  private drop(cursor: Cursor): void {
    const { schema } = this;
    const isWhole = cursor.skip('SCHEMA', 'DATABASE');
    const kind = isWhole ? undefined : readKind(cursor);
    if (!kind && !isWhole) return;
    cursor.skip('IF EXISTS');
    const cascades = cursor.tokens.at(-1)!.key === 'CASCADE' && this.dialect !== 'mysql';
    for (const item of splitList(cursor.rest)) {
      if (isWhole) {
        const holds = (table: SqlTable): boolean =>
          [table.schema ?? (cascades ? 'public' : ''), table.database].some((name) => isSameName(name, item[0].text));
        for (const table of [...schema.tables].filter(holds)) schema.drop(table, true);
        continue;
      }
      const table = schema.find(new Cursor(item).path());
      // A dump drops a name both as a table and as a view.
      if (table && (table.kind === kind || table.isHidden)) schema.drop(table, cascades);
    }
  }

  private rename(cursor: Cursor): void {
    for (const item of splitList(cursor.rest)) {
      const pair = new Cursor(item);
      const table = this.schema.find(pair.path());
      if (table && pair.skip('TO')) this.schema.rename(table, pair.path());
    }
  }

  private comment(cursor: Cursor): void {
    const isColumn = cursor.skip('COLUMN');
    if (!isColumn && !readKind(cursor)) return;
    const path = cursor.path();
    const table = path.length > Number(isColumn) ? this.schema.find(isColumn ? path.slice(0, -1) : path) : undefined;
    const owner = isColumn ? table && columnNamed(table.columns, path.at(-1)!.text) : table;
    cursor.skip('IS');
    if (owner) owner.comment = cursor.string();
    else if (!table?.doubt)
      this.remarks.push(
        `${this.place()}: this comment is about "${path.map(({ text }) => text).join('.')}", which the source has not created`,
      );
  }

  /** Whether a statement in a string or a `DO` block is run cannot be known, so its table is in doubt. */
  private reportStrings(tokens: readonly Token[], depth: number): void {
    for (const token of tokens) {
      if (token.inner) this.reportStrings(token.inner, depth);
      if (token.kind !== 'string' || depth > MAX_NESTING || !HAS_DDL.test(token.text)) continue;
      for (const statement of scriptOf(token.text, this.dialect).statements) {
        const start = statement.findIndex(
          ({ key }, index) =>
            ['CREATE', 'ALTER', 'DROP'].includes(key) &&
            /^(?:|BEGIN|THEN|ELSE|LOOP)$/.test(statement[index - 1]?.key ?? ''),
        );
        const cursor = new Cursor(statement.slice(start + 1));
        if (start < 0 || !readKind(cursor)) this.reportStrings(statement, depth + 1);
        else this.reportHidden(statement[start].key, cursor);
      }
    }
  }

  private reportHidden(verb: string, cursor: Cursor): void {
    const words = 'in a string or a DO block, and is not run';
    cursor.skip('IF NOT EXISTS', 'IF EXISTS');
    cursor.skip('ONLY');
    try {
      const path = cursor.path();
      const isHarmless = (): boolean => {
        try {
          return verb === 'ALTER' && actionsOf(cursor.rest).length === 0;
        } catch {
          return false;
        }
      };
      if (!isHarmless()) this.doubt(path, `a statement about "${path.at(-1)!.text}" stands ${words}`);
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      this.remarks.push(`${this.place()}: a statement about a table or a view stands ${words}`);
    }
  }
}

/** Reads the files in the order given. Nobody has to name their dialect. */
export function readSql(files: readonly SqlFile[]): SqlSchema {
  const reader = new SqlReader(dialectOf(files.map(({ text }) => text)));
  for (const file of files) reader.readFile(file);
  reader.finish();
  return { tables: [...reader.schema.tables], remarks: [...new Set(reader.remarks)], cutShort: reader.cutShort };
}
