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
 * The files as they are at a commit, in the place of the working tree. What lies outside the repository is as it is on
 * disk. Only the files that a scan from `git.folder` may read have their contents. `knownText` gives the text that the
 * caller has of a file. If that is the same, it is not held twice.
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
  // The loop goes on to the places that links lead to.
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

/** Puts in a commit's links, and its files without their contents. Then it does the same for each submodule. */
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
  // This marks the top of a repository, and ignores what the working tree does.
  const excludes = resolvePath(git.folder, '.git/info/exclude');
  memory.set(excludes, DISK.kindOf(excludes) === 'file' ? () => DISK.read(excludes, true).bytes : '');

  const all: Mounted[] = [{ owner: git, blobs, links: links.map(({ path }) => path) }];
  for (const { mode, id, path } of entries) {
    // One that is not checked out is missing from the working tree too.
    if (mode === SUBMODULE && DISK.kindOf(childPath(path, '.git')))
      all.push(...(await mount(memory, new Git(path, git.mayFetch), id)));
  }
  return all;
}
