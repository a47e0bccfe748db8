import { formOfName } from '../catalog/verdict';
import { type FileSystem, type FolderEntry, isAbsence } from '../files/file-system';
import { childPath, extensionOf, isInside, nameOf, parentOf, resolvePath } from '../files/paths';
import type { ConfigFile, Scope, Scopes } from './scopes';
import { type Unreadable, unreadableAt } from './unreadable';

/** Where a scan starts: a whole folder, only the files directly in it, or one file. */
export interface Root {
  readonly path: string;
  readonly id: string;
  readonly reach: 'tree' | 'folder' | 'file';
}

/** `path` is how the scan reached the file, perhaps through links. `id` is its real path, which is the same however it is reached. */
export interface FilePlace {
  readonly path: string;
  readonly id: string;
}

/** A file that a walk has found. `scope` is absent if the file was itself the root. */
export interface FoundPlace extends FilePlace {
  readonly scope?: Scope;
}

export function rootAt(files: FileSystem, file: string, reach: Root['reach']): Root {
  return { path: file, id: files.realPath(file), reach };
}

export function covers(root: Root, file: string): boolean {
  return root.reach === 'tree'
    ? isInside(file, root.path)
    : root.path === (root.reach === 'file' ? file : parentOf(file));
}

/** Turns a real path into the path by which a root reaches it. The two differ if the root is a symbolic link. */
export function pathThroughRoots(roots: readonly Root[], id: string): string | undefined {
  for (const root of roots) {
    const file = isInside(id, root.id) ? root.path + id.slice(root.id.length) : undefined;
    if (file && covers(root, file)) return file;
  }
  return undefined;
}

/** One pass over the folders, which meets each Markdown and XML file once. */
export class Walk {
  readonly configFiles = new Map<string, ConfigFile>();
  /** The symbolic links, and the targets that only a link leads to. A change at one of these needs a full scan. */
  readonly links = new Set<string>();
  readonly targets = new Set<string>();
  readonly unreadable: Unreadable[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly roots: readonly Root[],
    private readonly scopes: Scopes,
  ) {}

  private get files(): FileSystem {
    return this.scopes.files;
  }

  /**
   * Yields the files under a root. It also yields `undefined` after each folder, so that the caller can pause even
   * where there are no such files.
   */
  *from(root: Root): Generator<FoundPlace | undefined> {
    const folders: FilePlace[] = root.reach === 'file' ? [] : [root];
    if (root.reach === 'file' && formOfName(root.path) && this.isNew(root.id)) yield root;
    for (let folder = folders.pop(); folder; folder = folders.pop()) {
      if (root.reach === 'tree' && !this.isNew(folder.id)) continue;
      const entries = this.list(folder.path);
      const scope = this.scopes.at(folder.path, (name) => entries.some((entry) => entry.name === name));
      if (scope.configFile) this.configFiles.set(scope.configFile.file, scope.configFile);
      for (const entry of entries) {
        const isLink = entry.kind === 'link';
        const mayBeOurs = formOfName(entry.name) !== undefined;
        if (!isLink && entry.kind !== 'folder' && !(entry.kind === 'file' && mayBeOurs)) continue;
        const file = childPath(folder.path, entry.name);
        const kind = isLink ? this.files.kindOf(file) : entry.kind;
        const isFolder = kind === 'folder';
        if (scope.skips(file, isFolder)) continue;
        const id = isLink
          ? this.files.realPath(file)
          : folder.id === folder.path
            ? file
            : childPath(folder.id, entry.name);
        if (isLink) this.links.add(file);
        if (isLink && kind && this.isReachedAnyway(id, isFolder)) continue;
        if (!kind) this.targets.add(this.targetOfBrokenLink(file, !mayBeOurs && !scope.skips(file, true)));
        else if (isLink && (isFolder || mayBeOurs)) this.targets.add(id);
        if (isFolder && root.reach === 'tree') folders.push({ path: file, id });
        else if ((kind ?? 'file') === 'file' && mayBeOurs && this.isNew(id)) yield { path: file, id, scope };
      }
      yield undefined;
    }
  }

  private isNew(id: string): boolean {
    return this.seen.size < this.seen.add(id).size;
  }

  /** True if a link need not be followed: the scan reaches its target directly, or the target contains a root. */
  private isReachedAnyway(id: string, isFolder: boolean): boolean {
    const direct = pathThroughRoots(this.roots, id);
    if (direct === undefined) return isFolder && this.roots.some((root) => isInside(root.id, id));
    if (this.roots.some((root) => root.path === direct)) return true;
    return (isFolder || formOfName(direct) !== undefined) && !this.scopes.at(parentOf(direct)).skips(direct, isFolder);
  }

  /**
   * Finds where a broken link points. If it cannot be read and could lead to a folder, it is reported as unreadable.
   */
  private targetOfBrokenLink(link: string, mayBeFolder: boolean): string {
    try {
      return this.files.realPath(resolvePath(parentOf(link), this.files.readLink(link)));
    } catch (error) {
      if (mayBeFolder && !isAbsence(error))
        this.unreadable.push(unreadableAt(link, 'link', error, extensionOf(link) === ''));
      return link;
    }
  }

  private list(folder: string): readonly FolderEntry[] {
    try {
      return this.files.list(folder);
    } catch (error) {
      // Every Linux volume has a lost+found, which only root may read.
      const isWanted = nameOf(folder) !== 'lost+found' && !this.scopes.at(folder).skipsAllIn(folder);
      if (!isAbsence(error)) this.unreadable.push(unreadableAt(folder, 'folder', error, isWanted));
      return [];
    }
  }
}
