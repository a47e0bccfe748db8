import { Catalog } from '../catalog/catalog';
import { NO_CONFIG } from '../catalog/config';
import { unknownNamesIn } from '../catalog/config-rules';
import { type Diagnostic, rate } from '../catalog/diagnose';
import { Document } from '../catalog/document';
import { type FileSystem, retryUntilFetched, type Task } from '../files/file-system';
import { childPath, parentOf } from '../files/paths';
import { verdictOfFile } from './file-verdict';
import { LinkedFiles } from './linked-files';
import type { OpenDocument } from './open-document';
import { roleOf } from './role';
import type { SavedFile } from './saved-file';
import { SavedFiles } from './saved-files';
import { type ConfigFile, findConfigFolder } from './scopes';
import { covers, type Root, rootAt } from './walk';

/** A document in its catalog, and where it came from. */
export interface Entry {
  readonly document: Document;
  readonly catalog: Catalog;
  readonly path: string | undefined;
  readonly opened?: OpenDocument;
  /** True once the entry has been removed from its catalog. */
  isRemoved?: boolean;
}

type Wanted = Omit<Entry, 'isRemoved'>;

/** Keeps the catalogs in step with the files and the editor. An open document takes the place of its saved file. */
export class Workspace {
  readonly saved: SavedFiles;
  readonly linkedFiles: LinkedFiles;
  /** False until the first scan has ended. */
  scanned = false;
  private isStale = false;
  private requestedRoots: readonly Root[] = [];
  private readonly catalogsByFolder = new Map<string, { catalog: Catalog; configText: string }>();
  /** By the id of their file. The most recently edited comes first. */
  private readonly openDocuments = new Map<string, OpenDocument[]>();
  private readonly entriesById = new Map<string, Entry[]>();
  private readonly entriesByDocument = new Map<Document, Entry>();
  private changed = new Set<Entry>();

  /** `otherState` is a workspace of the same folders at another time, with which it can share documents. */
  constructor(
    readonly files: FileSystem,
    otherState?: Workspace,
  ) {
    this.saved = new SavedFiles(files, otherState?.saved);
    this.linkedFiles = new LinkedFiles(files, this.saved);
  }

  get entries(): Entry[] {
    return [...this.entriesByDocument.values()];
  }

  get catalogs(): Catalog[] {
    return [...this.catalogsByFolder.values()].map(({ catalog }) => catalog);
  }

  entryOf(document: Document): Entry | undefined {
    return this.entriesByDocument.get(document);
  }

  entryOfOpened(opened: OpenDocument): Entry | undefined {
    return this.entriesById.get(opened.id)?.find((entry) => entry.opened === opened);
  }

  diagnoseConfig({ id, config, problems }: ConfigFile): Diagnostic[] {
    return rate([...problems, ...unknownNamesIn(config, this.catalogsByFolder.get(id)?.catalog)], config);
  }

  isOpen(id: string): boolean {
    return this.openDocuments.has(id);
  }

  /** The entry that stands for a file in its catalog. */
  entryOfFile(id: string): Entry | undefined {
    const entries = this.entriesById.get(id);
    return entries?.find(({ document }) => !document.isDetached) ?? entries?.[0];
  }

  /** The path of the first root. Untitled documents belong to its catalog. */
  get mainFolder(): string | undefined {
    return this.requestedRoots.at(0)?.path;
  }

  /** The new roots take effect with the next scan. If a root lies inside a catalog's folder, all of that is scanned. */
  setRoots(roots: readonly Root[]): void {
    this.requestedRoots = roots;
  }

  /** Requests a full scan, since files may have changed without the editor reporting it. */
  invalidate(): void {
    this.isStale = true;
    this.files.forget?.();
  }

  /** Whether a scan was asked for, or would now start from other roots than the last one did. */
  get needsScan(): boolean {
    const describe = (roots: readonly Root[]): string => roots.map((root) => `${root.reach} ${root.path}`).join('\n');
    return (
      !this.scanned ||
      this.isStale ||
      describe(this.wantedRoots()) !== describe(this.saved.roots) ||
      Boolean(this.files.hasMissed)
    );
  }

