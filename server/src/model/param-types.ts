import { nfc } from '../syntax/characters';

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
  const values: string[] = [];
  for (let start = 'enum('.length, end: number; start < type.length; start = end + 1) {
    end = type.indexOf(',', start);
    if (end < 0) end = type.length - 1;
    const value = type.slice(start, end).trim();
    if (value !== '') values.push(value);
  }
  return values;
}

/** Whether a value suits a type. Only integer, number, year and enums are checked, and any value suits the others. */
export function fitsType(value: string, type: string): boolean {
  if (type === 'integer') return /^[+-]?\d+$/.test(value);
  if (type === 'number') return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value);
  if (type === 'year') return /^\d{4}$/.test(value);
  const wanted = nfc(value.trim());
  return enumValues(type)?.some((allowed) => nfc(allowed) === wanted) ?? true;
}
