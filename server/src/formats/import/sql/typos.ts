import { nearestWord } from '../../../model/nearest';
import { isName, NotUnderstood } from './cursor';
import { type Token, words } from './tokens';

/** A tolerant reader passes over what it does not know. These find the typos that would cost a table or a column. */

const VERBS = ['CREATE', 'ALTER', 'DROP'];
const KINDS = ['TABLE', 'VIEW'];
const USUAL_TYPE =
  /^(?:(?:big|small|tiny)?int|integer|text|n?varchar2?|char|date|datetime2?|timestamp(?:tz)?|numeric|number|decimal|boolean|uuid|real|float)$/i;
/** The words that a type's name may follow within one column: as a part of a type, or as another thing's name. */
const BEFORE_TYPE_NAME = words(
  'NATIONAL LONG UNSIGNED SIGNED BIG SMALL TINY MEDIUM NATIVE VARYING DEFAULT AS UPDATE SET CHARSET COLLATE REFERENCES CONSTRAINT ' +
    'SUB_TYPE AFTER FOR USING INDEX NULL CASE WHEN THEN ELSE AND OR NOT IS IN LIKE BETWEEN',
);

/** For `CRATE TABLE t` or `CREATE TABEL t`, the two words that were meant. */
export function misspeltStart([first, second, third]: readonly Token[]): string | undefined {
  if (first.kind !== 'word' || second?.kind !== 'word' || !isName(third)) return undefined;
  const [isVerb, isKind] = [VERBS.includes(first.key), KINDS.includes(second.key)];
  if (isVerb === isKind) return undefined;
  const [verb, kind] = isVerb
    ? [first.key, nearestWord(second.key, KINDS)]
    : [nearestWord(first.key, VERBS), second.key];
  return verb && kind && `${verb} ${kind}`;
}

/** Throws if a second name and type stand in one column's definition, as after a forgotten comma. */
export function refuseSecondColumn(tokens: readonly Token[]): void {
  const second = tokens.find(
    (token, index) =>
      index > 0 && isName(token) && !BEFORE_TYPE_NAME.has(token.key) && USUAL_TYPE.test(tokens[index + 1]?.key ?? ''),
  );
  if (second) throw new NotUnderstood(`a comma is missing before "${second.text}", or a word is misspelt`);
}
