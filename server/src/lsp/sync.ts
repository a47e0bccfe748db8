import { TextDocumentContentChangeEvent, type TextDocumentItem } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { formOfName } from '../catalog/verdict';
import type { DocumentStatus, Notifications } from '../protocol';
import { Editor } from '../workspace/open-document';
import { realPath } from '../node/disk';
import { rootAt } from '../workspace/walk';
import { Publisher } from './publisher';
import { Registrations } from './registrations';
import { Scanner } from './scanner';
import type { Session } from './session';
import { keyOf, pathOf } from './uris';

/** Lenses and hints in other documents are redrawn once typing has paused this long, in milliseconds. */
const REFRESH_DELAY = 300;

/** Follows the editor's documents, folders and file events, and tells it what came of them. */
export class Sync {
  readonly registrations: Registrations;
  private readonly publisher: Publisher;
  private readonly scanner: Scanner;
  private statuses = new WeakMap<Editor, string>();
  private refreshTimer: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly session: Session) {
    this.registrations = new Registrations(session);
    this.publisher = new Publisher(session);
    this.scanner = new Scanner(session, () => this.announce());
    const { connection, editors, workspace } = session;
    session.reread = (paths) => {
      if (!paths) workspace.distrust();
      this.scanner.request(paths);
    };
    session.greet = () => {
      if (session.wantsNotifications || session.options.notifications === false) return;
      session.wantsNotifications = true;
      this.statuses = new WeakMap();
      for (const editor of editors.values()) this.sendStatus(editor);
    };

    connection.onDidOpenTextDocument(({ textDocument }) => this.open(textDocument));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      const editor = editors.get(keyOf(textDocument.uri));
      if (!editor) return;
      const { source } = editor;
      for (const change of contentChanges) {
        source.edit(
          TextDocumentContentChangeEvent.isIncremental(change)
            ? source.lines.spanOf(change.range)
            : { start: 0, end: source.text.length },
          change.text,
        );
      }
      editor.version = textDocument.version;
      const { kind } = editor.verdict;
      workspace.take(editor);
      if (editor.verdict.kind !== kind) this.scanner.request();
      this.announce(editor);
    });
    connection.onDidCloseTextDocument(({ textDocument }) => this.close(textDocument.uri));
    connection.onDidSaveTextDocument(({ textDocument }) => this.touch([textDocument.uri]));
    connection.onDidChangeConfiguration(({ settings }) => {
      session.showsHints = (settings as { apidoc?: { inlayHints?: boolean } } | null)?.apidoc?.inlayHints !== false;
      this.refresh();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => this.touch(changes.map(({ uri }) => uri)));
  }

  start(): void {
    const { session } = this;
    if (session.capabilities.workspace?.workspaceFolders) {
      session.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => pathOf(uri));
        this.setFolders([
          ...session.folders.filter((folder) => !gone.includes(folder)),
          ...added.flatMap(({ uri }) => pathOf(uri) ?? []),
        ]);
      });
    }
    this.registrations.update();
    this.setFolders(session.folders);
  }

  private setFolders(folders: string[]): void {
    this.session.folders = folders;
    this.session.workspace.setRoots(folders.map((folder) => rootAt(folder, 'tree')));
    this.scanner.request();
    this.announce();
  }

  private touch(uris: readonly string[]): void {
    this.scanner.request(uris.flatMap((uri) => pathOf(uri) ?? []));
  }

  private open({ uri, languageId, version, text }: TextDocumentItem): void {
    const { editors, workspace } = this.session;
    const parsed = URI.parse(uri);
    const file = pathOf(uri);
    const byLanguage = languageId === 'xml' || languageId === 'markdown' ? languageId : undefined;
    const form = formOfName(parsed.path) ?? byLanguage;
    if (editors.has(keyOf(uri))) this.close(uri);
    if (!form) return;
    const location = file === undefined ? undefined : workspace.disk.locate(file);
    const near = file === undefined && parsed.path.startsWith('/') ? realPath(parsed.fsPath) : undefined;
    const editor = new Editor(uri, location?.id ?? keyOf(uri), location?.path, form, version, text, near);
    // VS Code's new files are untitled, so a file that it has open was once there. That matters after a restart.
    if (this.session.options.isVsCode && location) editor.hadFile = true;
    editors.set(keyOf(uri), editor);
    workspace.take(editor);
    this.scanner.request(editor.misdecoded ? [file!] : []);
    this.announce(editor);
  }

  private close(uri: string): void {
    const { editors, workspace } = this.session;
    const editor = editors.get(keyOf(uri));
    if (!editor) return;
    editors.delete(keyOf(uri));
    workspace.close(editor);
    this.touch([uri]);
    this.announce();
  }

  private announce(typed?: Editor): void {
    const { session } = this;
    const changed = this.publisher.flush(typed);
    for (const editor of typed ? [typed] : session.editors.values()) this.sendStatus(editor);
    if (!typed) this.registrations.update();
    if (!changed) return;
    this.notify('apidoc/changed', { hasCatalog: session.catalogs.length > 0 });
    if (typed && session.editors.size === 1) return;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = setTimeout(() => this.refresh(), REFRESH_DELAY);
  }

  private sendStatus(editor: Editor): void {
    const { kind, reason } = editor.verdict;
    const status: DocumentStatus = {
      uri: editor.uri,
      kind,
      reason,
      looksLikeReadme: this.session.workspace.entryOfEditor(editor)?.document.looksLikeReadme || undefined,
      reopenAs: kind === 'other' ? undefined : editor.misdecoded?.encoding,
    };
    if (this.statuses.get(editor) === JSON.stringify(status)) return;
    this.statuses.set(editor, JSON.stringify(status));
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
