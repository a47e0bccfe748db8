import path from 'node:path';
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type Location,
  LSPErrorCodes,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { type Catalog, declarationIn, type Target } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import type { Changes } from '../features/context';
import type { Jump } from '../features/local-links';
import type { CatalogChoice, InitializationOptions } from '../protocol';
import type { Edit } from '../syntax/problem';
import type { Span } from '../syntax/tree';
import type { OpenDocument } from '../workspace/open-document';
import { canHold, isAtRiskInEditor } from '../files/encoding';
import { readText, realPath } from '../node/disk';
import { type Entry, Workspace } from '../workspace/workspace';
import { keyOf, pathOf, uriOfPath } from './uris';

/** What the handlers of one connection share, and the translation between its terms and the engine's. */
export class Session {
  readonly workspace = new Workspace();
  /** By the key of their URI. */
  readonly openDocuments = new Map<string, OpenDocument>();
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  folders: string[] = [];
  /** The setting `apidoc.inlayHints`. */
  showsHints = true;
  /** Set while files are being read. */
  reading: Promise<void> | undefined = undefined;

  /** Whether the client is sent `apidoc/status` and `apidoc/changed`. */
  wantsNotifications = false;
  /** Reads these files again, or else all. The next `ready` waits for it. */
  reread: (paths?: readonly string[]) => void = () => undefined;
  /** Says that the client has made a request of ours, and so knows our notifications too. */
  greet: () => void = () => undefined;

  constructor(readonly connection: Connection) {}

  /** No request is answered from half a catalog. */
  async ready(token: CancellationToken): Promise<void> {
    while (this.reading && !token.isCancellationRequested) {
      const { reading } = this;
      await new Promise<void>((resolve) => {
        const listener = token.onCancellationRequested(() => resolve());
        void reading.then(resolve).finally(() => listener.dispose());
      });
    }
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
  }

  /** Waits like `ready`, for a request whose positions mean nothing once its document has changed. */
  async readyFor(uri: string, token: CancellationToken): Promise<void> {
    const opened = this.openDocuments.get(keyOf(uri));
    const version = opened?.version;
    await this.ready(token);
    if (this.openDocuments.get(keyOf(uri)) !== opened || opened?.version !== version)
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed meanwhile. Try again.');
  }

  /** Wraps a handler of a request about one document. Documents that are not ours get null. */
  forDocument<Params extends { textDocument: { uri: string } }, Result>(
    handle: (entry: Entry, params: Params) => Result | undefined,
  ): (params: Params, token: CancellationToken) => Promise<Result | null> {
    return async (params, token) => {
      await this.readyFor(params.textDocument.uri, token);
      const entry = this.entryAt(params.textDocument.uri);
      return (entry && handle(entry, params)) ?? null;
    };
  }

  /** Whether a closed document is still what its file holds. Not every change on disk is reported to us. */
  isCurrent(document: Document): boolean {
    const entry = this.workspace.entryOf(document);
    try {
      return entry?.opened !== undefined || readText(entry!.path!).text === document.text;
    } catch {
      return false;
    }
  }

  entryAt(uri: string): Entry | undefined {
    const opened = this.openDocuments.get(keyOf(uri));
    if (opened) return this.workspace.entryOfOpened(opened);
    const file = pathOf(uri);
    return file === undefined ? undefined : this.workspace.entryOfFile(realPath(file));
  }

  uriOfEntry({ opened, path: file }: Entry): string {
    return opened?.uri ?? uriOfPath(file!);
  }

  uriOf(document: Document): string {
    return this.uriOfEntry(this.workspace.entryOf(document)!);
  }

  locationOf({ document, span }: { document: Document; span: Span }): Location {
    return { uri: this.uriOf(document), range: document.lines.rangeOf(span) };
  }

  locationOfJump(jump: Jump): Location {
    if ('document' in jump) return this.locationOf(jump);
    const start = { line: 0, character: 0 };
    return { uri: uriOfPath(this.workspace.saved.locate(jump.file).path), range: { start, end: start } };
  }

  locationOfTarget(target: Target): Location {
    return this.locationOf({ document: target.document, span: declarationIn(target).nameSpan });
  }

  /** Those that have a system to show, outermost first. */
  get catalogs(): Catalog[] {
    return this.workspace.catalogs
      .filter((catalog) => catalog.hasSystems)
      .sort((a, b) => ((a.folder ?? '') < (b.folder ?? '') ? -1 : 1));
  }

  keyOfCatalog({ folder }: Catalog): string {
    return folder === undefined ? '' : uriOfPath(folder);
  }

  catalogOf({ catalog, uri }: CatalogChoice): Catalog | undefined {
    const { catalogs } = this;
    return (
      catalogs.find((each) => this.keyOfCatalog(each) === catalog) ??
      (uri === undefined ? undefined : this.entryAt(uri)?.catalog) ??
      catalogs.at(0)
    );
  }

  /** The encoding that a closed file must be opened in, if the editor's own guess would damage it with these edits. */
  encodingNeededFor(document: Document, edits: readonly Edit[]): string | undefined {
    const stored = this.workspace.entryOf(document)?.opened ? undefined : this.workspace.saved.files.get(document.id);
    const atRisk = stored && isAtRiskInEditor(document.text + edits.map(({ text }) => text).join(''), stored.encoding);
    return atRisk ? stored.encoding.name : undefined;
  }

  /** Whether the encoding of the document's file has all the letters of these edits. */
  canHold(document: Document, edits: readonly Edit[]): boolean {
    const stored = this.workspace.saved.files.get(document.id);
    return !stored || canHold(edits.map(({ text }) => text).join(''), stored.encoding);
  }

  workspaceEdit(changes: Changes): WorkspaceEdit {
    const all = [...changes].map(([document, edits]) => ({
      textDocument: { uri: this.uriOf(document), version: this.workspace.entryOf(document)?.opened?.version ?? null },
      edits: textEdits(document, edits),
    }));
    if (this.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: all };
    return { changes: Object.fromEntries(all.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }

  nameOf(document: Document): string {
    return path.basename(this.workspace.entryOf(document)?.path ?? document.id);
  }
}

export function textEdits({ lines }: Document, edits: readonly Edit[]): TextEdit[] {
  return edits.map((edit) => ({ range: lines.rangeOf(edit), newText: edit.text }));
}
