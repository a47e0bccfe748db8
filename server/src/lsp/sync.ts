import { TextDocumentContentChangeEvent, type TextDocumentItem } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { formOfName } from '../catalog/verdict';
import type { DocumentStatus, Notifications } from '../shared/protocol';
import { OpenDocument } from '../workspace/open-document';
import { rootAt } from '../workspace/walk';
import { Publisher } from './publisher';
import { Registrations } from './registrations';
import type { Session } from './session';
import { keyOf } from './uris';

/** Lenses and hints in other documents are redrawn once typing has paused this long, in milliseconds. */
const REFRESH_DELAY = 300;

/** Handles the notifications about documents, folders and files, and sends the resulting diagnostics and status. */
export class Sync {
  readonly registrations: Registrations;
  private readonly publisher: Publisher;
  private statuses = new WeakMap<OpenDocument, string>();
  private refreshTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(private readonly session: Session) {
    this.registrations = new Registrations(session);
    this.publisher = new Publisher(session);
    const { connection, openDocuments, workspace, scanner } = session;
    scanner.onDidRead(() => this.publishChanges());
    session.baselines.onDidChange(() => {
      this.publisher.republishAll();
      this.notify('apidoc/changed', { hasCatalog: session.catalogs.length > 0 });
    });
    session.onDidEnableNotifications(() => {
      this.statuses = new WeakMap();
      for (const opened of openDocuments.values()) this.sendStatus(opened);
    });

    connection.onDidOpenTextDocument(({ textDocument }) => this.open(textDocument));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      const opened = openDocuments.get(keyOf(textDocument.uri));
      if (!opened) return;
      const { source } = opened;
      for (const change of contentChanges) {
        source.edit(
          TextDocumentContentChangeEvent.isIncremental(change)
            ? source.lines.spanOf(change.range)
            : { start: 0, end: source.text.length },
          change.text,
        );
      }
      opened.version = textDocument.version;
      const { kind } = opened.verdict;
      workspace.updateDocument(opened);
      if (opened.verdict.kind !== kind) scanner.request();
      this.publishChanges(opened);
    });
    connection.onDidCloseTextDocument(({ textDocument }) => this.close(textDocument.uri));
    connection.onDidSaveTextDocument(({ textDocument }) => {
      this.rereadUris([textDocument.uri]);
      // The watcher on the repository misses some events, such as `git init`.
      session.baselines.refresh();
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      const { inlayHints, compareWith } = (settings as { apidoc?: Record<string, unknown> } | null)?.apidoc ?? {};
      session.showsHints = inlayHints !== false;
      if (typeof compareWith === 'string') session.baselines.setRevision(compareWith.trim());
      this.refresh();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => this.rereadUris(changes.map(({ uri }) => uri)));
  }

  start(): void {
    const { session } = this;
    if (session.capabilities.workspace?.workspaceFolders) {
      session.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => this.session.uris.pathOf(uri));
        this.setFolders([
          ...session.folders.filter((folder) => !gone.includes(folder)),
          ...added.flatMap(({ uri }) => this.session.uris.pathOf(uri) ?? []),
        ]);
      });
    }
    this.registrations.update();
    this.setFolders(session.folders);
  }

  private setFolders(folders: string[]): void {
    this.session.folders = folders;
    this.session.workspace.setRoots(folders.map((folder) => rootAt(this.session.workspace.files, folder, 'tree')));
    this.session.scanner.request();
    this.publishChanges();
  }

  private rereadUris(uris: readonly string[]): void {
    this.session.scanner.request(uris.flatMap((uri) => this.session.uris.pathOf(uri) ?? []));
  }

  private open({ uri, languageId, version, text }: TextDocumentItem): void {
    const { openDocuments, workspace } = this.session;
    const parsed = URI.parse(uri);
    const file = this.session.uris.pathOf(uri);
    const byLanguage = languageId === 'xml' || languageId === 'markdown' ? languageId : undefined;
    const form = formOfName(parsed.path) ?? byLanguage;
    if (openDocuments.has(keyOf(uri))) this.close(uri);
    if (!form) return;
    const location = file === undefined ? undefined : workspace.saved.locate(file);
    const underlying = file === undefined ? this.session.uris.underlyingPath(uri) : undefined;
    const opened = new OpenDocument(location?.id ?? keyOf(uri), {
      uri,
      form,
      version,
      text,
      origin: location ? 'file' : parsed.scheme === 'untitled' ? 'untitled' : 'version',
      path: location?.path ?? (underlying && workspace.files.realPath(underlying)),
      // In VS Code a new file is untitled, so an open file must once have existed. After a restart, that is the only
      // way to tell that it was deleted.
      hadFile: this.session.options.isVsCode && location !== undefined,
    });
    openDocuments.set(keyOf(uri), opened);
    workspace.open(opened);
    this.session.scanner.request(opened.misdecoded ? [file!] : []);
    this.publishChanges(opened);
  }

  private close(uri: string): void {
    const { openDocuments, workspace } = this.session;
    const opened = openDocuments.get(keyOf(uri));
    if (!opened) return;
    openDocuments.delete(keyOf(uri));
    workspace.close(opened);
    this.rereadUris([uri]);
    this.publishChanges();
  }

  private publishChanges(typed?: OpenDocument): void {
    const { session } = this;
    const changed = this.publisher.flush(typed);
    for (const opened of typed ? [typed] : session.openDocuments.values()) this.sendStatus(opened);
    if (!typed) this.registrations.update();
    if (!changed) return;
    this.notify('apidoc/changed', { hasCatalog: session.catalogs.length > 0 });
    if (typed && session.openDocuments.size === 1) return;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => this.refresh(), REFRESH_DELAY);
  }

  private sendStatus(opened: OpenDocument): void {
    const { kind, reason, byName } = opened.verdict;
    const status: DocumentStatus = {
      uri: opened.uri,
      kind,
      reason,
      isExcluded: kind === 'other' ? byName : undefined,
      looksLikeReadme: this.session.workspace.entryOfOpened(opened)?.document.looksLikeReadme || undefined,
      reopenAs: kind === 'other' ? undefined : opened.misdecoded?.encoding,
    };
    if (this.statuses.get(opened) === JSON.stringify(status)) return;
    this.statuses.set(opened, JSON.stringify(status));
    this.notify('apidoc/status', status);
    this.registrations.update();
  }

  private notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    if (this.session.wantsNotifications) void this.session.connection.sendNotification(method, params);
  }

  private refresh(): void {
    const { capabilities, connection } = this.session;
    if (capabilities.workspace?.codeLens?.refreshSupport)
      connection.sendRequest('workspace/codeLens/refresh').catch(() => undefined);
    if (capabilities.workspace?.inlayHint?.refreshSupport)
      connection.languages.inlayHint.refresh().catch(() => undefined);
  }
}
