import { CONFIG_NAME } from '../catalog/config';
import { formOfName } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { MemoryFiles } from '../files/memory';
import { childPath, isInside, nameOf, resolvePath } from '../files/paths';
import { findConfigFolder } from '../workspace/scopes';
import { DISK, realPath } from './disk';
import { Git } from './git';

const LINK = '120000';
const SUBMODULE = '160000';

/**
 * A file system that shows a commit in place of the working tree. Paths outside the repository come from disk. Contents
 * are loaded only for files that a scan from `git.folder` may read. `knownText` returns the caller's text for a file,
 * which is shared if it is the same.
 */
export async function filesAt(
  git: Git,
  commit: string,
  knownText?: (path: string) => string | undefined,
): Promise<FileSystem> {
  const top = realPath(await git.line('rev-parse', '--show-toplevel'));
  const memory = new MemoryFiles();
  const locate = (path: string): [FileSystem, string] => {
    const entered = isInside(path, top) ? path : realPath(path);
    const real = isInside(entered, top) ? memory.realPath(entered) : entered;
    return [isInside(real, top) ? memory : DISK, real];
  };
  const using =
    <Result>(work: (files: FileSystem, path: string) => Result) =>
    (path: string): Result =>
      work(...locate(path));
  const files: FileSystem = {
    kindOf: using((inner, path) => inner.kindOf(path)),
    list: using((inner, path) => inner.list(path)),
    read: using((inner, path) => inner.read(path, true)),
    realPath: using((inner, path) => inner.realPath(path)),
    readLink: (link) => (isInside(link, top) ? memory : DISK).readLink(link),
    withTimeLimit: DISK.withTimeLimit,
  };

  const unread = await mount(memory, new Git(top, git.mayFetch), commit);
  const reach = [realPath(findConfigFolder(files, git.folder) ?? git.folder)];
  // Link targets are added to `reach`, so the loop visits them too.
  for (const folder of reach) {
    for (const link of unread.flatMap(({ links }) => links)) {
      const target = isInside(link, folder) ? memory.realPath(link) : undefined;
      if (target && !reach.includes(target)) reach.push(target);
    }
  }
  for (const { owner, blobs } of unread) {
    const wanted = blobs.filter(({ path }) => {
      if (path.includes('node_modules') && /[/\\]node_modules[/\\]/.test(path.slice(top.length))) return false;
      if (formOfName(path)) return reach.some((folder) => isInside(path, folder));
      return [CONFIG_NAME, '.gitignore'].includes(nameOf(path)) || reach.includes(path);
    });
    await owner.read(wanted, ({ path }, bytes) => {
      const known = knownText?.(path);
      memory.set(path, known === undefined ? bytes : bytes.equals(Buffer.from(known)) ? known : Buffer.from(bytes));
    });
  }
  return files;
}

interface Mounted {
  readonly owner: Git;
  readonly blobs: readonly { readonly path: string; readonly id: string }[];
  readonly links: readonly string[];
}

/** Adds a commit's links, and its files as empty ones, to `memory`. Recurses into submodules. */
async function mount(memory: MemoryFiles, git: Git, commit: string): Promise<Mounted[]> {
  const listing = await git.run(['ls-tree', '-r', '-z', '--full-tree', commit]);
  const entries = Array.from(listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g), ([, mode, id, name]) => ({
    mode,
    id,
    path: resolvePath(git.folder, `./${name}`),
  }));
  const links = entries.filter(({ mode }) => mode === LINK);
  const blobs = entries.filter(({ mode }) => mode !== LINK && mode !== SUBMODULE);
  for (const { path } of blobs) memory.set(path, '');
  await git.read(links, ({ path }, target) => memory.set(path, { link: target.toString() }));
  // This file marks the repository's root, and applies the same excludes as the working tree.
  const excludes = resolvePath(git.folder, '.git/info/exclude');
  memory.set(excludes, DISK.kindOf(excludes) === 'file' ? () => DISK.read(excludes, true).bytes : '');

  const all: Mounted[] = [{ owner: git, blobs, links: links.map(({ path }) => path) }];
  for (const { mode, id, path } of entries) {
    // Skip submodules that are not checked out, as the working tree lacks them too.
    if (mode === SUBMODULE && DISK.kindOf(childPath(path, '.git')))
      all.push(...(await mount(memory, new Git(path, git.mayFetch), id)));
  }
  return all;
}
