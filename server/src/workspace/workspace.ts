import path from 'node:path';
import { Catalog } from '../catalog/catalog';
import { NO_CONFIG } from '../catalog/config';
import { Document } from '../catalog/document';

import { Disk, type Steps } from './saved-files';
import type { Editor } from './open-document';
import { judge } from './judge';
import { LinkedFiles } from './linked-files';
import { findHomeFolder, type Home } from './scopes';
import type { StoredFile } from './saved-file';
import { covers, type Root, rootAt } from './walk';

/** A document in its catalog, and where it came from. */
export interface Entry {
  readonly document: Document;
  readonly catalog: Catalog;
  readonly path: string | undefined;
  readonly editor?: Editor;
  /** It has left its catalog. */
  retired?: boolean;
}

type Wanted = Omit<Entry, 'retired'>;

/** Keeps the catalogs in step with the disk and the editor. An open text stands in for its file. */
export class Workspace {
  readonly disk = new Disk();
  readonly linkedFiles = new LinkedFiles();
  /** False until the first scan has ended. */
  scanned = false;
  private isStale = false;
  private given: readonly Root[] = [];
  private readonly catalogsByHome = new Map<string, { catalog: Catalog; configText: string }>();
  /** By file; the one last typed in comes first, and speaks for the file. */
  private readonly editors = new Map<string, Editor[]>();
  private readonly entriesById = new Map<string, Entry[]>();
  private readonly entriesByDocument = new Map<Document, Entry>();
  private changed = new Set<Entry>();

  get entries(): Entry[] {
    return [...this.entriesByDocument.values()];
  }

  get catalogs(): Catalog[] {
    return [...this.catalogsByHome.values()].map(({ catalog }) => catalog);
  }

  entryOf(document: Document): Entry | undefined {
    return this.entriesByDocument.get(document);
  }

  entryOfEditor(editor: Editor): Entry | undefined {
    return this.entriesById.get(editor.id)?.find((entry) => entry.editor === editor);
  }

  isOpen(id: string): boolean {
    return this.editors.has(id);
  }

  /** The entry that speaks for a file. */
  entryOfFile(id: string): Entry | undefined {
    const entries = this.entriesById.get(id);
    return entries?.find(({ document }) => !document.guest) ?? entries?.[0];
  }

  /** The folder of the first root, or of the catalog around it. Untitled documents belong there. */
  get mainFolder(): string | undefined {
    return this.given.at(0)?.path;
  }

  /** Takes effect with the next scan. Each root brings the whole catalog that it lies in. */
  setRoots(roots: readonly Root[]): void {
    this.given = roots;
  }

  /** Asks for a scan, as files may have changed without a word from the editor. */
  distrust(): void {
    this.isStale = true;
  }

  /** Whether a scan was asked for, or would now start from other roots than the last one did. */
  get needsScan(): boolean {
    const describe = (roots: readonly Root[]): string => roots.map((root) => `${root.reach} ${root.path}`).join('\n');
    return !this.scanned || this.isStale || describe(this.wantedRoots()) !== describe(this.disk.roots);
  }

  /** Whether everything that an entry may refer to has been read. */
  isComplete({ path: file }: Entry): boolean {
    return this.scanned && (file === undefined || this.disk.covers(file));
  }

  *scan(): Generator<number, void> {
    this.isStale = false;
    yield* this.apply(this.disk.scan(this.wantedRoots()));
    this.scanned = true;
    this.followLinkedFiles();
  }

  *update(paths: readonly string[]): Generator<number, void> {
    const located = this.editors.size === 0 ? [] : paths.map((file) => this.disk.locate(file).path);
    for (const editor of this.allEditors())
      if (located.some((file) => editor.path?.startsWith(file))) editor.lookAtFile();
    yield* this.apply(this.disk.update(paths));
    this.followLinkedFiles(paths);
  }

  private followLinkedFiles(paths?: readonly string[]): void {
    if (this.linkedFiles.refresh(paths)) for (const { links } of this.catalogs) links.filesChanged();
  }

  /** Takes in a text that was opened, or has been edited. */
  take(editor: Editor): void {
    this.editors.set(editor.id, [editor, ...(this.editors.get(editor.id) ?? []).filter((other) => other !== editor)]);
    this.settle(editor.id);
    const entry = this.entryOfEditor(editor);
    if (entry) this.changed.add(entry);
  }

  close(editor: Editor): void {
    const others = (this.editors.get(editor.id) ?? []).filter((other) => other !== editor);
    if (others.length > 0) this.editors.set(editor.id, others);
    else this.editors.delete(editor.id);
    this.settle(editor.id);
    for (const entry of this.entriesById.get(editor.id) ?? []) this.changed.add(entry);
  }

