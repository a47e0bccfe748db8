import { readColumn, readType, written } from './columns';
import { Cursor, isName, splitList } from './cursor';
import type { Dialect } from './dialect';
import { columnNamed, copyOf, isSameName, type Schema, type SqlColumn, type SqlTable } from './schema';
import { type Token, words } from './tokens';

/** What a query gives. */
export interface Result {
  readonly columns: SqlColumn[];
  /** Why columns may be missing. */
  readonly gap?: string;
  /** Why a name may be wrong. A list of names after the view's own settles that. */
  readonly guess?: string;
}

/** One table, view, subquery or function after `FROM`. */
interface From {
  readonly name: string | undefined;
  readonly result: Result;
}

/** What stands after `FROM`, and what `*` gives there. */
interface Joined {
  readonly parts: From[];
  readonly all: Result;
}

const SET_OPERATORS = words('UNION INTERSECT EXCEPT MINUS');
const CLAUSES = words('WHERE GROUP HAVING ORDER LIMIT OFFSET FETCH WINDOW CONNECT START QUALIFY OPTION');
const JOINS = words('JOIN APPLY STRAIGHT_JOIN ,');
const NO_ALIAS = new Set([
  ...JOINS,
  ...words('ON USING NATURAL INNER LEFT RIGHT FULL CROSS OUTER WITH USE FORCE IGNORE FOR PIVOT UNPIVOT'),
]);
/** A name after one of these is a part of the expression, and no alias. */
const OPERATORS = words(
  'AND OR NOT IS IN LIKE ILIKE BETWEEN CASE WHEN THEN ELSE COLLATE ZONE OVER DIV MOD ESCAPE PRIOR BINARY FROM',
);
const CONSTANTS = words('NULL TRUE FALSE END');

const unknown = (gap: string): Result => ({ columns: [], gap });
const startsQuery = (tokens: readonly Token[]): boolean =>
  ['SELECT', 'WITH', 'VALUES', 'TABLE'].includes(tokens.at(0)?.key ?? '') ||
  (tokens.at(0)?.inner !== undefined &&
    startsQuery(tokens[0].inner!) &&
    (tokens.length === 1 || SET_OPERATORS.has(tokens[1].key) || CLAUSES.has(tokens[1].key)));

