import * as vscode from 'vscode';
import { fileSchemes, nameOf } from '../files';
import type { Server } from '../server';
import { throttled } from '../throttle';
import { Calls } from './calls';
import { Following } from './following';
import type { FromPreview, ToPreview } from './messages';
import { assetsOf, columnBeside, pageHtml } from './page';

const VIEW_TYPE = 'apidoc.preview';

/** The one preview, which shows whichever apidoc document was last active. */
class Preview {
  /** The keys of the blocks that the page holds. */
  private known: string[] = [];
  private shown: string | undefined = undefined;
  /** A line for the next render to scroll to, in place of the cursor's. */
  private target: number | undefined = undefined;
  private ready = false;
  private readonly following = new Following(
    () => this.editor,
    (message) => this.post(message),
  );
  private readonly calls: Calls;
  private readonly update = throttled(
    () => this.render(),
    30,
    (error) => this.server.report(error),
  );

  constructor(
    private readonly server: Server,
    private readonly assets: vscode.Uri,
    readonly panel: vscode.WebviewPanel,
    private uri: vscode.Uri,
  ) {
    this.calls = new Calls(server.host);
    const followActive = (): void => {
      const active = vscode.window.activeTextEditor?.document.uri;
      if (active && server.isOurs(active) && active.toString() !== this.uri.toString()) this.follow(active);
    };
    const listeners = [
      this.calls,
      this.following,
      panel.webview.onDidReceiveMessage((message: FromPreview) => this.receive(message)),
      panel.onDidChangeViewState(this.update),
      server.onChange(this.update),
      server.onStatus(followActive),
      vscode.window.onDidChangeActiveTextEditor(followActive),
      vscode.workspace.onDidGrantWorkspaceTrust(this.update),
    ];
    panel.onDidDispose(() => {
      this.ready = false;
      vscode.Disposable.from(...listeners).dispose();
    });
    this.follow(uri);
    panel.webview.html = pageHtml(
      panel.webview,
      assets,
      'apidoc preview',
      ['preview.js'],
      '<main id="blocks" class="preview"></main>',
    );
  }

