import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  Emitter,
  type InitializeParams,
  type Location,
  LSPErrorCodes,
  ResponseError,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { declarationIn, type Target } from '../catalog/targets';
import type { Changes } from '../features/common/context';
import type { Jump } from '../features/common/local-links';
import { canHold, isAtRiskInEditor } from '../files/encoding';
import type { FileSystem } from '../files/file-system';
import { childPath, nameOf, parentOf } from '../files/paths';
import { readText } from '../files/text';
import type { CatalogChoice, InitializationOptions, Params, Requests, Result } from '../shared/protocol';
import type { Edit } from '../syntax/fix';
import { Lines } from '../syntax/lines';
import type { Span } from '../syntax/tree';
import type { OpenDocument } from '../workspace/open-document';
import type { ConfigFile } from '../workspace/scopes';
import { type Entry, Workspace } from '../workspace/workspace';
import { Baselines } from './baselines';
import { editorFiles } from './editor-files';
import type { Host } from './host';
import { Scanner } from './scanner';
import { DISK_URIS, editorUris, keyOf, type Uris } from './uris';

/** Edits to a file that is no apidoc document. */
export interface FileEdits {
  readonly uri: string;
  readonly edits: TextEdit[];
}

/** The state that one connection's handlers share. It also converts between URIs and ranges, and paths and offsets. */
export class Session {
  readonly workspace: Workspace;
  readonly uris: Uris;
  /** Absent if the editor reads the files for us. */
  readonly disk: FileSystem | undefined;
  readonly baselines: Baselines;
  readonly scanner: Scanner;
  /** By the key of their URI. */
  readonly openDocuments = new Map<string, OpenDocument>();
  readonly capabilities: ClientCapabilities;
  readonly options: InitializationOptions;
  folders: string[];
  /** The setting `apidoc.inlayHints`. */
  showsHints = true;
  /** Whether the client is sent `apidoc/status` and `apidoc/changed`. */
  wantsNotifications: boolean;
  private readonly didEnableNotifications = new Emitter<void>();
  readonly onDidEnableNotifications = this.didEnableNotifications.event;

  constructor(
    readonly host: Host,
    readonly connection: Connection,
    { capabilities, workspaceFolders, rootUri, initializationOptions, clientInfo }: InitializeParams,
  ) {
    this.capabilities = capabilities;
    this.options = (initializationOptions as InitializationOptions | null) ?? {};
    const { isVsCode, notifications, readsFiles } = this.options;
    const folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    const disk = (this.disk = readsFiles ? undefined : host.disk);
    this.uris = disk ? DISK_URIS : editorUris(readsFiles ?? [], folders);
    this.workspace = new Workspace(disk ?? editorFiles(connection, this.uris, () => host.later(() => this.reread([]))));
    this.scanner = new Scanner(this.workspace, connection, host);
    this.folders = folders.flatMap((uri) => this.uris.pathOf(uri) ?? []);
    this.baselines = new Baselines(this, this.options.compareWith ?? 'HEAD');
    // An editor names itself, and may warn its user of each notification that it does not know.
    this.wantsNotifications = Boolean(isVsCode || (notifications ?? !clientInfo));
  }

  /** Reads these files again, or all files if none are given. The next `ready` waits for it. */
  reread(paths?: readonly string[]): void {
    if (!paths) this.workspace.invalidate();
    this.scanner.request(paths);
  }

  /** A client that sends an `apidoc/` request also knows our notifications. It gets them unless it has opted out. */
  private enableNotifications(): void {
    if (this.wantsNotifications || this.options.notifications === false) return;
    this.wantsNotifications = true;
    this.didEnableNotifications.fire();
  }

  /** Waits until all files are read, so that no request is answered from half a catalog. */
  async ready(token: CancellationToken): Promise<void> {
    while (this.scanner.reading && !token.isCancellationRequested) {
      const { reading } = this.scanner;
      await new Promise<void>((resolve) => {
        const listener = token.onCancellationRequested(() => resolve());
        void reading.then(resolve).finally(() => listener.dispose());
      });
    }
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
  }

  /**
   * Waits like `ready`, and fails if the document has changed meanwhile, since the request's positions are then stale.
   */
  async readyFor(uri: string, token: CancellationToken): Promise<void> {
    const opened = this.openDocuments.get(keyOf(uri));
    const version = opened?.version;
    await this.ready(token);
    if (this.openDocuments.get(keyOf(uri)) !== opened || opened?.version !== version)
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed meanwhile. Try again.');
  }