/** Gives a result the names of a list such as `v(a, b)`. */
export function renamed(result: Result, list: readonly Token[] | undefined): Result {
  if (!list) return result;
  const names = splitList(list)
    .filter(([{ key }]) => !['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'FOREIGN'].includes(key))
    .map(readColumn);
  const known = result.gap ? [] : result.columns;
  return {
    columns: [
      ...names.map((column, index) => ({ ...column, type: column.type ?? known.at(index)?.type })),
      ...known.slice(names.length),
    ],
  };
}

/** Works out the columns of a query: their names, and the types of those that are plain columns or casts. */
export class QueryReader {
  /** The tables and views that the query reads from. */
  readonly tables = new Set<SqlTable>();

  constructor(
    private readonly schema: Schema,
    private readonly dialect: Dialect,
    private readonly text: string,
  ) {}

  read(tokens: readonly Token[], outer: readonly From[] = []): Result {
    const cursor = new Cursor(tokens);
    const named = [...outer];
    if (cursor.skip('WITH RECURSIVE', 'WITH')) {
      do {
        if (cursor.skip('XMLNAMESPACES') && cursor.group()) continue;
        const [name, list] = [cursor.name().text, cursor.group()];
        cursor.skip('AS NOT MATERIALIZED', 'AS MATERIALIZED', 'AS');
        named.unshift({ name, result: renamed(this.read(cursor.group() ?? [], named), list) });
      } while (cursor.skip(','));
    }
    const branches: Token[][] = [[]];
    for (const token of cursor.rest) {
      if (SET_OPERATORS.has(token.key) && branches.at(-1)!.at(-1)?.key !== '*') branches.push([]);
      else if (branches.at(-1)!.length > 0 || !['ALL', 'DISTINCT'].includes(token.key)) branches.at(-1)!.push(token);
    }
    const [first, ...others] = branches.map((branch) => this.readBranch(branch, named));
    // The first branch gives the names. A type holds only if all agree.
    const agrees = (type: string | undefined, index: number): boolean =>
      others.every(({ columns }) => isSameName(columns.at(index)?.type, type));
    return {
      ...first,
      columns: first.columns.map((column, index) =>
        agrees(column.type, index) ? column : { ...column, type: undefined },
      ),
    };
  }

  private readBranch(tokens: readonly Token[], named: readonly From[]): Result {
    const cursor = new Cursor(tokens);
    if (cursor.peek()?.inner) return this.read(cursor.group()!, named);
    if (cursor.skip('TABLE')) return this.readFrom(cursor, named).result;
    if (cursor.skip('VALUES'))
      return {
        columns: splitList(cursor.group() ?? []).map((_, index) => ({ name: `column${index + 1}`, formerNames: [] })),
      };
    if (!cursor.skip('SELECT')) return unknown('its query is not understood');
    if (cursor.skip('DISTINCT ON')) cursor.group();
    while (
      cursor.skip('DISTINCT', 'ALL', 'UNIQUE', 'DISTINCTROW', 'STRAIGHT_JOIN') ||
      (cursor.key.startsWith('SQL_') && isName(cursor.peek(1)) && ++cursor.position)
    );
    if (cursor.key === 'TOP' && (cursor.peek(1)?.kind === 'number' || cursor.peek(1)?.inner)) {
      cursor.position += 2;
      while (cursor.skip('PERCENT', 'WITH TIES'));
    }

    const { rest } = cursor;
    const find = (isWanted: (token: Token, before: string) => boolean, from: number): number => {
      const index = rest.findIndex(
        (token, at) =>
          at >= from && rest[at - 1]?.key !== '.' && rest[at - 1]?.key !== 'AS' && isWanted(token, rest[at - 1]?.key),
      );
      return index < 0 ? rest.length : index;
    };
    const from = find(({ key }, before) => key === 'FROM' && before !== 'DISTINCT', 0);
    const listEnd = Math.min(
      from,
      find(({ key }) => key === 'INTO' || key === 'WHERE', 0),
    );
    const joined = this.readJoins(
      rest.slice(
        from + 1,
        find(({ key }) => CLAUSES.has(key), from + 2),
      ),
      named,
    );
    const items = splitList(rest.slice(0, listEnd));
    const results = items.map((item) => this.readItem(item, joined));
    const lacksFrom =
      from === rest.length &&
      (items.length === 0 ||
        rest.at(-1)!.key === ',' ||
        items.some((item) => pathIn(item) && !/^(?:CURRENT_|USER$|LOCALTIME)/.test(item[0].key)));
    return {
      columns: results.flatMap(({ columns }) => columns),
      gap: lacksFrom ? 'its query has no FROM' : results.find(({ gap }) => gap)?.gap,
      guess: results.find(({ guess }) => guess)?.guess,
    };
  }

  private readJoins(tokens: readonly Token[], named: readonly From[]): Joined {
    const cursor = new Cursor(tokens);
    const parts: From[] = [];
    let all: Result = { columns: [] };
    for (let isNatural = false; cursor.peek();) {
      const inner = cursor.peek()!.inner;
      const isNested = inner !== undefined && !startsQuery(inner);
      const nested = isNested ? this.readJoins(cursor.group()!, named) : undefined;
      const part = nested ? this.withAlias(cursor, undefined, nested.all) : this.readFrom(cursor, named);
      parts.push(...(nested?.parts ?? []), part);
      const start = cursor.position;
      while (cursor.peek() && !JOINS.has(cursor.key)) cursor.position++;
      const between = tokens.slice(start, cursor.position++);
      const listed = between.find((_, index) => between[index - 1]?.key === 'USING')?.inner;
      const common = isNatural
        ? all.columns.map(({ name }) => name)
        : (listed ?? []).filter(isName).map(({ text }) => text);
      const isPivoted = between.some(({ key }) => key.endsWith('PIVOT'));
      all = isPivoted ? unknown('its query has a PIVOT') : this.join(all, part.result, common);
      if (isPivoted) parts.splice(0, parts.length, { name: undefined, result: all });
      isNatural = between.some(({ key }) => key === 'NATURAL');
    }
    return { parts, all };
  }

  /** Columns that are joined by name come once. All but SQLite put them first. */
  private join(left: Result, right: Result, names: readonly string[]): Result {
    const common = names
      .filter((name) => columnNamed(right.columns, name))
      .flatMap((name) => columnNamed(left.columns, name) ?? []);
    const added = right.columns.filter(({ name }) => !columnNamed(common, name));
    const first = this.dialect === 'sqlite' ? left.columns : [...new Set([...common, ...left.columns])];
    return { columns: [...first, ...added], gap: left.gap ?? right.gap, guess: left.guess ?? right.guess };
  }

  private readFrom(cursor: Cursor, named: readonly From[]): From {
    cursor.skip('LATERAL', 'ONLY');
    if (cursor.peek()?.inner) return this.withAlias(cursor, undefined, this.read(cursor.group()!, named));
    if (!isName(cursor.peek()) && cursor.peek()?.kind !== 'string')
      return { name: undefined, result: unknown('its FROM is not understood') };
    const path = cursor.path();
    const name = path.at(-1)!.text;
    const isFunction = cursor.peek()?.inner !== undefined && cursor.peek()!.inner![0]?.key !== 'NOLOCK';
    cursor.group();
    cursor.skip('WITH ORDINALITY');
    const own = path.length === 1 ? named.find((each) => isSameName(each.name, name)) : undefined;
    const table = isFunction || own ? undefined : this.schema.find(path);
    if (table) this.tables.add(table);
    const known =
      own?.result ?? (table && { columns: table.columns, gap: table.doubt && `the columns of "${name}" are in doubt` });
    return this.withAlias(
      cursor,
      name,
      known ?? unknown(`"*" stands for the columns of "${name}", which the source does not define`),
    );
  }

  private withAlias(cursor: Cursor, name: string | undefined, result: Result): From {
    const hasAlias = cursor.skip('AS') || (isName(cursor.peek()) && !NO_ALIAS.has(cursor.key));
    if (!hasAlias || !cursor.peek() || cursor.peek()!.inner) return { name, result };
    const [alias, list] = [cursor.tokens[cursor.position++].text, cursor.group()];
    return { name: alias, result: renamed(result, list?.[0]?.key === 'NOLOCK' ? undefined : list) };
  }

  private readItem(tokens: readonly Token[], from: Joined): Result {
    const [last, before] = [tokens.at(-1)!, tokens.at(-2)];
    if (last.key === '*' && (!before || before.key === '.')) {
      const owner = tokens.at(-3)?.text;
      const result = before ? from.parts.find(({ name }) => isSameName(name, owner))?.result : from.all;
      return result
        ? { ...result, columns: result.columns.map(copyOf) }
        : unknown(`"${owner}.*" names nothing in its query`);
    }
    const named = (name: string, expression: readonly Token[]): Result => ({
      columns: [
        { name, type: this.typeOf(expression, from), formerNames: [], origin: pathIn(expression)?.at(-1)!.text },
      ],
    });
    const mayBeAlias = isName(last) || last.kind === 'string';
    if (before?.key === 'AS' && mayBeAlias) return named(last.text, tokens.slice(0, -2));
    const endsValue = before && (before.kind !== 'symbol' || before.key === ']') && !OPERATORS.has(before.key);
    const isLiteral =
      (last.kind === 'string' && ['DATE', 'TIMESTAMP', 'INTERVAL'].includes(before?.key ?? '')) ||
      (tokens.at(-3)?.key === 'INTERVAL' && /^(?:YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)$/.test(last.key));
    if (mayBeAlias && endsValue && !CONSTANTS.has(last.key) && !isLiteral && !castIn(tokens))
      return named(last.text, tokens.slice(0, -1));
    if (tokens[1]?.key === '=' && !tokens[0].inner && ['sqlserver', 'unknown'].includes(this.dialect))
      return named(tokens[0].text, tokens.slice(2));

    const path = pathIn(tokens);
    // SQLite gives the name as its table spells it.
    if (path)
      return named(
        (this.dialect === 'sqlite' ? this.columnAt(path, from)?.name : undefined) ?? path.at(-1)!.text,
        tokens,
      );
    if (this.dialect === 'postgresql') return named(postgresName(tokens) ?? '?column?', tokens);
    const result = named(this.text.slice(tokens[0].start, last.end).replace(/\s+/g, ' '), tokens);
    return ['mysql', 'sqlite'].includes(this.dialect)
      ? result
      : { ...result, guess: 'a column has no name, and each database makes up its own' };
  }

  private columnAt(path: readonly Token[], { parts }: Joined): SqlColumn | undefined {
    const owner = path.at(-2)?.text;
    const owners = owner === undefined ? parts : parts.filter(({ name }) => isSameName(name, owner));
    return columnNamed(
      owners.flatMap(({ result }) => result.columns),
      path.at(-1)!.text,
    );
  }

  private typeOf(tokens: readonly Token[], from: Joined): string | undefined {
    const path = pathIn(tokens);
    return path ? this.columnAt(path, from)?.type : castIn(tokens)?.type;
  }
}

/** The parts of an expression that is only a column, such as `p.name` or `(name)`. */
function pathIn(tokens: readonly Token[]): Token[] | undefined {
  if (tokens.length === 1 && tokens[0].inner) return pathIn(tokens[0].inner);
  const isPath =
    tokens.length % 2 === 1 && tokens.every((token, index) => (index % 2 === 0 ? isName(token) : token.key === '.'));
  return isPath && !CONSTANTS.has(tokens[0].key) ? tokens.filter(isName) : undefined;
}

/** An expression that is a cast as a whole: `CAST(a AS t)` or `a::t`. */
function castIn(tokens: readonly Token[]): { value: readonly Token[]; type: string } | undefined {
  const inner = tokens.length === 2 && tokens[0].key === 'CAST' ? tokens[1].inner : undefined;
  const at = (inner ?? tokens).findLastIndex(({ key }) => key === (inner ? 'AS' : '::'));
  if (at < 1) return undefined;
  if (inner) return { value: inner.slice(0, at), type: written(inner.slice(at + 1)) };
  const [value, cursor] = [tokens.slice(0, at), new Cursor(tokens.slice(at + 1))];
  const type = readType(cursor);
  const isOneValue =
    value.every(({ kind, key }) => kind !== 'symbol' || key === '.' || key === '::') &&
    !value.some(({ key }) => OPERATORS.has(key));
  return type && !cursor.peek() && isOneValue ? { value, type } : undefined;
}

/** PostgreSQL names an expression after its column or its function. */
function postgresName(tokens: readonly Token[]): string | undefined {
  const cast = castIn(tokens);
  if (cast) return pathIn(cast.value)?.at(-1)!.text ?? postgresName(cast.value) ?? cast.type.toLowerCase();
  if (tokens[0].key === 'CASE' || (tokens[0].key === 'INTERVAL' && tokens.length <= 3))
    return tokens[0].key.toLowerCase();
  const call = tokens.findIndex(({ inner }) => inner);
  const isCall =
    call > 0 && (call === tokens.length - 1 || ['OVER', 'FILTER', 'WITHIN'].includes(tokens[call + 1].key));
  return isCall ? pathIn(tokens.slice(0, call))?.at(-1)!.text.toLowerCase() : undefined;
}
