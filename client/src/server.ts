import * as vscode from 'vscode';
import {
  LanguageClient,
  type Location,
  type Position,
  RenameRequest,
  ResponseError,
  State,
  TransportKind,
} from 'vscode-languageclient/node';
import type {
  DocumentStatus,
  InitializationOptions,
  Notifications,
  Params,
  ReopenFirst,
  Requests,
  Result,
} from '../../server/src/protocol';
import { reopen } from './encoding';

/** The language server, and what it has said of the open documents. */
export class Server {
  private readonly client: LanguageClient;
  private readonly statuses = new Map<string, DocumentStatus>();
  private readonly statusEmitter = new vscode.EventEmitter<void>();
  private readonly changeEmitter = new vscode.EventEmitter<Notifications['apidoc/changed']>();
  private started: Promise<void> | undefined = undefined;
  readonly onStatus = this.statusEmitter.event;
  readonly onChange = this.changeEmitter.event;

  constructor(context: vscode.ExtensionContext) {
    const run = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
    this.client = new LanguageClient(
      'apidoc',
      'apidoc',
      { run, debug: { ...run, options: { execArgv: ['--inspect=127.0.0.1:6019'] } } },
      {
        documentSelector: ['file', 'untitled', 'git'].flatMap((scheme) =>
          ['xml', 'markdown'].map((language) => ({ scheme, language })),
        ),
        initializationOptions: { isVsCode: true } satisfies InitializationOptions,
        synchronize: { configurationSection: 'apidoc' },
        middleware: {
          provideRenameEdits: (document, position, newName, token) => this.rename(document, position, newName, token),
        },
      },
    );
    context.subscriptions.push(
      this.client.onNotification('apidoc/status', (status: DocumentStatus) => {
        this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
        this.statusEmitter.fire();
      }),
      this.client.onNotification('apidoc/changed', (change: Notifications['apidoc/changed']) =>
        this.changeEmitter.fire(change),
      ),
      vscode.workspace.onDidCloseTextDocument(
        ({ uri }) => this.statuses.delete(uri.toString()) && this.statusEmitter.fire(),
      ),
    );
  }

  get log(): vscode.OutputChannel {
    return this.client.outputChannel;
  }

  /** For a failure in the background, such as a request to a server that is being restarted. */
  report(error: unknown): void {
    this.log.appendLine(String(error));
  }

  /** Those of the open documents. */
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

  start(): Promise<void> {
    return (this.started ??= this.client.start());
  }

  restart(): Promise<void> {
    return this.client.state === State.Running ? this.client.restart() : this.client.start();
  }

  stop(): Promise<void> {
    return this.client.stop();
  }

  async request<Method extends keyof Requests>(method: Method, params: Params<Method>): Promise<Result<Method>> {
    await this.start();
    return this.client.sendRequest(method, params);
  }

  async show(location: Location, viewColumn?: vscode.ViewColumn): Promise<void> {
    const { uri, range } = this.client.protocol2CodeConverter.asLocation(location);
    await vscode.window.showTextDocument(uri, { selection: new vscode.Range(range.start, range.start), viewColumn });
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

  applyEdit(edit: Result<'apidoc/adopt'>): Promise<boolean> {
    return this.client.protocol2CodeConverter
      .asWorkspaceEdit(edit)
      .then((converted) => vscode.workspace.applyEdit(converted, { isRefactoring: true }));
  }

  /** VS Code would open a closed Latin-1 file as UTF-8 to edit it. So we open those ourselves, and then ask again. */
  private async rename(
    document: vscode.TextDocument,
    position: vscode.Position,
    newName: string,
    token: vscode.CancellationToken,
  ): Promise<vscode.WorkspaceEdit | undefined> {
    const { client } = this;
    const ask = async (): Promise<vscode.WorkspaceEdit | undefined> => {
      const params = { ...client.code2ProtocolConverter.asTextDocumentPositionParams(document, position), newName };
      return client.protocol2CodeConverter.asWorkspaceEdit(
        await client.sendRequest(RenameRequest.type, params, token),
        token,
      );
    };
    try {
      return await ask();
    } catch (error) {
      const files = error instanceof ResponseError ? (error.data as ReopenFirst | undefined)?.reopen : undefined;
      if (!files) throw error;
      for (const { uri, encoding } of files) await reopen(vscode.Uri.parse(uri), encoding);
      return ask();
    }
  }
}