  /** Wraps the handler of a request about one document. The answer is null if the document is not apidoc. */
  forDocument<Asked extends { textDocument: { uri: string } }, Answer>(
    handle: (entry: Entry, params: Asked) => Answer | undefined,
  ): (params: Asked, token: CancellationToken) => Promise<Answer | null> {
    return async (params, token) => {
      await this.readyFor(params.textDocument.uri, token);
      const entry = this.entryAt(params.textDocument.uri);
      return (entry && handle(entry, params)) ?? null;
    };
  }

  /** Registers the handler of an `apidoc/` request. It runs once the catalog has been read. */
  onRequest<Method extends keyof Requests>(
    method: Method,
    handle: (params: Params<Method>) => Result<Method> | Promise<Result<Method>>,
  ): void {
    this.connection.onRequest(method, async (params: Params<Method> | null, token: CancellationToken) => {
      this.enableNotifications();
      // The answer to this request is an edit without a version, so the editor could not tell that it is stale.
      if (method === 'apidoc/closingTag') await this.readyFor((params as Params<'apidoc/closingTag'>).uri, token);
      else await this.ready(token);
      return handle(params ?? {});
    });
  }

  /** True if the document is open, or still matches its file. The editor does not report every change on disk. */
  isCurrent(document: Document): boolean {
    const entry = this.workspace.entryOf(document);
    try {
      return entry?.opened !== undefined || readText(this.workspace.files, entry!.path!).text === document.text;
    } catch {
      return false;
    }
  }

  entryAt(uri: string): Entry | undefined {
    const opened = this.openDocuments.get(keyOf(uri));
    if (opened) return this.workspace.entryOfOpened(opened);
    const file = this.uris.pathOf(uri);
    return file === undefined ? undefined : this.workspace.entryOfFile(this.workspace.files.realPath(file));
  }

  /**
   * The path of a URI, with symbolic links resolved in its folder only. The file itself may be a link, or not exist.
   */
  placeOf(uri: string): string | undefined {
    const file = this.uris.pathOf(uri);
    return file && childPath(this.workspace.files.realPath(parentOf(file)), nameOf(file));
  }

  uriOfEntry({ opened, path: file }: Entry): string {
    return opened?.uri ?? this.uris.uriOf(file!);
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
    return { uri: this.uris.uriOf(this.workspace.saved.locate(jump.file).path), range: { start, end: start } };
  }

  locationOfTarget(target: Target): Location {
    return this.locationOf({ document: target.document, span: declarationIn(target).nameSpan });
  }

  /** The catalogs that have a system to show, outermost first. */
  get catalogs(): Catalog[] {
    return this.workspace.catalogs
      .filter((catalog) => catalog.hasSystems)
      .sort((a, b) => ((a.folder ?? '') < (b.folder ?? '') ? -1 : 1));
  }

  keyOfCatalog({ folder }: Catalog): string {
    return folder === undefined ? '' : this.uris.uriOf(folder);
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
    const stored = this.workspace.entryOf(document)?.opened ? undefined : this.workspace.saved.byId.get(document.id);
    const atRisk = stored && isAtRiskInEditor(document.text + edits.map(({ text }) => text).join(''), stored.encoding);
    return atRisk ? stored.encoding.name : undefined;
  }

  /** Whether the encoding of the document's file has all the letters of these edits. */
  canHold(document: Document, edits: readonly Edit[]): boolean {
    const stored = this.workspace.saved.byId.get(document.id);
    return !stored || canHold(edits.map(({ text }) => text).join(''), stored.encoding);
  }

  workspaceEdit(changes: Changes, others: readonly FileEdits[] = []): WorkspaceEdit {
    const all = [...changes].map(([document, edits]) => ({
      textDocument: { uri: this.uriOf(document), version: this.workspace.entryOf(document)?.opened?.version ?? null },
      edits: textEdits(document, edits),
    }));
    for (const { uri, edits } of others) all.push({ textDocument: { uri, version: null }, edits });
    if (this.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: all };
    return { changes: Object.fromEntries(all.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  }

  /** The edits to a configuration as it is saved, if there are any. */
  editsToConfig({ file, text }: ConfigFile, edits: readonly Edit[]): FileEdits[] {
    return edits.length > 0
      ? [{ uri: this.uris.uriOf(file), edits: textEdits({ lines: new Lines(text) }, edits) }]
      : [];
  }

  nameOf(document: Document): string {
    return nameOf(this.workspace.entryOf(document)?.path ?? document.id);
  }
}

export function textEdits({ lines }: Pick<Document, 'lines'>, edits: readonly Edit[]): TextEdit[] {
  return edits.map((edit) => ({ range: lines.rangeOf(edit), newText: edit.text }));
}
