import { CONFIG_NAME } from '../catalog/config';
import type { TreeCache } from '../catalog/document';
import { formOfName } from '../catalog/verdict';
import { type FileSystem, retryUntilFetched, type Task } from '../files/file-system';
import { isInside, nameOf, parentOf } from '../files/paths';
import { loadFile, type SavedFile } from './saved-file';
import { type ConfigFile, type Scope, Scopes } from './scopes';
import { noticeOf, type Unreadable } from './unreadable';
import { covers, type FilePlace, type FoundPlace, pathThroughRoots, type Root, rootAt, Walk } from './walk';

/**
 * The apidoc files and configurations that are saved under the roots. A scan or an update takes effect all at once at
 * its end, so nobody sees half of it. Both return the ids of the files that may have changed.
 */
export class SavedFiles {
  roots: readonly Root[] = [];
  /** The apidoc files, and their generated copies. A copy counts as apidoc once its source is deleted. */
  readonly byId = new Map<string, SavedFile>();
  /** By the path of the configuration file. */
  configFiles = new Map<string, ConfigFile>();
  /** Warnings that belong to no document. The code that logs them empties this list. */
  readonly notices: string[] = [];
  /** The files and folders that the last full scan could not read. */
  unreadable: readonly Unreadable[] = [];
  private readonly treeCache: TreeCache = {};
  private scopes: Scopes;
  private links = new Set<string>();
  private targets = new Set<string>();

  /** A file that has the same text in `otherState` is not parsed again. */
  constructor(
    private readonly files: FileSystem,
    private readonly otherState?: SavedFiles,
  ) {
    this.scopes = new Scopes(files, []);
  }

  /**
   * The roots, and the targets of symbolic links outside them. Watching a link does not report changes of its target.
   */
  get placesToWatch(): Pick<Root, 'path' | 'reach'>[] {
    const targets = [...this.targets].map((target): Pick<Root, 'path' | 'reach'> =>
      this.files.kindOf(target) === 'folder'
        ? { path: target, reach: 'tree' }
        : { path: parentOf(target), reach: 'folder' },
    );
    return [...this.roots, ...targets];
  }

  scopeOf(file: string): Scope {
    return this.scopes.at(parentOf(file));
  }

  covers(file: string): boolean {
    return this.roots.some((root) => covers(root, file));
  }

  locate(file: string): FilePlace {
    const id = this.files.realPath(file);
    return { id, path: this.byId.get(id)?.path ?? pathThroughRoots(this.roots, id) ?? file };
  }

  *scan(roots: readonly Root[]): Task<Set<string>> {
    const scopes = new Scopes(
      this.files,
      roots.filter(({ reach }) => reach !== 'file').map((root) => root.path),
    );
    const walk = new Walk(roots, scopes);
    const found = yield* this.read(walk, roots, scopes);
    this.roots = roots;
    this.scopes = scopes;
    this.configFiles = walk.configFiles;
    this.unreadable = walk.unreadable;
    this.links = walk.links;
    this.targets = walk.targets;
    return this.commit(found, [...this.byId.keys()]);
  }

  /** Reads again the paths at which something was created, changed or deleted. */
  *update(paths: readonly string[]): Task<Set<string>> {
    yield* this.fetchAhead(this.scopes, (trial) => {
      for (const changed of paths) trial.at(parentOf(changed));
    });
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
      [...folders].filter((folder) => !folders.has(parentOf(folder))),
    );
  }

  /** How much has to be read again for a change at a path, if anything. */
  private kindOfChange(changed: string): 'everything' | 'folder' | 'file' | undefined {
    const name = nameOf(changed);
    const id = this.targets.size > 0 ? this.files.realPath(changed) : changed;
    const meetsTarget = [...this.targets].some((target) => isInside(id, target) || isInside(target, id));
    if (meetsTarget || this.links.has(changed) || this.roots.some((root) => isInside(root.path, changed)))
      return 'everything';
    if (name === CONFIG_NAME || name === '.gitignore') return this.scopeOf(changed).skipped ? undefined : 'everything';

    const kind = this.files.kindOf(changed, false);
    if (kind === 'file' && !formOfName(name) && !this.scopes.has(changed)) return undefined;
    const place = this.locate(changed);
    const isFolder = kind === 'folder' || this.scopes.has(place.path);
    if (this.scopeOf(changed).skips(changed, isFolder) && !this.byId.has(place.id)) return undefined;
    if (kind === 'link' || (isFolder && [...this.links].some((link) => isInside(link, changed)))) return 'everything';
    return isFolder ? 'folder' : 'file';
  }

  private *refresh(files: Map<string, FilePlace>, folders: string[]): Task<Set<string>> {
    const inFolders = (file: string): boolean => folders.some((folder) => isInside(file, folder));
    const stale = [...files.keys()];
    for (const file of this.byId.values()) {
      const { source } = file.verdict;
      if (inFolders(file.path)) stale.push(file.id);
      else if (source && (folders.length > 0 || files.has(source))) files.set(file.id, file);
    }
    for (const folder of folders) this.scopes.forget(folder);
    const present = [...files.values()].filter(
      (file) => this.covers(file.path) && this.files.kindOf(file.path) === 'file',
    );
    const trees = folders.filter(
      (folder) =>
        this.files.kindOf(folder) === 'folder' &&
        this.roots.some((root) => root.reach === 'tree' && covers(root, folder)),
    );
    const starts = [
      ...trees.map((folder) => rootAt(this.files, folder, 'tree')),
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

  private *read(walk: Walk, starts: readonly Root[], scopes: Scopes): Task<SavedFile[]> {
    yield* this.fetchAhead(scopes, (trial) => this.readAllOnce(new Walk(starts, trial), starts));
    const places: FoundPlace[] = [];
    for (const start of starts)
      for (const place of walk.from(start)) if (!place || places.push(place) % 256 === 0) yield 0;

    const found: SavedFile[] = [];
    for (const [index, place] of places.entries()) {
      const { configFile } = place.scope ?? scopes.at(parentOf(place.path));
      const before = this.byId.get(place.id) ?? this.otherState?.byId.get(place.id);
      const file = loadFile(this.files, place, configFile, before, walk.unreadable, this.treeCache);
      if (file.document || file.verdict.source) found.push(file);
      // Another tool's file is done with in microseconds.
      if (file.document || index % 16 === 15) yield index + 1;
    }
    for (const each of walk.unreadable) this.notices.push(noticeOf(each));
    return found;
  }

  /**
   * Does a trial run of the work, so that a slow file system fetches the files that it needs. The trial gets its own
   * scopes, since they would remember the files that have not arrived as missing.
   */
  private *fetchAhead({ roots }: Scopes, work: (trial: Scopes) => void): Task<void> {
    if (this.files.fetchMissed) yield* retryUntilFetched(this.files, () => work(new Scopes(this.files, roots)));
  }

  private readAllOnce(walk: Walk, starts: readonly Root[]): void {
    for (const place of starts.flatMap((start) => [...walk.from(start)])) {
      try {
        if (place) this.files.read(place.path, true);
      } catch {
        // The file may not have arrived yet. If the error is real, the later read reports it.
      }
    }
  }

  private commit(found: readonly SavedFile[], stale: readonly string[]): Set<string> {
    const changed = new Set(stale);
    for (const id of stale) this.byId.delete(id);
    for (const file of found) {
      this.byId.set(file.id, file);
      changed.add(file.id);
    }
    return changed;
  }
}