  private get editor(): vscode.TextEditor | undefined {
    return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (editor) => editor?.document.uri.toString() === this.uri.toString(),
    );
  }

  private get folder(): vscode.Uri | undefined {
    const { uri } = this;
    if (uri.scheme === 'untitled') return undefined;
    // An old version of a file, as from git, uses the images in the current file's folder.
    return vscode.Uri.joinPath(fileSchemes().includes(uri.scheme) ? uri : vscode.Uri.file(uri.fsPath), '..');
  }

  follow(uri: vscode.Uri, line?: number): void {
    const { webview } = this.panel;
    [this.uri, this.target] = [uri, line];
    this.panel.title = `Preview ${nameOf(uri)} (apidoc)`;
    const outside = this.folder && !vscode.workspace.getWorkspaceFolder(this.folder) ? [this.folder] : [];
    const localResourceRoots = [
      this.assets,
      ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri),
      ...outside,
    ];
    // New options reload the page, so they are set only when they differ.
    if (String(localResourceRoots) !== String(webview.options.localResourceRoots))
      webview.options = { enableScripts: true, localResourceRoots };
    this.update();
  }

  private post(message: ToPreview): void {
    if (this.ready) void this.panel.webview.postMessage(message);
  }

  private async render(): Promise<void> {
    if (!this.ready || !this.panel.visible) return;
    const { known, folder } = this;
    const uri = this.uri.toString();
    const imageBase = folder && `${this.panel.webview.asWebviewUri(folder).toString().replace(/\/$/, '')}/`;
    const cursorOf = this.following.rendering(uri !== this.shown);
    const preview = await this.server.request('apidoc/preview', { uri, known, imageBase });
    // The page was reloaded meanwhile, and has asked again.
    if (known !== this.known) return;
    this.known = preview?.blocks.map(({ key }) => key) ?? [];
    if (!preview) return this.post({ type: 'notice', text: 'Open an apidoc document to see it here.' });
    const atEditor = cursorOf();
    const cursor = this.target === undefined ? atEditor : { line: this.target, scrolls: true };
    if (uri === this.uri.toString()) [this.shown, this.target] = [uri, undefined];
    this.post({ type: 'render', uri, cursor, whyNoCalls: this.calls.refusal, ...preview });
  }

  private async receive(message: FromPreview): Promise<void> {
    switch (message.type) {
      case 'ready':
        [this.ready, this.known, this.shown] = [true, [], undefined];
        return this.update();
      case 'scrolled':
        return this.following.scrollEditor(Math.round(message.line));
      case 'reveal':
        return this.reveal(message.line);
      case 'open':
        return this.open(message.href);
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'send':
        return this.post(await this.calls.send(message.id, message.request));
      case 'cancel':
        return this.calls.cancel(message.id);
      case 'saveAnswer':
        return this.calls.save(message.id, message.name, this.folder);
      case 'sample':
        return this.putSample(message);
    }
  }

  private async putSample({ line, action, sample }: Extract<FromPreview, { type: 'sample' }>): Promise<void> {
    await this.reveal(line);
    const result = await this.server.request('apidoc/sample', { uri: this.uri.toString(), line, action, sample });
    if ('refusal' in result) return void vscode.window.showWarningMessage(result.refusal);
    await this.server.applyEdit(result.edit, false);
    await this.reveal(result.line);
  }

  private async reveal(line: number): Promise<void> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const { lineNumber, firstNonWhitespaceCharacterIndex: column } = document.lineAt(
      Math.min(line, document.lineCount - 1),
    );
    await vscode.window.showTextDocument(document, {
      viewColumn: this.editor?.viewColumn ?? columnBeside(this.panel),
      selection: new vscode.Range(lineNumber, column, lineNumber, column),
    });
  }

  /** Opens an `apidoc:` reference, a path relative to the document, or an anchor. */
  private async open(href: string): Promise<void> {
    const viewColumn = this.editor?.viewColumn ?? columnBeside(this.panel);
    const uri = this.uri.toString();
    const reference = href.startsWith('apidoc:') ? decodeURIComponent(href.slice('apidoc:'.length)) : undefined;
    const link = reference === undefined ? await this.server.request('apidoc/follow', { uri, href }) : undefined;
    const location =
      reference === undefined ? link?.location : await this.server.request('apidoc/locate', { uri, reference });
    if (!location) return;
    if (link?.isApidoc === false)
      return vscode.commands.executeCommand('vscode.open', vscode.Uri.parse(location.uri), viewColumn);
    await this.server.show(location, viewColumn);
    this.follow(vscode.Uri.parse(location.uri), location.range.start.line);
  }
}

export function registerPreview(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  let preview: Preview | undefined;
  const adopt = (panel: vscode.WebviewPanel, uri: vscode.Uri): void => {
    const created = (preview = new Preview(server, assetsOf(context), panel, uri));
    panel.onDidDispose(() => preview === created && (preview = undefined));
  };
  const show = (uri: vscode.Uri, toSide: boolean, line?: number): void => {
    const active = vscode.window.tabGroups.activeTabGroup.viewColumn;
    if (preview) {
      const staysPut = toSide && (preview.panel.viewColumn !== active || preview.panel.active);
      preview.panel.reveal(staysPut ? undefined : toSide ? vscode.ViewColumn.Beside : active, toSide);
    } else {
      const place = { viewColumn: toSide ? vscode.ViewColumn.Beside : active, preserveFocus: toSide };
      adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, 'Preview', place, {
          retainContextWhenHidden: true,
          enableFindWidget: true,
        }),
        uri,
      );
    }
    preview!.follow(uri, line);
  };
  const showActive =
    (toSide: boolean) =>
    (given?: unknown): void => {
      const editor = vscode.window.activeTextEditor;
      const uri = given instanceof vscode.Uri ? given : editor?.document.uri;
      if (!uri) throw new Error('Open an apidoc document first.');
      // A preview that replaces the editor cannot see its cursor, so pass the line.
      show(uri, toSide, !toSide && uri === editor?.document.uri ? editor.selection.active.line : undefined);
    };
  return [
    vscode.commands.registerCommand('apidoc.showPreview', showActive(true)),
    vscode.commands.registerCommand('apidoc.showPreviewHere', showActive(false)),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (panel, state: { uri?: string } | undefined) =>
        Promise.resolve(adopt(panel, vscode.Uri.parse(state?.uri ?? 'untitled:none'))),
    }),
  ];
}