  /** The entries whose diagnostics may differ since the last call, retired ones too. */
  takeChanged(): Set<Entry> {
    const { changed } = this;
    this.changed = new Set();
    for (const { catalog } of this.catalogsByHome.values()) {
      for (const document of catalog.takeAffected()) {
        const entry = this.entriesByDocument.get(document);
        if (entry) changed.add(entry);
      }
    }
    return changed;
  }

  private allEditors(): Editor[] {
    return [...this.editors.values()].flat();
  }

  private wantedRoots(): Root[] {
    const roots: Root[] = [];
    const add = (root: Root): void => {
      const home = findHomeFolder(root.reach === 'file' ? path.dirname(root.path) : root.path);
      for (const next of home === undefined ? [root] : [rootAt(home, 'tree'), root]) {
        if (!roots.some((other) => other.path === next.path && other.reach === next.reach)) roots.push(next);
      }
    };
    this.given.forEach(add);
    // A file from outside the roots sees its own catalog, or else the files beside it.
    const strays = this.allEditors().filter(
      ({ path: file, verdict }) =>
        file !== undefined && verdict.kind !== 'other' && !roots.some((root) => covers(root, file)),
    );
    for (const folder of strays.map((editor) => path.dirname(editor.path!)).sort()) add(rootAt(folder, 'folder'));
    return roots;
  }

  private *apply(steps: Steps): Generator<number, void> {
    const wasIncomplete = this.allEditors().filter(
      (editor) => !this.scanned || (editor.path !== undefined && !this.disk.covers(editor.path)),
    );
    for (const id of yield* steps) this.settle(id);
    for (const editor of this.allEditors()) {
      editor.path &&= this.disk.locate(editor.path).path;
      this.settle(editor.id);
      const entry = this.entryOfEditor(editor);
      if (entry && (wasIncomplete.includes(editor) || !this.scanned)) this.changed.add(entry);
    }
  }

  /** Files from outside the roots that have no configuration form a catalog with those beside them, and no others. */
  private catalogOf(home: Home | undefined, file: string | undefined): Catalog {
    const isStray = !home && file !== undefined && !this.given.some((root) => covers(root, file));
    const key = home?.id ?? (isStray ? `beside ${path.dirname(file)}` : '');
    let known = this.catalogsByHome.get(key);
    if (!known) {
      known = { catalog: new Catalog(isStray ? path.dirname(file) : home?.folder, this.linkedFiles), configText: '' };
      this.catalogsByHome.set(key, known);
    }
    const { catalog } = known;
    if (known.configText !== (home?.text ?? '')) {
      known.configText = home?.text ?? '';
      catalog.config = home?.config ?? NO_CONFIG;
      for (const document of catalog.documents) this.changed.add(this.entriesByDocument.get(document)!);
    }
    return catalog;
  }

  /** Brings the catalogs in line with what is now known of one file. */
  private settle(id: string): void {
    const before = this.entriesById.get(id) ?? [];
    const editors = this.editors.get(id) ?? [];
    const speaker = editors.find((editor) => !editor.misdecoded);
    const stored = speaker ? undefined : this.disk.files.get(id);
    const wanted = editors.flatMap((editor) => this.fromEditor(editor, editor === speaker, before) ?? []);
    if (stored?.document) wanted.push(this.fromDisk(stored, stored.document));

    const isSame = (a: Wanted, b: Wanted): boolean =>
      a.document === b.document && a.catalog === b.catalog && a.path === b.path;
    for (const entry of before) {
      if (wanted.some((other) => isSame(entry, other))) continue;
      entry.retired = true;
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

  private fromDisk(stored: StoredFile, document: Document): Wanted {
    return { document, catalog: this.catalogOf(stored.home, stored.path), path: stored.path };
  }

  private fromEditor(editor: Editor, speaks: boolean, before: readonly Entry[]): Wanted | undefined {
    const { id, form, source, path: file, misdecoded } = editor;
    const near = file ?? editor.near ?? (this.mainFolder && path.join(this.mainFolder, 'untitled'));
    const scope = near ? this.disk.scopeOf(near) : undefined;
    const verdict = judge(file, scope?.home, misdecoded?.text ?? source.text, form, editor.recognised);
    editor.verdict = verdict;
    if (verdict.kind === 'other') return undefined;
    if (verdict.kind === 'apidoc' && !verdict.byName) editor.recognised ??= { kind: 'apidoc', reason: verdict.reason };

    const quiet = verdict.kind === 'quiet';
    const outside =
      file === undefined
        ? !editor.isUntitled
        : editor.isOrphan || (this.disk.covers(file) && scope!.skips(file, false));
    const guest = !speaks || outside;
    const old = before.find((entry) => entry.editor === editor)?.document;
    const fits =
      old && old.quiet === quiet && old.guest === guest && old.failure?.span.start === misdecoded?.failure.span.start;
    const document = fits ? old : new Document(source, { id, form, quiet, guest, failure: misdecoded?.failure });
    return { document, catalog: this.catalogOf(scope?.home, file), path: file, editor };
  }
}