  /** Whether everything that an entry may refer to has been read. */
  isComplete({ path: file }: Entry): boolean {
    return this.scanned && (file === undefined || this.saved.covers(file));
  }

  *scan(): Task<void> {
    this.isStale = false;
    const roots = yield* retryUntilFetched(this.files, () => this.wantedRoots());
    yield* this.apply(this.saved.scan(roots));
    this.scanned = true;
  }

  /** Reads again the paths at which something was created, changed or deleted. */
  *update(paths: readonly string[]): Task<void> {
    this.files.forget?.(paths);
    yield* this.apply(this.saved.update(paths), paths);
  }

  open(opened: OpenDocument): void {
    opened.refreshFileState(this.files);
    this.updateDocument(opened);
  }

  /** Applies an open document's edits to its catalog. */
  updateDocument(opened: OpenDocument): void {
    this.openDocuments.set(opened.id, [
      opened,
      ...(this.openDocuments.get(opened.id) ?? []).filter((other) => other !== opened),
    ]);
    this.syncEntries(opened.id);
    const entry = this.entryOfOpened(opened);
    if (entry) this.changed.add(entry);
  }

  close(opened: OpenDocument): void {
    const others = (this.openDocuments.get(opened.id) ?? []).filter((other) => other !== opened);
    if (others.length > 0) this.openDocuments.set(opened.id, others);
    else this.openDocuments.delete(opened.id);
    this.syncEntries(opened.id);
    for (const entry of this.entriesById.get(opened.id) ?? []) this.changed.add(entry);
  }

  /** Returns the entries whose diagnostics may have changed since the last call, including removed entries. */
  takeChanged(): Set<Entry> {
    const { changed } = this;
    this.changed = new Set();
    for (const { catalog } of this.catalogsByFolder.values()) {
      for (const document of catalog.takeAffected()) {
        const entry = this.entriesByDocument.get(document);
        if (entry) changed.add(entry);
      }
    }
    return changed;
  }

  private allOpened(): OpenDocument[] {
    return [...this.openDocuments.values()].flat();
  }

  private wantedRoots(): Root[] {
    const roots: Root[] = [];
    const add = (root: Root): void => {
      const around = findConfigFolder(this.files, root.reach === 'file' ? parentOf(root.path) : root.path);
      for (const next of around === undefined ? [root] : [rootAt(this.files, around, 'tree'), root]) {
        if (!roots.some((other) => other.path === next.path && other.reach === next.reach)) roots.push(next);
      }
    };
    this.requestedRoots.forEach(add);
    // For an open file outside the roots, its configuration's folder is scanned. Without one, the files beside it are.
    const outside = this.allOpened().filter(
      ({ path: file, verdict }) =>
        file !== undefined && verdict.kind !== 'other' && !roots.some((root) => covers(root, file)),
    );
    for (const folder of outside.map((opened) => parentOf(opened.path!)).sort())
      add(rootAt(this.files, folder, 'folder'));
    return roots;
  }

  /** Without `paths`, any file may have changed. */
  private *apply(steps: Task<Set<string>>, paths?: readonly string[]): Task<void> {
    const wasIncomplete = this.allOpened().filter(
      (opened) => !this.scanned || (opened.path !== undefined && !this.saved.covers(opened.path)),
    );
    const changedIds = yield* steps;
    const located = this.openDocuments.size === 0 ? [] : paths?.map((file) => this.saved.locate(file).path);
    // A slow file system may just have fetched files that it lacked, and those may concern any open document.
    const isSlow = this.files.fetchMissed !== undefined;
    for (const opened of this.allOpened())
      if (isSlow || !located || located.some((file) => opened.path?.startsWith(file)))
        opened.refreshFileState(this.files);
    if (this.linkedFiles.refresh(isSlow ? undefined : paths))
      for (const { dependents } of this.catalogs) dependents.filesChanged();
    for (const id of changedIds) this.syncEntries(id);
    for (const opened of this.allOpened()) {
      opened.path &&= this.saved.locate(opened.path).path;
      this.syncEntries(opened.id);
      const entry = this.entryOfOpened(opened);
      if (entry && (wasIncomplete.includes(opened) || !this.scanned)) this.changed.add(entry);
    }
  }

