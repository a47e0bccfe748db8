import fs from 'node:fs';
import path from 'node:path';
import { describeError, isAbsence } from '../../files/file-system';
import { isInside, relativePath } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { repositoryAround } from '../../workspace/gitignore';
import { findConfigFolder } from '../../workspace/scopes';
import { UsageError } from '../arguments';

export const cwd = process.cwd();

/** The path to show the user: relative to the current folder, with `/`. */
export function shown(file: string): string {
  return path.sep === '/' && file.startsWith(`${cwd}/`) ? file.slice(cwd.length + 1) : relativePath(cwd, file) || '.';
}

/** Stats a path argument. Throws a `UsageError` if it is missing or unreadable. */
export function statOfArgument(given: string): fs.Stats {
  try {
    return fs.statSync(path.resolve(given));
  } catch (error) {
    const cause = isAbsence(error) ? 'there is no such file or folder' : `it cannot be read: ${describeError(error)}`;
    throw new UsageError(`${given}: ${cause}.`);
  }
}

/**
 * With links, one folder can have two paths with different ancestors: `$PWD` keeps links, and `process.cwd()` resolves
 * them. This picks the path that leads to the folder's catalog.
 */
export function catalogSpelling(folder: string): string {
  if (isInside(folder, cwd)) return folder;
  const real = realPath(folder);
  if (real === folder) return folder;
  const near = spelledLikeCwd(folder);
  return [near, folder, real].find((spelling) => findConfigFolder(DISK, spelling) !== undefined) ?? near;
}

/** Resolves the links on the way to the current folder, and keeps those below it, which a scan follows by name. */
function spelledLikeCwd(folder: string): string {
  const names = folder.split(path.sep);
  let spelling = folder;
  for (let count = 1; count <= names.length; count++) {
    const real = realPath(names.slice(0, count).join(path.sep) + path.sep);
    if (isInside(real, cwd)) return path.join(real, ...names.slice(count));
    if (isInside(cwd, real)) spelling = path.join(real, ...names.slice(count));
  }
  return spelling;
}

const repositoryPaths = new Map<string, string>();

/**
 * Makes a shown path relative to the repository's root, as GitHub and GitLab expect. Without `.git`, uses the job's workspace.
 */
export function fromRepository(shownPath: string): string {
  if (!repositoryPaths.has(shownPath)) repositoryPaths.set(shownPath, findInRepository(shownPath));
  return repositoryPaths.get(shownPath)!;
}

function findInRepository(shownPath: string): string {
  const file = path.resolve(shownPath);
  const real = realPath(file);
  const roots = [
    repositoryAround(DISK, cwd),
    repositoryAround(DISK, path.dirname(real)),
    process.env.GITHUB_WORKSPACE,
    process.env.CI_PROJECT_DIR,
  ];
  for (const root of roots.flatMap((folder) => (folder ? realPath(folder) : []))) {
    const inside = [real, file].find((spelling) => isInside(spelling, root));
    if (inside) return relativePath(root, inside) || '.';
  }
  return shownPath;
}
