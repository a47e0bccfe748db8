/** Path functions that work without Node. A path that starts with a drive or `\\` uses `\`. Any other uses `/`. */
const WINDOWS_ROOT = /^(?:[a-z]:(?:[\\/]|$)|\\\\[^\\]+\\[^\\]+\\?)/i;

function rootOf(path: string): string {
  return path[0] === '/' ? '/' : (WINDOWS_ROOT.exec(path)?.[0] ?? '');
}

function separatorOf(path: string): string {
  return path[0] === '/' || !WINDOWS_ROOT.test(path) ? '/' : '\\';
}

export function isAbsolute(path: string): boolean {
  return rootOf(path) !== '';
}

/** A root is its own parent. */
export function parentOf(path: string): string {
  const [root, last] = [rootOf(path), path.lastIndexOf(separatorOf(path))];
  return last < root.length ? root || '.' : path.slice(0, last);
}

export function nameOf(path: string): string {
  return path.slice(Math.max(rootOf(path).length, path.lastIndexOf(separatorOf(path)) + 1));
}

/** Includes the dot. A name like `.gitignore` has no extension. */
export function extensionOf(path: string): string {
  return /(?<=.)\.[^.]*$/s.exec(nameOf(path))?.[0] ?? '';
}

export function childPath(folder: string, name: string): string {
  const separator = separatorOf(folder);
  return folder.endsWith(separator) ? folder + name : folder + separator + name;
}

export function resolvePath(folder: string, path: string): string {
  const separator = separatorOf(isAbsolute(path) ? path : folder);
  const whole = isAbsolute(path) ? path : childPath(folder, path);
  const root = rootOf(whole);
  const names: string[] = [];
  for (const name of whole.slice(root.length).split(separator === '/' ? '/' : /[\\/]/)) {
    if (name === '..' && (root !== '' || (names.length > 0 && names.at(-1) !== '..'))) names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return (root === '' ? '' : childPath(root.replaceAll('/', separator), '')) + names.join(separator) || '.';
}

export function isInside(file: string, folder: string): boolean {
  if (!file.startsWith(folder)) return false;
  const separator = separatorOf(folder);
  return file.length === folder.length || file[folder.length] === separator || folder.endsWith(separator);
}

/** The relative path of a file that is known to be in the folder, with `/` on every platform. */
export function pathBelow(folder: string, file: string): string {
  const separator = separatorOf(folder);
  const relative = file.slice(folder.length + (folder.endsWith(separator) ? 0 : 1));
  return separator === '/' ? relative : relative.replaceAll(separator, '/');
}

/** The path from `folder` to `file`, with `/` on every platform. Both must be absolute. */
export function relativePath(folder: string, file: string): string {
  const isWindows = separatorOf(folder) !== '/';
  const fold = (path: string): string => (isWindows ? path.toLowerCase() : path);
  let ups = '';
  for (; !isInside(fold(file), fold(folder)); folder = parentOf(folder), ups += '../')
    if (parentOf(folder) === folder) return file.replaceAll('\\', '/');
  return (ups + pathBelow(folder, file)).replace(/\/$/, '');
}