  /** Outside the roots, the files of one folder form a catalog of their own, unless they have a configuration. */
  private catalogOf(configFile: ConfigFile | undefined, file: string | undefined): Catalog {
    const isOutside = !configFile && file !== undefined && !this.requestedRoots.some((root) => covers(root, file));
    const key = configFile?.id ?? (isOutside ? `beside ${parentOf(file)}` : '');
    let known = this.catalogsByFolder.get(key);
    if (!known) {
      known = {
        catalog: new Catalog(isOutside ? parentOf(file) : configFile?.folder, this.linkedFiles),
        configText: '',
      };
      this.catalogsByFolder.set(key, known);
    }
    const { catalog } = known;
    if (known.configText !== (configFile?.text ?? '')) {
      known.configText = configFile?.text ?? '';
      catalog.config = configFile?.config ?? NO_CONFIG;
      for (const document of catalog.documents) this.changed.add(this.entriesByDocument.get(document)!);
    }
    return catalog;
  }

  /** Adds, updates or removes the entries of one file, so that they match its saved and its open documents. */
  private syncEntries(id: string): void {
    const before = this.entriesById.get(id) ?? [];
    const openDocuments = this.openDocuments.get(id) ?? [];
    const active = openDocuments.find((opened) => !opened.misdecoded);
    const saved = active ? undefined : this.saved.byId.get(id);
    const wanted = openDocuments.flatMap((opened) => this.fromOpened(opened, opened !== active, before) ?? []);
    if (saved?.document) wanted.push(this.fromSaved(saved, saved.document));

    const isSame = (a: Wanted, b: Wanted): boolean =>
      a.document === b.document && a.catalog === b.catalog && a.path === b.path;
    for (const entry of before) {
      if (wanted.some((other) => isSame(entry, other))) continue;
      entry.isRemoved = true;
      entry.catalog.remove(entry.document);
      this.entriesByDocument.delete(entry.document);
      this.changed.add(entry);
    }
    const after = wanted.map((next): Entry => {
      const kept = before.find((entry) => isSame(entry, next));
      const { summary } = next.document;
      next.document.refresh();
      if (kept && next.document.summary === summary) return kept;
      const entry = kept ?? next;
      entry.catalog.update(entry.document);
      this.entriesByDocument.set(entry.document, entry);
      this.changed.add(entry);
      return entry;
    });
    if (after.length > 0) this.entriesById.set(id, after);
    else this.entriesById.delete(id);
  }

  private fromSaved(saved: SavedFile, document: Document): Wanted {
    return { document, catalog: this.catalogOf(saved.configFile, saved.path), path: saved.path };
  }

  private fromOpened(opened: OpenDocument, isSecondView: boolean, before: readonly Entry[]): Wanted | undefined {
    const { id, form, source, path: file, misdecoded } = opened;
    const near = file ?? opened.near ?? (this.mainFolder && childPath(this.mainFolder, 'untitled'));
    const scope = near ? this.saved.scopeOf(near) : undefined;
    const verdict = verdictOfFile(
      this.files,
      file,
      scope?.configFile,
      misdecoded?.text ?? source.text,
      form,
      opened.recognised,
    );
    opened.verdict = verdict;
    opened.role = roleOf({
      verdict: verdict.kind,
      origin: opened.origin,
      isDecodedWrongly: misdecoded !== undefined,
      isDeleted: opened.isDeleted,
      isEditedSince: opened.isEditedSinceDeletion,
      isIgnored: file !== undefined && this.saved.covers(file) && scope!.skips(file, false),
      isSecondView,
    });
    if (opened.role === 'other') return undefined;
    if (verdict.kind === 'apidoc' && !verdict.byName) opened.recognised ??= { kind: 'apidoc', reason: verdict.reason };

    const quiet = verdict.kind === 'quiet';
    const isDetached = opened.role !== 'member';
    const old = before.find((entry) => entry.opened === opened)?.document;
    const isReusable =
      old &&
      old.quiet === quiet &&
      old.isDetached === isDetached &&
      old.failure?.span.start === misdecoded?.failure.span.start;
    const document = isReusable
      ? old
      : new Document(source, { id, form, quiet, isDetached, failure: misdecoded?.failure });
    return { document, catalog: this.catalogOf(scope?.configFile, file), path: file, opened };
  }
}
