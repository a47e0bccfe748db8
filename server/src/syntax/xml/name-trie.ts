import { nameEnd } from '../characters';

const MAX_STATES = 1024;
const MAX_LENGTH = 32;

// A catalog has a few dozen names, a million times over. They are kept in a trie, which reads a name and finds its one
// string in a single pass. That spares an allocation, and lets every later comparison and look-up go by identity.
const next = new Uint16Array(MAX_STATES * 128);
const names: (string | undefined)[] = [undefined];

const CONTINUES_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w:.-]/.test(String.fromCharCode(code))));

/** The XML name at `start`, or the empty string. `units` are those of the text. */
export function readName(text: string, units: Uint16Array, start: number, limit: number): string {
  let state = 0;
  for (let position = start; position < limit; position++) {
    const code = units[position];
    if (code > 127) break;
    const following = next[(state << 7) | code];
    if (following === 0) return (CONTINUES_NAME[code] === 0 ? names[state] : undefined) ?? learn(text, start, limit);
    state = following;
  }
  return learn(text, start, limit);
}

function learn(text: string, start: number, limit: number): string {
  const name = text.slice(start, Math.min(limit, nameEnd(text, start)));
  if (name.length > MAX_LENGTH || names.length + name.length > MAX_STATES || !/^[ -~]+$/.test(name)) return name;
  let state = 0;
  for (let i = 0; i < name.length; i++) state = next[(state << 7) | name.charCodeAt(i)] ||= names.push(undefined) - 1;
  // V8 interns property keys. This gives the same string object as a literal in our code, which compares fastest.
  return (names[state] = Object.keys({ [name]: 0 })[0]);
}
