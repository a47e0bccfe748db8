import * as vscode from 'vscode';
import type { CatalogNode } from '../../server/src/protocol';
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

interface Row extends CatalogNode {
  /** The same from one refresh to the next, so that the row stays expanded. */
  readonly id: string;
}

function itemOf(row: Row): vscode.TreeItem {
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  const item = new vscode.TreeItem(row.label, row.hasChildren ? Collapsed : None);
  item.id = row.id;
  item.description = row.description;
  item.tooltip = [row.name, row.description].filter(Boolean).join(': ');
  item.iconPath = new vscode.ThemeIcon(ICONS[row.kind]);
  item.command = row.location && { title: 'Open', command: 'apidoc.openLocation', arguments: [row.location] };
  return item;
}

export function registerCatalogView(server: Server): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<void>();
  const view = vscode.window.createTreeView<Row>('apidoc.catalog', {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: itemOf,
      getChildren: async (parent) => {
        const seen = new Map<string, number>();
        return (await server.request('apidoc/catalog', { parent })).map((node) => {
          const id = `${parent?.id ?? node.catalog} ${node.kind} ${node.name}`;
          seen.set(id, (seen.get(id) ?? 0) + 1);
          return { ...node, id: `${id} ${seen.get(id)}` };
        });
      },
    },
  });
  const refresh = throttled(
    () => changed.fire(),
    700,
    (error) => server.report(error),
  );
  let shown = false;
  return [
    view,
    vscode.commands.registerCommand('apidoc.openLocation', server.show.bind(server)),
    server.onChange(({ hasCatalog }) => {
      if (hasCatalog !== shown)
        void vscode.commands.executeCommand('setContext', 'apidoc.hasCatalog', (shown = hasCatalog));
      refresh();
    }),
  ];
}
