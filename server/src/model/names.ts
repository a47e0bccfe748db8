import { nfc, replaceForbidden } from '../syntax/characters';
import { asSeen } from '../syntax/invisible';

/** A system, or one of its APIs. Both names are in Unicode NFC. */
export interface Address {
  readonly system: string;
  readonly api?: string;
}

export function parseReference(reference: string): Address {
  const name = nfc(reference);
  const slash = name.indexOf('/');
  return slash < 0 ? { system: name, api: undefined } : { system: name.slice(0, slash), api: name.slice(slash + 1) };
}

export function formatReference({ system, api }: Address): string {
  return api === undefined ? system : `${system}/${api}`;
}

/** What is wrong with a name, as the end of a sentence about it. */
export function nameFault(kind: 'system' | 'api' | 'class', name: string): string | undefined {
  if (name === '') return 'is empty';
  if (/\s/.test(name)) return 'holds white space';
  if (kind !== 'system') return undefined;
  if (name.includes('/')) return 'holds a "/", which sets an API apart from its system';
  return /^\.|\.\.|\.$/.test(name) ? 'has an empty part between dots' : undefined;
}

/** The nearest valid name; empty if nothing of it can be kept. */
export function validName(kind: 'system' | 'api' | 'class', name: string): string {
  const word = replaceForbidden(nfc(asSeen(name).trim()).replace(/\s+/g, '-'), () => '');
  return kind === 'system' ? word.split(/[./]/).filter(Boolean).join('.') : word;
}

/** `a.b` for `a.b.c`, whether or not it is declared. */
export function parentName(system: string): string | undefined {
  // A very long name gets no parent, since its hierarchy could be too deep to walk. No real name is so long.
  const dot = system.length > 500 ? -1 : system.lastIndexOf('.');
  return dot > 0 ? system.slice(0, dot) : undefined;
}

/** Whether `system` is `ancestor` or one of its subsystems. */
export function isWithin(system: string, ancestor: string): boolean {
  return system === ancestor || (system.startsWith(ancestor) && system[ancestor.length] === '.');
}

/** The same order on every machine, with subsystems right after their parent. */
export function compareNames(a: string, b: string): number {
  const [x, y] = [a.toLowerCase().replaceAll('.', '\0'), b.toLowerCase().replaceAll('.', '\0')];
  return x < y ? -1 : x > y ? 1 : a < b ? -1 : a > b ? 1 : 0;
}

/** Each system or implied parent, with the names directly below it. The top level is under the empty name. */
export function hierarchyOf(names: Iterable<string>): Map<string, string[]> {
  const below = new Map<string, string[]>([['', []]]);
  for (const name of names) {
    const missing: string[] = [];
    for (let each: string | undefined = name; each !== undefined && !below.has(each); each = parentName(each))
      missing.unshift(each);
    for (const each of missing) {
      below.set(each, []);
      below.get(parentName(each) ?? '')!.push(each);
    }
  }
  return below;
}
