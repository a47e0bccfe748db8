import * as vscode from 'vscode';
import { asText } from '../as-text';
import type { CatalogItem } from '../catalog-view';
import type { Server } from '../server';

/** The Catalog view's context menu. On a "uses" or "used by" row, it acts on the system or API named. */
export function registerRowCommands(server: Server): vscode.Disposable[] {
  const goToDefinition = async ({ catalog, name }: CatalogItem): Promise<void> => {
    const location = await server.request('apidoc/locate', { catalog, reference: name });
    if (!location) throw new Error(asText(`"${name}" is not defined in this catalog.`));
    await server.show(location);
  };
  const commands: Record<string, (row: CatalogItem) => Thenable<unknown>> = {
    'apidoc.catalog.preview': async (row) => {
      await goToDefinition(row);
      await vscode.commands.executeCommand('apidoc.showPreview');
    },
    'apidoc.catalog.showInMap': ({ catalog, name }) =>
      vscode.commands.executeCommand('apidoc.showMap', { catalog, focus: name }),
    'apidoc.catalog.copyReference': ({ name }) => vscode.env.clipboard.writeText(name),
    'apidoc.catalog.rename': async (row) => {
      await goToDefinition(row);
      await vscode.commands.executeCommand('editor.action.rename');
    },
  };
  return Object.entries(commands).map(([id, run]) =>
    vscode.commands.registerCommand(id, (row?: CatalogItem) => row && run(row)),
  );
}
