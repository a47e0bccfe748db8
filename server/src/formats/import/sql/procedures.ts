import type { Action } from './alter';
import { renameColumn } from './alter';
import { Cursor, splitList } from './cursor';
import { columnNamed } from './schema';
import type { Token } from './tokens';

const PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  SP_RENAME: ['objname', 'newname', 'objtype'],
  SP_ADDEXTENDEDPROPERTY: [
    'name',
    'value',
    'level0type',
    'level0name',
    'level1type',
    'level1name',
    'level2type',
    'level2name',
  ],
};

/** A call that changes a table. */
export interface Call {
  readonly path: readonly Pick<Token, 'text'>[];
  readonly action: Action;
  /** False if the name may as well be that of an index or a constraint. */
  readonly needsTable: boolean;
}

/** The arguments of a call, by name or by position. A variable has no value that can be known. */
function argumentsOf(tokens: readonly Token[], names: readonly string[]): Record<string, string | undefined> {
  return Object.fromEntries(
    splitList(tokens).map((item, index) => {
      const isNamed = item[1]?.key === '=';
      const value = item.slice(isNamed ? 2 : 0);
      const text =
        new Cursor(value).string() ??
        (/^(?:NULL$|DEFAULT$|@)/.test(value[0]?.key ?? 'NULL') ? undefined : value[0].text);
      return [isNamed ? item[0].text.slice(1).toLowerCase() : names[index], text];
    }),
  );
}

function pathOf(name: string): Pick<Token, 'text'>[] {
  return Array.from(name.matchAll(/\[([^\]]*)\]|"([^"]*)"|[^.]+/g), (match) => ({
    text: match[1] ?? match[2] ?? match[0],
  }));
}

/** Reads a call of SQL Server's `sp_rename` or `sp_addextendedproperty`. Any other gives undefined. */
export function callIn(tokens: readonly Token[], isTable: (path: Call['path']) => boolean): Call | undefined {
  const nameOf = ({ text }: Token): string => text.toUpperCase().replace('UPDATE', 'ADD');
  const at = tokens
    .slice(0, 8)
    .findIndex((token) => token.kind !== 'string' && Object.hasOwn(PARAMETERS, nameOf(token)));
  if (at < 0) return undefined;
  const procedure = nameOf(tokens[at]);
  const given = argumentsOf(tokens.slice(at + 1), PARAMETERS[procedure]);
  if (procedure === 'SP_RENAME') {
    const [path, to, type] = [pathOf(given.objname ?? ''), given.newname, given.objtype?.toUpperCase()];
    if (path.length === 0 || to === undefined || !['COLUMN', 'OBJECT', undefined].includes(type)) return undefined;
    const column = path.at(-1)!.text;
    const isColumn =
      type === 'COLUMN' || (type === undefined && !isTable(path) && path.length > 1 && isTable(path.slice(0, -1)));
    if (isColumn && path.length > 1)
      return { path: path.slice(0, -1), action: renameColumn(column, to), needsTable: true };
    return { path, action: (schema, table) => schema.rename(table, [{ text: to }]), needsTable: false };
  }
  const { name, value, level0name, level1type = '', level1name, level2type, level2name } = given;
  if (!/^(?:MS_)?Description$/i.test(name ?? '') || !/^(?:TABLE|VIEW)$/i.test(level1type) || level1name === undefined)
    return undefined;
  if (level2type !== undefined && level2type.toUpperCase() !== 'COLUMN') return undefined;
  return {
    path: [level0name, level1name].flatMap((text) => (text === undefined ? [] : { text })),
    action(_, table) {
      const owner = level2name === undefined ? table : columnNamed(table.columns, level2name);
      if (owner) owner.comment = value;
    },
    needsTable: false,
  };
}
