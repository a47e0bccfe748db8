import * as vscode from 'vscode';
import {
  CallHierarchyPrepareRequest,
  CodeActionRequest,
  DefinitionRequest,
  DidChangeWatchedFilesNotification,
  type FileEvent,
  type LanguageClientOptions,
  type Location,
  type Position,
  type Range,
  ReferencesRequest,
  RenameRequest,
  State,
  type WorkspaceSymbolParams,
  WorkspaceSymbolRequest,
} from 'vscode-languageclient';
import type {
  DocumentStatus,
  InitializationOptions,
  Notifications,
  Params,
  ReadFiles,
  Requests,
  Result,
  SymbolOptions,
} from '../../server/src/shared/protocol';
import { selectorOfFile } from '../../server/src/shared/protocol';
import type { Connection } from './connection';
import { fileSchemes, readFiles } from './files';
import type { Host } from './host';
import { assetsOf } from './panels/page';
import { prepareRename, rename } from './rename';
import { Supervisor } from './supervisor';
import { throttled } from './throttle';
import { rangeOf } from './typing/changes';
import { CompletionList } from './typing/completion-list';
import { START_LENGTH, startsAsApidoc } from './typing/start';

function selectorOfAllFiles(): { scheme: string; language: string }[] {
  return [...fileSchemes(), 'untitled', 'git'].flatMap((scheme) =>
    ['xml', 'markdown'].map((language) => ({ scheme, language })),
  );
}

/** The language server, and the status it has reported for each open document. */
export class Server {
  readonly log = vscode.window.createOutputChannel('apidoc', { log: true });
  private readonly supervisor: Supervisor;
  private readonly statuses = new Map<string, DocumentStatus>();
  private readonly statusEmitter = new vscode.EventEmitter<void>();
  private readonly changeEmitter = new vscode.EventEmitter<Notifications['apidoc/changed']>();
  private allFiles = selectorOfAllFiles();
  /** The document selector of the providers that have menu entries, as JSON. */
  private menuScope = JSON.stringify(this.allFiles);
  private readonly fileEvents: FileEvent[] = [];
  private readonly sendFileEvents = throttled(
    () => this.client.sendNotification(DidChangeWatchedFilesNotification.type, { changes: this.fileEvents.splice(0) }),
    100,
    (error) => this.report(error),
  );
  readonly onStatus = this.statusEmitter.event;
  readonly list = new CompletionList((uri) => this.isOurs(uri));
  readonly onChange = this.changeEmitter.event;

  constructor(
    readonly host: Host,
    context: vscode.ExtensionContext,
  ) {
    this.supervisor = new Supervisor(
      host,
      this.log,
      () => this.clientOptions(context),
      (client) => this.listenTo(client),
    );
    this.followSchemes();
    context.subscriptions.push(
      this.supervisor,
      this.log,
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.followSchemes()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidCloseTextDocument(
        ({ uri }) => this.statuses.delete(uri.toString()) && this.statusEmitter.fire(),
      ),
    );
  }

  private get client(): Connection {
    return this.supervisor.connection;
  }

  private clientOptions(context: vscode.ExtensionContext): LanguageClientOptions {
    return {
      outputChannel: this.log,
      documentSelector: this.allFiles,
      initializationOptions: (): InitializationOptions => ({
        isVsCode: true,
        readsFiles: this.readsDisk ? undefined : fileSchemes(),
        isTrusted: vscode.workspace.isTrusted,
        compareWith: vscode.workspace.getConfiguration('apidoc').get('compareWith', 'HEAD').trim(),
        assets: assetsOf(context).toString(true),
      }),
      synchronize: { configurationSection: 'apidoc' },
      middleware: {
        provideCompletionItem: this.list.middleware,
        provideRenameEdits: (document, position, newName, token) =>
          rename(this.client, document, position, newName, token),
        prepareRename,
        provideWorkspaceSymbols: async (query, token) => {
          const listsHeadings = vscode.extensions.getExtension('vscode.markdown-language-features')?.isActive;
          const params: WorkspaceSymbolParams & SymbolOptions = { query, listsHeadings };
          const symbols = await this.client
            .sendRequest(WorkspaceSymbolRequest.type, params, token)
            .catch((error: unknown) =>
              this.client.handleFailedRequest(WorkspaceSymbolRequest.type, token, error, null),
            );
          return this.client.protocol2CodeConverter.asSymbolInformations(symbols, token);
        },
        workspace: {
          didChangeWatchedFile: (event) => Promise.resolve(this.forward(event)),
          // file-moves.ts asks instead.
          willRenameFiles: () => Promise.resolve(undefined),
        },
      },
    };
  }

