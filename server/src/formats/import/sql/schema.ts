import type { Token } from './tokens';

export interface SqlColumn {
  name: string;
  /** As written. Absent if the source does not state it, as for a computed column. */
  type?: string;
  comment?: string;
  /** What it was called before each `RENAME`. */
  formerNames: string[];
  /** In a query's `a AS b`, the column `a`. */
  origin?: string;
}

export interface SqlTable {
  kind: 'dbtable' | 'dbview';
  name: string;
  /** Absent for the default schema. */
  schema?: string;
  readonly database?: string;
  /** True if its name was written in double quotes, where letter case counts. */
  readonly isQuoted: boolean;
  readonly formerNames: string[];
  columns: SqlColumn[];
  comment?: string;
  /** Why its columns may be wrong, with the file and the line. */
  doubt?: string;
  /** True for a temporary table, and for one that is only known from a statement that was not understood. */
  isHidden?: boolean;
  /** The tables that it inherits from. */
  parents: SqlTable[];
  /** For a view: the tables and views that it reads, and every name in its query. */
  reads?: { readonly tables: Set<SqlTable>; readonly names: Set<string> };
}

const DEFAULT_SCHEMAS = /^(?:public|dbo|main)$/i;

export function isSameName(a: string | undefined, b: string | undefined): boolean {
  return a?.normalize().toLowerCase() === b?.normalize().toLowerCase();
}

export function columnNamed(columns: readonly SqlColumn[], name: string): SqlColumn | undefined {
  return columns.find((each) => each.name === name) ?? columns.find((each) => isSameName(each.name, name));
}

export function copyOf({ name, type }: SqlColumn): SqlColumn {
  return { name, type, formerNames: [] };
}

export function fullNameOf({ schema, name }: SqlTable): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

/** The tables and views that the statements so far have made. */
export class Schema {
  /** In the order of their creation. */
  readonly tables = new Set<SqlTable>();
  /** Set by `USE`, and by `SET search_path`. */
  database: string | undefined = undefined;
  currentSchema: string | undefined = undefined;
  /** By their names in lower case. It saves a search of all tables for each statement. */
  private readonly byName = new Map<string, SqlTable[]>();

  /** The schema that a path names. In MySQL, a prefix may be the database. */
  schemaOf(path: readonly Pick<Token, 'text'>[]): string | undefined {
    const schema = path.at(-2)?.text ?? this.currentSchema;
    const isDatabase = path.length === 2 && isSameName(schema, this.database) && this.currentSchema === undefined;
    return schema === undefined || DEFAULT_SCHEMAS.test(schema) || isDatabase ? undefined : schema;
  }

  /** A name without a schema finds a table in any, if there is only one. */
  find(path: readonly Pick<Token, 'text'>[]): SqlTable | undefined {
    const { text } = path.at(-1)!;
    const named = (this.byName.get(text.toLowerCase()) ?? []).toSorted(
      (a, b) =>
        Number(b.database === this.database) - Number(a.database === this.database) ||
        Number(b.name === text) - Number(a.name === text),
    );
    const schema = this.schemaOf(path);
    const inSchema = named.find(
      (each) =>
        isSameName(each.schema, schema) || (schema !== undefined && !each.schema && isSameName(each.database, schema)),
    );
    return inSchema ?? (path.length === 1 && named.length === 1 ? named[0] : undefined);
  }

  /** The table that `CREATE` with this name would replace. */
  at(path: readonly Token[]): SqlTable | undefined {
    const { text, kind } = path.at(-1)!;
    const isMixed = (name: string): boolean => name !== name.toLowerCase() && name !== name.toUpperCase();
    const differsInCase = ({ name, isQuoted }: SqlTable): boolean =>
      name !== text && ((isQuoted && (kind === 'name' || isMixed(name))) || (kind === 'name' && isMixed(text)));
    return this.byName
      .get(text.toLowerCase())
      ?.find(
        (each) =>
          each.database === this.database && isSameName(each.schema, this.schemaOf(path)) && !differsInCase(each),
      );
  }

  /** A table that is defined again keeps its place, and a view its comments too. */
  define(path: readonly Token[], kind: SqlTable['kind']): SqlTable {
    const old = this.at(path);
    if (old) return Object.assign(old, { kind, parents: [], doubt: undefined, isHidden: false, reads: undefined });
    const { text: name, kind: written } = path.at(-1)!;
    const { database } = this;
    const table = {
      kind,
      name,
      schema: this.schemaOf(path),
      database,
      isQuoted: written === 'name',
      formerNames: [],
      columns: [],
      parents: [],
    };
    this.tables.add(table);
    this.index(table);
    return table;
  }

  rename(table: SqlTable, path: readonly Pick<Token, 'text'>[]): void {
    this.unindex(table);
    table.formerNames.push(table.name);
    table.name = path.at(-1)!.text;
    if (path.length > 1) table.schema = this.schemaOf(path);
    this.index(table);
  }

  /** `cascades` also drops the views that read it, and the tables that inherit from it. */
  drop(table: SqlTable, cascades: boolean): void {
    if (!this.tables.delete(table)) return;
    this.unindex(table);
    for (const other of cascades ? this.tables : [])
      if (other.reads?.tables.has(table) || other.parents.includes(table)) this.drop(other, true);
  }

  /** The table, and all that inherit from it. */
  familyOf(table: SqlTable): SqlTable[] {
    const family = new Set([table]);
    for (const other of this.tables) if (other.parents.some((parent) => family.has(parent))) family.add(other);
    return [...family];
  }

  private index(table: SqlTable): void {
    const key = table.name.toLowerCase();
    this.byName.set(key, [...(this.byName.get(key) ?? []), table]);
  }

  private unindex(table: SqlTable): void {
    const key = table.name.toLowerCase();
    this.byName.set(
      key,
      this.byName.get(key)!.filter((other) => other !== table),
    );
  }
}
