import * as vscode from 'vscode';
import type { CatalogChoice } from '../../../server/src/shared/protocol';
import type { Server } from '../server';
import { throttled } from '../throttle';
import type { FromMap, ToMap } from './messages';
import { assetsOf, columnBeside, pageHtml } from './page';

const VIEW_TYPE = 'apidoc.map';

async function save(svg: string): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, 'map.svg'),
    filters: { SVG: ['svg'] },
  });
  if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
}

/** The panel with the whole catalog's map. This sends the graph, and the page lays it out. */
export function registerMap(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  let panel: vscode.WebviewPanel | undefined;
  let choice: CatalogChoice = {};
  /** The system to focus on, until it has been sent to the page. */
  let focus: string | undefined;
  let isReady = false;

  const update = throttled(
    async () => {
      if (!panel?.visible || !isReady) return;
      const map: ToMap = (await server.request('apidoc/map', choice)) ?? {
        catalog: '',
        graph: { systems: [], dependencies: [] },
      };
      choice = { catalog: map.catalog };
      const message = { ...map, focus };
      focus = undefined;
      await panel?.webview.postMessage(message);
    },
    500,
    (error) => server.report(error),
  );

  const adopt = (created: vscode.WebviewPanel): void => {
    [panel, isReady] = [created, false];
    const { webview } = created;
    webview.options = { enableScripts: true, localResourceRoots: [assetsOf(context)] };
    webview.html = pageHtml(
      webview,
      assetsOf(context),
      'System map',
      ['graphviz.js', 'map.js'],
      '<main id="map" class="explorer whole"></main>',
    );
    webview.onDidReceiveMessage(async (message: FromMap) => {
      isReady = true;
      if (message.type === 'ready') return update();
      if (message.type === 'save') return save(message.svg);
      const location = await server.request('apidoc/locate', { ...choice, reference: message.system });
      if (location) await server.show(location, columnBeside(created));
    });
    created.onDidChangeViewState(update);
    created.onDidDispose(() => (panel = undefined));
  };

  return [
    server.onChange(update),
    vscode.commands.registerCommand('apidoc.showMap', (wanted?: { catalog?: string; focus?: string }) => {
      focus = wanted?.focus;
      choice = { catalog: wanted?.catalog, uri: vscode.window.activeTextEditor?.document.uri.toString() };
      if (!panel)
        return adopt(
          vscode.window.createWebviewPanel(VIEW_TYPE, 'System map', vscode.ViewColumn.Active, {
            retainContextWhenHidden: true,
          }),
        );
      panel.reveal();
      update();
    }),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (restored, state: CatalogChoice | undefined) => {
        choice = state ?? {};
        return Promise.resolve(adopt(restored));
      },
    }),
  ];
}
