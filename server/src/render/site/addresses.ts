import { groupBy } from '../../model/group-by';
import { fingerprint } from '../../shared/html';

const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?:\.|$)/i;
/** The longest path segment, in characters. Each may take three of a file name's 255 bytes. */
const MAX_SEGMENT = 70;
const MAX_DEPTH = 6;

function escape(character: string): string {
  return `~${character.codePointAt(0)!.toString(16)}~`;
}

/** Turns a name into a part of a path that is safe on every file system. `~` marks whatever had to change. */
export function segmentOf(name: string): string {
  let safe = name.replace(/[^\p{L}\p{N}\p{M}_.,+=@()-]|^\.|\.$|\.(?=html$)/giu, escape);
  if (RESERVED_ON_WINDOWS.test(safe)) safe = escape(safe[0]) + safe.slice(1);
  return safe.length > MAX_SEGMENT ? `${safe.slice(0, MAX_SEGMENT - 16).toWellFormed()}~${fingerprint(name)}` : safe;
}

/** Slashes in an API's name make folders, as on UiB's site, unless a part is empty or the path too deep or long. */
function pathOf(name: string, slashesAreFolders: boolean): string {
  const parts = slashesAreFolders ? name.split('/') : [name];
  return parts.includes('') || parts.length > MAX_DEPTH || name.length > 200
    ? segmentOf(name)
    : parts.map(segmentOf).join('/');
}

/** A key that is equal for any two paths that some file system takes for the same file. */
export function foldedPath(path: string): string {
  return path.normalize('NFKC').toUpperCase().toLowerCase();
}

/** Gives each name a path without extension. If names differ only in case, all but the last sorted get a hash. */
export function pathsFor(names: Iterable<string>, slashesAreFolders: boolean): Map<string, string> {
  const paths = new Map<string, string>();
  const candidates = Array.from(new Set(names), (name) => ({ name, path: pathOf(name, slashesAreFolders) }));
  for (const rivals of groupBy(candidates, ({ path }) => foldedPath(path)).values()) {
    rivals.sort((a, b) => (a.name < b.name ? 1 : -1));
    rivals.forEach(({ name, path }, index) => paths.set(name, index === 0 ? path : `${path}~${fingerprint(name)}`));
  }
  return paths;
}

export function urlOf(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

/** The relative URL from a page to the top of the site. */
export function rootFrom(path: string): string {
  return '../'.repeat(path.split('/').length - 1);
}
