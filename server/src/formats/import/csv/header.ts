/** Finds the header of a table. Its cells may go into a document, and no other cell may. So in doubt there is none. */

export type Row = readonly string[];

const NUMBER = /^[-+]?(?:\d+(?:[.,]\d+)?|[.,]\d+)$/;
const DATE = /^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})$/;
/** What stands for a missing value, or for yes or no. */
const FILLER = /^(?:n\/?a|null|none|nil|nan|unknown|missing|ukjent|mangler|true|false|yes|ja|nei|-+|\?+|#.*[!?])$/i;
/** Words that often name a column, in English and Norwegian. */
const USUAL_WORDS = new Set(
  (
    'id key code kode nr no number nummer name navn firstname lastname surname fornavn etternavn username brukernavn user title tittel ' +
    'description beskrivelse comment kommentar type kind category kategori status state role rolle group gruppe unit enhet department avdeling ' +
    'email mail epost phone telefon mobile mobil address adresse street gate city by sted poststed zip postnummer country land region ' +
    'date dato time tid year år start end slutt from fra to til created updated value verdi amount beløp count antall price pris total sum ' +
    'age alder gender kjønn course emne subject grade karakter room rom building bygg position stilling employee ansatt student url text tekst label note'
  ).split(' '),
);

/** The general type that all the values have. A leading zero makes a code of a number. */
export function typeOfValues(values: Row): string {
  const given = values.filter((value) => value !== '');
  const all = (pattern: RegExp): boolean => given.length > 0 && given.every((value) => pattern.test(value));
  if (all(NUMBER) && !given.some((value) => /^(?:0\d|\+)/.test(value))) return all(/^-?\d+$/) ? 'integer' : 'number';
  return all(DATE) ? 'date' : 'string';
}

/** True if there are values, and none is of the type. Only a number or a date can be told from other text. */
export function contradicts(values: Row, type: string): boolean {
  const given = values.filter((value) => value !== '' && !FILLER.test(value));
  const pattern = /^(?:integer|number)$/.test(type) ? /^[-+]?[\d\s.,']+(?:e[-+]?\d+|%)?$/i : /\d\d|\d\W\d/;
  return /^(?:integer|number|date)$/.test(type) && given.length > 0 && !given.some((value) => pattern.test(value));
}

/** Numbers, dates, addresses and codes: nobody calls a column that. */
function isValue(cell: string): boolean {
  const digits = cell.replace(/\D/g, '').length;
  return !/\p{L}|^[#%]$/u.test(cell) || /\w@\w|:\/\/|^\d+[-./:]\d/.test(cell) || digits > 4 || FILLER.test(cell);
}

/** `Ada Lovelace` gives `Aa Aa`, and `abc123` gives `a9`. */
function patternOf(cell: string): string {
  return cell
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/[\p{Ll}\p{Lo}\p{M}]+/gu, 'a')
    .replace(/\d+/g, '9');
}

function isUsualName(cell: string): boolean {
  const words = cell
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replace('e-', 'e')
    .split(/[^\p{L}]+/u);
  return USUAL_WORDS.has(words.at(-1)!) || USUAL_WORDS.has(words[0]);
}

/** True if the row can only be data: it has a value in it, or a cell that comes again further down. */
export function isData(row: Row, below: readonly Row[]): boolean {
  const others = below.filter((other) => other.join() !== row.join());
  return row.some((cell, index) => cell !== '' && (isValue(cell) || others.some((other) => other[index] === cell)));
}

/** True only if the row is unlike the rows below it. */
export function looksLikeHeader(row: Row, below: readonly Row[]): boolean {
  if (isData(row, below)) return false;
  const cells = row
    .map((cell, index) => ({ cell, values: below.flatMap((other) => other[index] || []) }))
    .filter(({ cell }) => cell !== '');
  const count = (holds: (cell: string, values: Row) => boolean): number =>
    cells.filter(({ cell, values }) => holds(cell, values)).length;
  // A code such as `abc12` above codes of the same make is one of them.
  if (count((cell, values) => /\d/.test(cell) && values.some((value) => patternOf(value) === patternOf(cell))) > 0)
    return false;
  const aboveValues = count(
    (_, values) => values.length > 0 && values.every((value) => isValue(value) || /\d/.test(value)),
  );
  const usual = count(isUsualName);
  const unlike = count(
    (cell, values) =>
      /^\p{L}[\p{L}\d]*(?:_[\p{L}\d]+)*$/u.test(cell) &&
      !/^\p{Lu}\p{Ll}+$/u.test(cell) &&
      values.length > 0 &&
      values.every((value) => patternOf(value) !== patternOf(cell)),
  );
  const hasNameOfPerson =
    count(
      (cell, values) =>
        /^Aa(?:,? Aa)+$/.test(patternOf(cell)) &&
        !isUsualName(cell) &&
        values.some((value) => patternOf(value) === patternOf(cell)),
    ) > 0;
  if (hasNameOfPerson && aboveValues < 2) return false;
  return (
    aboveValues > 0 ||
    usual * 2 >= cells.length ||
    unlike === cells.length ||
    (usual > 0 && (usual + unlike) * 2 > cells.length)
  );
}

/** How many rows at the top are a title. They fill less than half of the width, or just one cell. */
export function titleRowsIn(rows: readonly Row[], width: number): number {
  const filled = (row: Row): number => row.filter((cell) => cell !== '').length;
  const usual = Math.min(width, Math.max(...rows.map(filled)));
  const first = rows.findIndex(
    (row) => filled(row) * 2 > usual && (row.length >= width - 1 || filled(row) >= usual - 1),
  );
  return Math.max(0, first);
}
