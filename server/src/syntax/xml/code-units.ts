import { isSpace } from '../characters';

/** Puts a text's UTF-16 code units at the start of an array that has room for them. */
export type Copier = (text: string, units: Uint16Array) => void;

let copy: Copier = (text, units) => {
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
};

/** For a host that can copy a text faster than a loop does. */
export function copyCodeUnitsWith(copier: Copier): void {
  copy = copier;
}

export const NO_UNITS: Uint16Array = new Uint16Array(0);

/** Nearly every file fits. A longer text gets an array of its own, which the next short one replaces. */
const USUAL = new Uint16Array(64 * 1024);
let units = USUAL;
let copied = '';

/**
 * A text as numbers, followed by a zero. The reader looks at every character, and an array answers several times faster
 * than `charCodeAt`. All texts share the array, so it is good only until the call for another text.
 */
export function codeUnitsOf(text: string): Uint16Array {
  if (text !== copied) {
    if (text.length < USUAL.length) units = USUAL;
    // The spare room is for what is typed next.
    else if (text.length >= units.length) units = new Uint16Array(text.length + USUAL.length);
    copy(text, units);
    units[text.length] = 0;
  }
  // Even if it is equal, as the very same string is the quickest to compare with next time.
  copied = text;
  return units;
}

export function skipSpaceIn(units: Uint16Array, from: number, limit: number): number {
  while (from < limit && isSpace(units[from])) from++;
  return from;
}
