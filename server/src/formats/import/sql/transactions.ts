import type { Dialect } from './dialect';
import type { Token } from './tokens';

type Statement = readonly Token[];

const CHANGES_SCHEMA = /^(?:CREATE|ALTER|DROP|RENAME|COMMENT|EXEC|EXECUTE)$/;
const BEGINS = /^(?:BEGIN(?: (?:TRAN|WORK|DEFERRED|IMMEDIATE|EXCLUSIVE|ISOLATION).*)?|START TRANSACTION.*)$/;
/** After one of these, a `ROLLBACK` has nothing to undo, or runs only if something has failed. */
const SETTLES = /^(?:COMMIT|END|IF|ELSE|EXCEPTION|BEGIN CATCH)\b/;

/** The statements that change the schema, and that a `ROLLBACK` takes back. MySQL and Oracle cannot take them back. */
export function rolledBack(statements: readonly Statement[], dialect: Dialect): Set<Statement> {
  const undone = new Set<Statement>();
  /** Where the transaction starts, under the empty name, and where each savepoint is. */
  const starts = new Map<string, number>();
  for (const [index, statement] of dialect === 'mysql' || dialect === 'oracle' ? [] : statements.entries()) {
    const start = statement
      .slice(0, 2)
      .map(({ key }) => key)
      .join(' ');
    const name = statement.at(-1)!.text.toLowerCase();
    if (BEGINS.test(start) && !starts.has('')) starts.set('', index);
    else if (/^SAVE(?:POINT| TRAN)/.test(start)) starts.set(name, index);
    else if (SETTLES.test(start)) starts.clear();
    else if (statement[0].key === 'ROLLBACK') {
      const taken = statements.slice(starts.get(name) ?? starts.get('') ?? index, index);
      for (const each of taken) if (CHANGES_SCHEMA.test(each[0].key)) undone.add(each);
      if (!starts.has(name)) starts.clear();
    }
  }
  return undone;
}
