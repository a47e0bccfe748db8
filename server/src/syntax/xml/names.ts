import { nameEnd } from '../characters';

/** 2 for the ASCII characters that start a name, 1 for those that only continue one. */
const NAME_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z_:]/.test(character) ? 2 : /[\d.-]/.test(character) ? 1 : 0;
});

// A catalog has a few dozen names, a million times over. Handing out one string for each spares an allocation, and
// lets every later comparison and look-up go by identity.
const seen: string[] = new Array<string>(2048).fill('');

/** The XML name at `start`, or the empty string. */
export function readName(text: string, start: number, limit: number): string {
  let hash = 0;
  let end = start;
  for (; end < limit; end++) {
    const code = text.charCodeAt(end);
    if (code > 127) return text.slice(start, Math.min(limit, nameEnd(text, start)));
    if (NAME_CHARACTER[code] <= (end === start ? 1 : 0)) break;
    hash = (hash * 31 + code) & 0xfffff;
  }
  const length = end - start;
  if (length > 32) return text.slice(start, end);
  const known = seen[hash & 2047];
  if (known.length === length) {
    let same = 0;
    while (same < length && known.charCodeAt(same) === text.charCodeAt(start + same)) same++;
    if (same === length) return known;
  }
  // A property key is the engine's own copy of a string, the same one that a literal in our code is.
  return (seen[hash & 2047] = Object.keys({ [text.slice(start, end)]: 0 })[0]);
}