  private listenTo(client: Connection): void {
    // A server that starts anew is registered for all files.
    this.menuScope = JSON.stringify(this.allFiles);
    client.onRequest('apidoc/readFiles', (asked: ReadFiles[0]) => readFiles(asked, this.host.hasDisk));
    client.onNotification('apidoc/status', (status: DocumentStatus) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.statusEmitter.fire();
    });
    client.onNotification('apidoc/changed', (change: Notifications['apidoc/changed']) =>
      this.changeEmitter.fire(change),
    );
  }

  /** False in a browser and in a virtual workspace, where we read the files for the server. */
  get readsDisk(): boolean {
    return this.host.hasDisk && fileSchemes().length === 1;
  }

  /** Logs a background failure, such as a request to a server that is restarting. */
  report(error: unknown): void {
    this.log.appendLine(String(error));
  }

  get allStatuses(): DocumentStatus[] {
    return [...this.statuses.values()];
  }

  statusOf(uri: vscode.Uri | undefined): DocumentStatus | undefined {
    return uri && this.statuses.get(uri.toString());
  }

  /** Whether the document has a preview: it is apidoc, or looks like it. */
  isOurs(uri: vscode.Uri | undefined): boolean {
    return (this.statusOf(uri)?.kind ?? 'other') !== 'other';
  }

  /** Whether the server tracks the document. A keystroke may make it apidoc before its status says so. */
  mayBeOurs(document: vscode.TextDocument): boolean {
    return vscode.languages.match(this.allFiles, document) > 0;
  }

  /** Whether typing follows our rules. It does so before a server that is starting or busy has sent a status. */
  isTypedAsOurs(document: vscode.TextDocument): boolean {
    if (this.isOurs(document.uri)) return true;
    if (!this.mayBeOurs(document) || this.statusOf(document.uri)?.isExcluded) return false;
    return startsAsApidoc(document.getText(rangeOf(document, 0, START_LENGTH)), document.languageId);
  }

  /** Registers the providers that have menu entries for these documents alone, or again for all. */
  limitMenus(uris: readonly string[] | undefined): void {
    const documentSelector =
      uris?.map((uri) => vscode.Uri.parse(uri)).map(({ scheme, fsPath }) => selectorOfFile(scheme, fsPath)) ??
      this.allFiles;
    const capabilities = this.client.initializeResult?.capabilities;
    if (!capabilities || this.client.state !== State.Running || this.menuScope === JSON.stringify(documentSelector))
      return;
    this.menuScope = JSON.stringify(documentSelector);
    const features = [
      [this.client.getFeature(DefinitionRequest.method), {}],
      [this.client.getFeature(ReferencesRequest.method), {}],
      [this.client.getFeature(CallHierarchyPrepareRequest.method), {}],
      [this.client.getFeature(RenameRequest.method), capabilities.renameProvider as object],
      [this.client.getFeature(CodeActionRequest.method), capabilities.codeActionProvider as object],
    ] as const;
    for (const [feature, options] of features) {
      feature.clear();
      feature.register({ id: 'apidoc.menus', registerOptions: { ...options, documentSelector } });
    }
  }

  rangeOf(range: vscode.Range): Range {
    return this.client.code2ProtocolConverter.asRange(range);
  }

  ready(): Promise<Connection> {
    return this.supervisor.ready();
  }

  async restart(): Promise<void> {
    this.supervisor.restart();
    await this.ready();
  }

  async request<Method extends keyof Requests>(method: Method, params: Params<Method>): Promise<Result<Method>> {
    return (await this.ready()).sendRequest(method, params);
  }

  /** Opens the location with the cursor at its start, or with `selects`, with its range selected. */
  async show(location: Location, viewColumn?: vscode.ViewColumn, selects: boolean = false): Promise<void> {
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(location);
    await vscode.window.showTextDocument(uri, {
      selection: selects ? range : new vscode.Range(range.start, range.start),
      viewColumn,
    });
  }

  async showLocations(uri: string, position: Position, locations: Location[]): Promise<void> {
    const convert = this.client.protocol2CodeConverter;
    await vscode.commands.executeCommand(
      'editor.action.showReferences',
      convert.asUri(uri),
      convert.asPosition(position),
      locations.map((each) => convert.asLocation(each)),
    );
  }

  applyEdit(edit: Result<'apidoc/adopt'>, isRefactoring: boolean = true): Promise<boolean> {
    return this.client.protocol2CodeConverter
      .asWorkspaceEdit(edit)
      .then((converted) => vscode.workspace.applyEdit(converted, { isRefactoring }));
  }

  /** Restarts the server if the workspace's URI schemes have changed, as it learns them only at its start. */
  private followSchemes(): void {
    void vscode.commands.executeCommand('setContext', 'apidoc.readsDisk', this.readsDisk);
    const selector = selectorOfAllFiles();
    if (JSON.stringify(selector) === JSON.stringify(this.allFiles)) return;
    this.allFiles = selector;
    this.supervisor.restart();
  }

  /** Batches file events. The language client would wait for a pause, which a running build may never leave. */
  private forward(event: FileEvent): void {
    // Wait for the rest of the burst, so that a move's delete and create are sent together.
    if (this.fileEvents.push(event) === 1) setTimeout(this.sendFileEvents, 20);
  }
}
