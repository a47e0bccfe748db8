import * as vscode from 'vscode';
import { type CatalogNode, OPEN_LOCATION } from '../../server/src/shared/protocol';
import type { Server } from './server';
import { throttled } from './throttle';

const ICONS: Record<CatalogNode['kind'], string> = {
  catalog: 'library',
  system: 'server',
  group: 'symbol-namespace',
  api: 'symbol-method',
  uses: 'call-outgoing',
  usedBy: 'call-incoming',
  link: 'link',
  unresolved: 'error',
};

export interface CatalogItem extends CatalogNode {
  /** The same from one refresh to the next, so that the row stays expanded. */
  readonly id: string;
}

/**
 * Uses `vscode.open`, whose arguments travel with the row. With a command of ours, VS Code would discard the arguments
 * at each refresh, and lose a click made just then.
 */
function opening({ uri, range: { start } }: NonNullable<CatalogItem['location']>): vscode.Command {
  const selection = new vscode.Range(start.line, start.character, start.line, start.character);
  return { title: 'Open', command: 'vscode.open', arguments: [vscode.Uri.parse(uri), { selection }] };
}

function itemOf(row: CatalogItem): vscode.TreeItem {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  const item = new vscode.TreeItem(row.label, row.hasChildren ? Collapsed : None);
  item.id = row.id;
  item.description = row.description;
  item.tooltip = [row.name, row.description].filter(Boolean).join(': ');
  item.iconPath = new vscode.ThemeIcon(ICONS[row.kind]);
  item.command = row.location && opening(row.location);
  item.contextValue = row.kind;
  return item;
}

/** Remembers its rows, and refreshes only if one changed, as a refresh redraws the row under the pointer. */
class CatalogItems implements vscode.TreeDataProvider<CatalogItem> {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly given = new Map<CatalogItem | undefined, string>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly getTreeItem = itemOf;

  constructor(private readonly server: Server) {}

  async getChildren(parent?: CatalogItem): Promise<CatalogItem[]> {
    const nodes = await this.server.request('apidoc/catalog', { parent });
    this.given.set(parent, JSON.stringify(nodes));
    const seen = new Map<string, number>();
    return nodes.map((node) => {
      const id = `${parent?.id ?? node.catalog} ${node.kind} ${node.name}`;
      seen.set(id, (seen.get(id) ?? 0) + 1);
      return { ...node, id: `${id} ${seen.get(id)}` };
    });
  }

  async refresh(): Promise<void> {
    for (const [parent, json] of this.given) {
      if (JSON.stringify(await this.server.request('apidoc/catalog', { parent })) === json) continue;
      this.given.clear();
      return this.changed.fire();
    }
  }
}

export function registerCatalogView(server: Server): vscode.Disposable[] {
  const rows = new CatalogItems(server);
  const view = vscode.window.createTreeView<CatalogItem>('apidoc.catalog', {
    showCollapseAll: true,
    treeDataProvider: rows,
  });
  const refresh = throttled(
    () => (view.visible ? rows.refresh() : undefined),
    700,
    (error) => server.report(error),
  );
  let shown = false;
  return [
    view,
    view.onDidChangeVisibility(refresh),
    vscode.commands.registerCommand(
      OPEN_LOCATION,
      (location: CatalogItem['location']) => location && server.show(location, undefined, true),
    ),
    server.onChange(({ hasCatalog }) => {
      if (hasCatalog !== shown)
        void vscode.commands.executeCommand('setContext', 'apidoc.hasCatalog', (shown = hasCatalog));
      refresh();
    }),
  ];
}
