import fs from 'node:fs';
import path from 'node:path';
import { formOfName } from '../catalog/verdict';
import { childPath, isInside, realPath, statOf } from '../node/disk';
import type { ConfigFile, Scope, Scopes } from './scopes';
import { isAbsence, type Unreadable, unreadableAt } from './unreadable';

/** Where a scan starts: a whole folder, only the files directly in it, or one file. */
export interface Root {
  readonly path: string;
  readonly id: string;
  readonly reach: 'tree' | 'folder' | 'file';
}

/** `path` is the way that we came by, and `id` is the same by every way. */
export interface FilePlace {
  readonly path: string;
  readonly id: string;
}

export function rootAt(file: string, reach: Root['reach']): Root {
  return { path: file, id: realPath(file), reach };
}

export function covers(root: Root, file: string): boolean {
  return root.reach === 'tree'
    ? isInside(file, root.path)
    : root.path === (root.reach === 'file' ? file : path.dirname(file));
}

/** The path to a file through the root that really holds it. */
export function throughRoots(roots: readonly Root[], id: string): string | undefined {
  for (const root of roots) {
    const file = isInside(id, root.id) ? root.path + id.slice(root.id.length) : undefined;
    if (file && covers(root, file)) return file;
  }
  return undefined;
}

function danglingTarget(link: string): string {
  try {
    return realPath(path.resolve(path.dirname(link), fs.readlinkSync(link)));
  } catch {
    return link;
  }
}

/** One pass over the folders, which meets each Markdown and XML file once. */
export class Walk {
  readonly configFiles = new Map<string, ConfigFile>();
  /** Each link, and each target that is reached by no other way. A change there may change what the links lead to. */
  readonly links = new Set<string>();
  readonly targets = new Set<string>();
  readonly unreadable: Unreadable[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly roots: readonly Root[],
    private readonly scopes: Scopes,
  ) {}

  /** Also yields nothing after each folder, so that the caller can pause in a tree without our files. */
  *from(root: Root): Generator<(FilePlace & { scope?: Scope }) | undefined> {
    const folders: FilePlace[] = root.reach === 'file' ? [] : [root];
    if (root.reach === 'file' && formOfName(root.path) && this.isNew(root.id)) yield root;
    for (let folder = folders.pop(); folder; folder = folders.pop()) {
      if (root.reach === 'tree' && !this.isNew(folder.id)) continue;
      const entries = this.list(folder.path);
      const scope = this.scopes.at(folder.path, (name) => entries.some((entry) => entry.name === name));
      if (scope.configFile) this.configFiles.set(scope.configFile.file, scope.configFile);
      for (const entry of entries) {
        const isLink = entry.isSymbolicLink();
        if (!isLink && !entry.isDirectory() && !(entry.isFile() && formOfName(entry.name))) continue;
        const file = childPath(folder.path, entry.name);
        const target = isLink ? statOf(file) : entry;
        const isFolder = target?.isDirectory() ?? false;
        if (scope.skips(file, isFolder)) continue;
        const id = isLink ? realPath(file) : folder.id === folder.path ? file : childPath(folder.id, entry.name);
        if (isLink) this.links.add(file);
        if (!target && !formOfName(entry.name) && !scope.skips(file, true)) this.noteClosedLink(file);
        if (isLink && target && this.isReachedAnyway(id, isFolder)) continue;
        if (isLink && (isFolder || !target || formOfName(entry.name)))
          this.targets.add(target ? id : danglingTarget(file));
        if (isFolder && root.reach === 'tree') folders.push({ path: file, id });
        else if (target?.isFile() !== false && formOfName(entry.name) && this.isNew(id))
          yield { path: file, id, scope };
      }
      yield undefined;
    }
  }

  private isNew(id: string): boolean {
    return this.seen.size < this.seen.add(id).size;
  }

  /** A link to something that the scan meets under its own name, or to a folder around the whole root, adds nothing. */
  private isReachedAnyway(id: string, isFolder: boolean): boolean {
    const direct = throughRoots(this.roots, id);
    if (direct === undefined) return isFolder && this.roots.some((root) => isInside(root.id, id));
    if (this.roots.some((root) => root.path === direct)) return true;
    return (
      (isFolder || formOfName(direct) !== undefined) && !this.scopes.at(path.dirname(direct)).skips(direct, isFolder)
    );
  }

  /** A link that we may not follow could lead to a folder of the catalog, unless it is named like a file. */
  private noteClosedLink(link: string): void {
    try {
      fs.statSync(link);
    } catch (error) {
      if (!isAbsence(error)) this.unreadable.push(unreadableAt(link, 'link', error, path.extname(link) === ''));
    }
  }

  private list(folder: string): fs.Dirent[] {
    try {
      return fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      // Every Linux volume has a lost+found, which only root may read.
      const isWanted = path.basename(folder) !== 'lost+found' && !this.scopes.at(folder).skipsAllIn(folder);
      if (!isAbsence(error)) this.unreadable.push(unreadableAt(folder, 'folder', error, isWanted));
      return [];
    }
  }
}
