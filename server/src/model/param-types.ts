export const PARAM_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    string: 'Any text.',
    number: 'A number, with or without decimals.',
    integer: 'A whole number.',
    date: 'A day.',
    year: 'A year, in four digits.',
    month: 'A month.',
    semester: 'A term of the academic year.',
  }),
);

/** The values of a closed `enum(a,b)`. */
export function enumValues(type: string): string[] | undefined {
  if (!type.startsWith('enum(') || !type.endsWith(')')) return undefined;
  return type
    .slice('enum('.length, -1)
    .split(',')
    .map((value) => value.trim())
    .filter((value) => value !== '');
}

/** False only for the types whose values can be told: integer, number, year and enums. */
export function fitsType(value: string, type: string): boolean {
  if (type === 'integer') return /^[+-]?\d+$/.test(value);
  if (type === 'number') return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value);
  if (type === 'year') return /^\d{4}$/.test(value);
  return enumValues(type)?.some((allowed) => allowed.normalize() === value.trim().normalize()) ?? true;
}
