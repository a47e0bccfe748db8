import type { FileSystem } from '../files/file-system';
import { MemoryFiles } from '../files/memory';
import { childPath, resolvePath } from '../files/paths';
import { repositoryAround } from '../workspace/gitignore';
import type { Snapshot, Submodule } from '../workspace/snapshot';
import { DISK } from './disk';
import { Git } from './git';
import { isScanned, LINK, SUBMODULE } from './revision';

export interface WorkingTree extends Snapshot {
  /** The files that a sparse checkout has left out, and the links that git has written as plain files. */
  readonly notOnDisk: ReadonlySet<string>;
}

/** The working tree as git sees it. Without this, what was never checked out would look removed. */
export async function workingTree(git: Git): Promise<WorkingTree> {
  const [memory, notOnDisk, submodules] = [new MemoryFiles(), new Set<string>(), new Map<string, Submodule>()];
  const add = async (owner: Git): Promise<void> => {
    const listing = (await owner.run(['ls-files', '-z', '-t', '--stage'])).toString();
    const sparse: { path: string; id: string; mode: string }[] = [];
    let linksAreFiles: boolean | undefined;
    // This finds only links, submodules, and the files outside a sparse checkout, which `S` marks.
    for (const [, tag, mode, id, name] of listing.matchAll(/(?<=^|\0)(S|.(?= 1[26]0000)) (\d+) (\w+) \d\t([^\0]*)/g)) {
      const path = resolvePath(owner.folder, `./${name}`);
      const kind = DISK.kindOf(path, false);
      if (mode === SUBMODULE) {
        const isCheckedOut = DISK.kindOf(childPath(path, '.git')) !== undefined;
        const failure = 'is not checked out. Run "git submodule update --init --recursive".';
        submodules.set(path, isCheckedOut ? {} : { commit: id, failure });
        if (isCheckedOut) await add(new Git(path, git.mayFetch));
      } else if (tag === 'S' && kind === undefined) sparse.push({ path, id, mode });
      else if (mode === LINK && kind === 'file' && (linksAreFiles ??= await writesLinksAsFiles(owner))) {
        memory.set(path, { link: Buffer.from(DISK.read(path, true).bytes).toString() });
        notOnDisk.add(path);
      }
    }
    for (const { path, id } of sparse) {
      memory.set(path, () => owner.readNow(id));
      notOnDisk.add(path);
    }
    // A scan reads many of these, which is much quicker in one go.
    await owner.read(
      sparse.filter(({ path, mode }) => mode === LINK || isScanned(path)),
      ({ path, mode }, bytes) => memory.set(path, mode === LINK ? { link: bytes.toString() } : bytes),
    );
  };
  await add(new Git(repositoryAround(DISK, git.folder) ?? (await git.top()), git.mayFetch));
  return { files: notOnDisk.size > 0 ? overDisk(memory) : DISK, submodules, notOnDisk };
}

async function writesLinksAsFiles(git: Git): Promise<boolean> {
  return (await git.line('config', '--type=bool', '--default=true', 'core.symlinks')) === 'false';
}

/** The disk, with the files and links in memory laid over it. */
function overDisk(memory: MemoryFiles): FileSystem {
  const realPath = (path: string): string => DISK.realPath(memory.realPath(DISK.realPath(path)));
  return {
    ...DISK,
    readStart: undefined,
    realPath,
    kindOf: (path) => memory.kindOf(realPath(path)) ?? DISK.kindOf(realPath(path)),
    list(folder) {
      const real = realPath(folder);
      const holders = [DISK, memory].filter((files) => files.kindOf(real) === 'folder');
      const entries = (holders.length > 0 ? holders : [DISK]).flatMap((files) => files.list(real));
      return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
    },
    read: (file, isRegular) =>
      (memory.kindOf(realPath(file)) === 'file' ? memory : DISK).read(realPath(file), isRegular),
    readLink: (link) => (memory.kindOf(link, false) === 'link' ? memory : DISK).readLink(link),
  };
}
