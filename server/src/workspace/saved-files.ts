import path from 'node:path';
import { CONFIG_NAME } from '../catalog/config';
import { formOfName } from '../catalog/verdict';
import { isInside, realPath, statOf } from '../node/disk';
import { type ConfigFile, type Scope, Scopes } from './scopes';
import { loadFile, type SavedFile } from './saved-file';
import { noticeOf, type Unreadable } from './unreadable';
import { covers, type FilePlace, type Root, rootAt, throughRoots, Walk } from './walk';

/** Work in small steps, each yielding how many files have been read. It gives the ids of the files that changed. */
export type Steps = Generator<number, Set<string>>;

/**
 * What is on disk under the roots: our files, and the configurations. A scan takes effect all at once at its end, so
 * nobody sees half of it.
 */
export class SavedFiles {
  roots: readonly Root[] = [];
  /** Ours, and generated copies, which may become ours. */
  readonly files = new Map<string, SavedFile>();
  /** By the path of the configuration file. */
  configFiles = new Map<string, ConfigFile>();
  /** Trouble that belongs to no document. Whoever reports them takes them out. */
  readonly notices: string[] = [];
  /** What the last whole scan could not look into. */
  unreadable: readonly Unreadable[] = [];
  private scopes = new Scopes([]);
  private links = new Set<string>();
  private targets = new Set<string>();

  /** The roots, and what links lead to outside them. A watcher on a link hears nothing of its target. */
  get placesToWatch(): Pick<Root, 'path' | 'reach'>[] {
    const targets = [...this.targets].map((target): Pick<Root, 'path' | 'reach'> =>
      statOf(target)?.isDirectory() ? { path: target, reach: 'tree' } : { path: path.dirname(target), reach: 'folder' },
    );
    return [...this.roots, ...targets];
  }

  scopeOf(file: string): Scope {
    return this.scopes.at(path.dirname(file));
  }

  covers(file: string): boolean {
    return this.roots.some((root) => covers(root, file));
  }

  locate(file: string): FilePlace {
    const id = realPath(file);
    return { id, path: this.files.get(id)?.path ?? throughRoots(this.roots, id) ?? file };
  }

  *scan(roots: readonly Root[]): Steps {
    const scopes = new Scopes(roots.filter(({ reach }) => reach !== 'file').map((root) => root.path));
    const walk = new Walk(roots, scopes);
    const found = yield* this.read(walk, roots, scopes);
    this.roots = roots;
    this.scopes = scopes;
    this.configFiles = walk.configFiles;
    this.unreadable = walk.unreadable;
    this.links = walk.links;
    this.targets = walk.targets;
    return this.commit(found, [...this.files.keys()]);
  }

  /** Catches up with paths at which something was created, changed or deleted. */
  *update(paths: Iterable<string>): Steps {
    const files = new Map<string, FilePlace>();
    const folders = new Set<string>();
    for (const changed of new Set(paths)) {
      const kind = this.kindOfChange(changed);
      if (kind === 'everything') return yield* this.scan(this.roots);
      const place = kind && this.locate(changed);
      if (place && kind === 'folder') folders.add(place.path);
      if (place && formOfName(changed)) files.set(place.id, place);
      yield 0;
    }
    return yield* this.refresh(
      files,
      [...folders].filter((folder) => !folders.has(path.dirname(folder))),
    );
  }

  /** How much has to be read again for a change at a path, if anything. */
  private kindOfChange(changed: string): 'everything' | 'folder' | 'file' | undefined {
    const name = path.basename(changed);
    const id = this.targets.size > 0 ? realPath(changed) : changed;
    const meetsTarget = [...this.targets].some((target) => isInside(id, target) || isInside(target, id));
    if (meetsTarget || this.links.has(changed) || this.roots.some((root) => isInside(root.path, changed)))
      return 'everything';
    if (name === CONFIG_NAME || name === '.gitignore') return this.scopeOf(changed).skipped ? undefined : 'everything';

    const stat = statOf(changed, false);
    if (stat?.isFile() && !formOfName(name) && !this.scopes.has(changed)) return undefined;
    const place = this.locate(changed);
    const isFolder = stat?.isDirectory() || this.scopes.has(place.path);
    if (this.scopeOf(changed).skips(changed, isFolder) && !this.files.has(place.id)) return undefined;
    if (stat?.isSymbolicLink() || (isFolder && [...this.links].some((link) => isInside(link, changed))))
      return 'everything';
    return isFolder ? 'folder' : 'file';
  }

  private *refresh(files: Map<string, FilePlace>, folders: string[]): Steps {
    const inFolders = (file: string): boolean => folders.some((folder) => isInside(file, folder));
    const stale = [...files.keys()];
    for (const file of this.files.values()) {
      const { source } = file.verdict;
      if (inFolders(file.path)) stale.push(file.id);
      else if (source && (folders.length > 0 || files.has(source))) files.set(file.id, file);
    }
    for (const folder of folders) this.scopes.forget(folder);
    const present = [...files.values()].filter((file) => this.covers(file.path) && statOf(file.path)?.isFile());
    const trees = folders.filter(
      (folder) =>
        statOf(folder)?.isDirectory() && this.roots.some((root) => root.reach === 'tree' && covers(root, folder)),
    );
    const starts = [
      ...trees.map((folder) => rootAt(folder, 'tree')),
      ...present.map((file): Root => ({ path: file.path, id: file.id, reach: 'file' })),
    ];

    const walk = new Walk(this.roots, this.scopes);
    const found = yield* this.read(walk, starts, this.scopes);
    for (const file of this.configFiles.keys()) if (inFolders(file)) this.configFiles.delete(file);
    for (const [file, configFile] of walk.configFiles) this.configFiles.set(file, configFile);
    for (const link of walk.links) this.links.add(link);
    for (const target of walk.targets) this.targets.add(target);
    return this.commit(found, stale);
  }

  private *read(walk: Walk, starts: readonly Root[], scopes: Scopes): Generator<number, SavedFile[]> {
    const found: SavedFile[] = [];
    let count = 0;
    for (const start of starts) {
      for (const place of walk.from(start)) {
        if (place) {
          const { configFile } = place.scope ?? scopes.at(path.dirname(place.path));
          const file = loadFile(place, configFile, this.files.get(place.id), walk.unreadable);
          if (file.document || file.verdict.source) found.push(file);
          count++;
          // Another tool's file is done with in microseconds.
          if (!file.document && count % 16 !== 0) continue;
        }
        yield count;
      }
    }
    for (const each of walk.unreadable) this.notices.push(noticeOf(each));
    return found;
  }

  private commit(found: readonly SavedFile[], stale: readonly string[]): Set<string> {
    const changed = new Set(stale);
    for (const id of stale) this.files.delete(id);
    for (const file of found) {
      this.files.set(file.id, file);
      changed.add(file.id);
    }
    return changed;
  }
}

export function finish<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
