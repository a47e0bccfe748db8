import { Cursor, isName } from './cursor';
import type { SqlColumn } from './schema';
import { type Token, words } from './tokens';
import { refuseSecondColumn } from './typos';

/** After a column's name, one of these shows that it has no type. */
const NO_TYPE = words(
  'NOT NULL DEFAULT PRIMARY UNIQUE CHECK REFERENCES CONSTRAINT COLLATE GENERATED AS COMMENT VISIBLE INVISIBLE ENCRYPT DECRYPT FIRST AFTER',
);
/** The words that may go on with a type, as in `double precision`. */
const MORE_OF_TYPE = words(
  'VARYING PRECISION UNSIGNED SIGNED ZEROFILL RAW LARGE OBJECT VARCHAR CHAR CHARACTER VARBINARY BIG INT INTEGER ARRAY YEAR MONTH DAY HOUR MINUTE SECOND TO',
);
const ZONES = ['WITH TIME ZONE', 'WITHOUT TIME ZONE', 'WITH LOCAL TIME ZONE'];

/** Tokens as they were written, but on one line, and without the quotes of names. */
export function written(tokens: readonly Token[]): string {
  return tokens
    .map(({ kind, text, inner, start }, index) => {
      const own = inner ? `(${written(inner)})` : kind === 'string' ? `'${text.replaceAll("'", "''")}'` : text;
      return index > 0 && start > tokens[index - 1].end ? ` ${own}` : own;
    })
    .join('');
}

/** Reads a type, if one stands at the cursor. */
export function readType(cursor: Cursor): string | undefined {
  const start = cursor.position;
  if (!isName(cursor.peek()) || NO_TYPE.has(cursor.key)) return undefined;
  cursor.path();
  for (;;) {
    const isMore = MORE_OF_TYPE.has(cursor.key) && !(cursor.key === 'CHARACTER' && cursor.peek(1)?.key === 'SET');
    if (isMore || cursor.peek()?.inner) cursor.position++;
    else if (cursor.key === '[' && cursor.peek(2)?.key === ']') cursor.position += 3;
    else if (!cursor.skip('[ ]', ...ZONES)) return written(cursor.tokens.slice(start, cursor.position));
  }
}

/** Tells a constraint or an index from a column, which may be called `key` or `check`. */
export function isConstraint(tokens: readonly Token[]): boolean {
  const [first, second] = [tokens[0].key, tokens.at(1)];
  if (first === 'CONSTRAINT' || first === 'UNIQUE') return true;
  if (first === 'PRIMARY' || first === 'FOREIGN') return second?.key === 'KEY';
  if (first === 'CHECK' || first === 'EXCLUDE') return second?.inner !== undefined || second?.key === 'USING';
  if (first === 'PERIOD' || first === 'SUPPLEMENTAL' || first === 'SCOPE')
    return second?.key === 'FOR' || second?.key === 'LOG';
  if (!['KEY', 'INDEX', 'FULLTEXT', 'SPATIAL'].includes(first)) return false;
  if (second?.inner || ['KEY', 'INDEX', 'USING'].includes(second?.key ?? '')) return true;
  // An index lists columns after its name, where a type has a size or values.
  const third = tokens.at(2);
  const listed = third?.inner?.at(0);
  if (third?.inner)
    return (
      (isName(listed) || listed?.inner !== undefined) &&
      listed.key !== 'MAX' &&
      !/^GEO(?:METRY|GRAPHY)$/.test(second!.key)
    );
  return (
    ['USING', 'CLUSTERED', 'NONCLUSTERED'].includes(third?.key ?? '') ||
    (third?.key === 'UNIQUE' && tokens.length > 3 && tokens.at(-1)!.inner !== undefined)
  );
}

/** Reads `name type …`, with MySQL's `COMMENT`. */
export function readColumn(tokens: readonly Token[]): SqlColumn {
  refuseSecondColumn(tokens);
  const cursor = new Cursor(tokens);
  const name = cursor.name().text;
  const type = readType(cursor);
  const at = tokens.findIndex(({ key }, index) => index >= cursor.position && key === 'COMMENT');
  cursor.position = at + 1;
  return { name, type, comment: at < 0 ? undefined : cursor.string(), formerNames: [] };
}
