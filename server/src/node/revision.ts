import { CONFIG_NAME } from '../catalog/config';
import { formOfName } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { MemoryFiles } from '../files/memory';
import { childPath, isInside, nameOf, pathBelow, relativePath, resolvePath } from '../files/paths';
import { withLf } from '../syntax/tree';
import { findConfigFolder } from '../workspace/scopes';
import type { Revision, Submodule } from '../workspace/snapshot';
import { DISK, realPath } from './disk';
import { Git } from './git';

export const LINK = '120000';
export const SUBMODULE = '160000';

/** Whether a scan may read the file. */
export function isScanned(path: string): boolean {
  return formOfName(path) !== undefined || [CONFIG_NAME, '.gitignore'].includes(nameOf(path));
}

export interface RevisionOptions {
  /** The caller's text for a file. It is shared if it is the same, but for line ends, which git may have changed. */
  knownText?(path: string): string | undefined;
  /** Leaves out a file or a submodule. */
  isHidden?(path: string): boolean;
}

/** Shows a commit in place of the working tree. Paths outside the repository come from the disk. */
export async function revisionAt(git: Git, commit: string, options: RevisionOptions = {}): Promise<Revision> {
  const top = await git.top();
  const tree = new Tree(options);
  await tree.mount(new Git(top, git.mayFetch), commit, top);
  const files = inPlaceOfDisk(tree.memory, top);
  const reach = [realPath(findConfigFolder(files, git.folder) ?? git.folder)];
  // Link targets are added to `reach`, so the loop visits them too.
  for (const folder of reach)
    for (const link of tree.links) {
      const target = isInside(link, folder) ? tree.memory.realPath(link) : undefined;
      if (target && !reach.includes(target)) reach.push(target);
    }
  const load = (isWanted: (path: string) => boolean): Promise<boolean> =>
    tree.load((path) => !/[/\\]node_modules[/\\]/.test(path.slice(top.length)) && isWanted(path));
  await load((path) => (formOfName(path) ? reach.some((folder) => isInside(path, folder)) : isScanned(path)));
  return { files, top, submodules: tree.submodules, load };
}

function inPlaceOfDisk(memory: MemoryFiles, top: string): FileSystem {
  const using =
    <Result>(work: (files: FileSystem, path: string) => Result) =>
    (path: string): Result => {
      const entered = isInside(path, top) ? path : realPath(path);
      const real = isInside(entered, top) ? memory.realPath(entered) : entered;
      return work(isInside(real, top) ? memory : DISK, real);
    };
  return {
    kindOf: using((inner, path) => inner.kindOf(path)),
    list: using((inner, path) => inner.list(path)),
    read: using((inner, path) => inner.read(path, true)),
    realPath: using((inner, path) => inner.realPath(path)),
    readLink: (link) => (isInside(link, top) ? memory : DISK).readLink(link),
    withTimeLimit: DISK.withTimeLimit,
  };
}

interface Blob {
  readonly path: string;
  readonly id: string;
}

/** The files of a commit and of its submodules, in memory. */
class Tree {
  readonly memory = new MemoryFiles();
  readonly links: string[] = [];
  readonly submodules = new Map<string, Submodule>();
  /** By their repository. Until it is loaded, a file that a scan may read is empty, and any other is slow to read. */
  private readonly unloaded = new Map<Git, Blob[]>();

  constructor(private readonly options: RevisionOptions) {}

  async mount(git: Git, commit: string, folder: string): Promise<void> {
    const { memory } = this;
    const [listing, excludes] = await Promise.all([
      git.run(['ls-tree', '-r', '-z', '--full-tree', commit]),
      git.pathOf('info/exclude'),
    ]);
    const entries = Array.from(listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g), ([, mode, id, name]) => ({
      mode,
      id,
      path: resolvePath(folder, `./${name}`),
    })).filter(({ path }) => !this.options.isHidden?.(path));
    const blobs = entries.filter(({ mode }) => mode !== LINK && mode !== SUBMODULE);
    this.unloaded.set(git, blobs);
    for (const { id, path } of blobs) memory.set(path, isScanned(path) ? '' : () => git.readNow(id));
    await git.read(
      entries.filter(({ mode }) => mode === LINK),
      ({ path }, target) => {
        memory.set(path, { link: target.toString() });
        this.links.push(path);
      },
    );
    // This file marks the repository's top, and applies the same excludes as the working tree.
    memory.set(
      resolvePath(folder, '.git/info/exclude'),
      DISK.kindOf(excludes) === 'file' ? () => DISK.read(excludes, true).bytes : '',
    );
    for (const { mode, id, path } of entries) {
      if (mode !== SUBMODULE) continue;
      const stores = await storesOf(git, commit, pathBelow(folder, path), path);
      const found = await Promise.all(stores.map((store) => store.find(id)));
      const owner = stores.find((_, index) => found[index]);
      this.submodules.set(path, { commit: id, failure: owner ? undefined : lacking(stores.at(0), id, path) });
      if (owner) await this.mount(owner, id, path);
    }
  }

  async load(isWanted: (path: string) => boolean): Promise<boolean> {
    let hasLoaded = false;
    for (const [git, blobs] of this.unloaded) {
      const wanted = new Set(blobs.filter(({ path }) => isWanted(path)));
      this.unloaded.set(
        git,
        blobs.filter((blob) => !wanted.has(blob)),
      );
      hasLoaded ||= wanted.size > 0;
      await git.read([...wanted], ({ path }, bytes) => this.memory.set(path, this.shared(path, bytes)));
    }
    return hasLoaded;
  }

  private shared(path: string, bytes: Buffer): string | Buffer {
    const known = this.options.knownText?.(path);
    if (known === undefined) return bytes;
    // The copy lets go of the large buffer that the bytes are a part of.
    return bytes.equals(Buffer.from(known)) || bytes.equals(Buffer.from(withLf(known))) ? known : Buffer.from(bytes);
  }
}

/** Where a submodule's commits may be: in its checkout, or in the folder that git keeps after it is moved or removed. */
async function storesOf(outer: Git, commit: string, relative: string, path: string): Promise<Git[]> {
  const listed = await outer
    .line('config', '-z', '--blob', `${commit}:.gitmodules`, '--get-regexp', '^submodule\\..*\\.path$')
    .catch(() => '');
  const [, name] =
    [...listed.matchAll(/submodule\.([^\0\n]*)\.path\n([^\0]*)\0/g)].find((match) => match[2] === relative) ?? [];
  const kept =
    name === undefined || name.split(/[/\\]/).includes('..') ? undefined : await outer.pathOf(`modules/${name}`);
  return [
    ...(DISK.kindOf(childPath(path, '.git')) ? [new Git(path, outer.mayFetch)] : []),
    ...(kept !== undefined && DISK.kindOf(kept) ? [new Git(outer.folder, outer.mayFetch, kept)] : []),
  ];
}

function lacking(store: Git | undefined, commit: string, path: string): string {
  const shown = relativePath(process.cwd(), path);
  return store?.folder === path
    ? `lacks the commit ${commit.slice(0, 10)}. Run "git -C ${shown} fetch origin ${commit}".`
    : `is not in this clone at the commit ${commit.slice(0, 10)}. Check out the revision that has it, run "git submodule update --init", and switch back.`;
}
