/** Few things depend on the dialect: mainly backslashes in strings, and the names of a view's unnamed columns. */
export type Dialect = 'postgresql' | 'mysql' | 'sqlite' | 'sqlserver' | 'oracle' | 'unknown';

/** The first lines of a dump are sure signs. The others are tried in order, as a row or a comment may hold any of them. */
const SIGNS: readonly (readonly [Dialect, RegExp])[] = [
  ['postgresql', /^-- PostgreSQL database (?:cluster )?dump/m],
  ['mysql', /^-- (?:MySQL|MariaDB|phpMyAdmin SQL) dump/im],
  ['sqlite', /^PRAGMA \w/m],
  ['sqlserver', /^[ \t]*GO[ \t]*\r?$|\bsp_(?:rename|addextendedproperty)\b|\[dbo\]|\bdbo\.\w/im],
  ['mysql', /\) ?ENGINE ?=|\/\*!\d{5}|\bAUTO_INCREMENT\b|^DELIMITER /im],
  ['oracle', /\bVARCHAR2 ?\(|\bNUMBER ?\(\d/i],
  ['postgresql', /\w::\w|\$\$|\b(?:(?:big)?serial|timestamptz|jsonb)\b|\bINHERITS ?\(/i],
  ['sqlite', /\bAUTOINCREMENT\b|\bWITHOUT ROWID\b/i],
];

export function dialectOf(texts: readonly string[]): Dialect {
  return SIGNS.find(([, sign]) => texts.some((text) => sign.test(text)))?.[0] ?? 'unknown';
}

/** How a dump starts, and how it must then end. */
const DUMPS: readonly (readonly [RegExp, RegExp])[] = [
  [/^-- Dumped by pg_dump/m, /^-- PostgreSQL database (?:cluster )?dump complete/m],
  [/^-- (?:MySQL|MariaDB) dump \d[^]*^-- Server version/m, /^-- Dump completed/m],
  [/^PRAGMA foreign_keys=OFF;\r?\nBEGIN TRANSACTION;/m, /^COMMIT;/m],
];

export function lacksEndOfDump(text: string): boolean {
  return DUMPS.some(([start, end]) => start.test(text.slice(0, 1000)) && !end.test(text));
}
