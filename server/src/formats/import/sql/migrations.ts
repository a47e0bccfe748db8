import { nameOf, parentOf } from '../../../files/paths';

/** Flyway's `V2.1__name.sql`. */
const VERSIONED = /^[VB](\d+(?:[._]\d+)*)__/i;
const UNDO = /^U\d[\d._]*__|(?:^|[._-])(?:down|undo|rollback|revert)\.(?:[^.]+\.)*sql$|^\d+\.undo\./i;
const UNDO_FOLDER = /(?:^|\/)(?:down|undo|rollbacks?|revert)\//i;
/** In goose, dbmate, sql-migrate, MyBatis, Play and tern, the rest of the file undoes it. */
const UNDO_PART =
  /^(?:--|#)[- \t]*(?:\+goose down|\+migrate down|migrate:down|\/\/ ?@undo|!Downs|create above \/ drop below)\b[^]*/im;
/** Play's own comments, which no database has. */
const PLAY_COMMENT = /^#(?=[- \t]*!Ups\b)/im;
/** A schema that is filled in when the script runs: Flyway's `${schema}.t`, sqlcmd's `$(db).t` or SQL*Plus's `&owner..t`. */
const SCHEMA_PLACEHOLDER =
  /(?<=\b(?:table|view|column|exists|only|from|join)[ \t]{1,9})(?:\$\{[\w:.]+\}\.|\$\(\w+\)\.|&&?\w+\.\.)/gi;

const byNumbers = new Intl.Collator('en', { numeric: true });

/** Puts relative paths in the order in which they run, and leaves out the undo scripts. */
export function inOrder(paths: readonly string[]): string[] {
  const versionOf = (path: string): string | undefined => VERSIONED.exec(nameOf(path))?.[1].replaceAll('_', '.');
  // A file without a number, such as `schema.sql`, is what the migrations start from.
  const rankOf = (path: string): number =>
    /^R__/i.test(nameOf(path)) ? 2 : /(?:^|\/)v?\d/i.test(path) || versionOf(path) ? 1 : 0;
  const keyOf = (path: string): string => versionOf(path) ?? (rankOf(path) === 2 ? nameOf(path) : path);
  return paths
    .filter((path) => !UNDO.test(nameOf(path)) && !UNDO_FOLDER.test(path))
    .sort((a, b) => rankOf(a) - rankOf(b) || byNumbers.compare(keyOf(a), keyOf(b)));
}

/** What a migration tool would send to the database. Each line keeps its number. */
export function asItRuns(text: string): string {
  return text.replace(UNDO_PART, '').replace(PLAY_COMMENT, '--').replace(SCHEMA_PLACEHOLDER, '');
}

/** If a file is one of a series of migrations, the folder that has them all. */
export function seriesOf(file: string): string | undefined {
  if (!/\.sql$/i.test(file)) return undefined;
  if (/^(?:V\d[\d._]*__|R__|\d+[_.-]\D)/i.test(nameOf(file))) return parentOf(file);
  return /^(?:migration|up)\.sql$/i.test(nameOf(file)) && /^\d/.test(nameOf(parentOf(file)))
    ? parentOf(parentOf(file))
    : undefined;
}
