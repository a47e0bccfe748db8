import * as vscode from 'vscode';
import { SHOW_USERS } from '../../../server/src/protocol';
import { registerCatalogView } from '../catalog-view';
import { registerRowCommands } from '../commands/catalog-rows';
import { registerDocumentCommands } from '../commands/documents';
import { registerImport } from '../commands/import';
import { registerSiteCommand } from './build-site';
import { registerTransferCommands } from '../commands/transfer';
import { registerEncodingGuard } from '../encoding';
import { registerMenuScope } from '../menus';
import { registerMap } from '../panels/map';
import { registerPreview } from '../panels/preview';
import { Server } from '../server';
import { registerStatus } from '../status';
import { registerCursor } from '../typing/cursor';
import { registerFollowUps } from '../typing/follow-ups';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  const features = [
    registerCursor,
    registerMenuScope,
    registerStatus,
    registerEncodingGuard,
    registerFollowUps,
    registerCatalogView,
    registerPreview,
    registerMap,
    registerDocumentCommands,
    registerRowCommands,
    registerImport,
    registerTransferCommands,
    registerSiteCommand,
  ];
  context.subscriptions.push(
    ...features.flatMap((register) => register(started, context)),
    vscode.commands.registerCommand(SHOW_USERS, started.showLocations.bind(started)),
    vscode.commands.registerCommand('apidoc.restartServer', () => started.restart()),
  );
  await started.start();
  await showFirstDocument(context);
}

/** `npm start` names a document, to open with its preview. VS Code has no flag for running a command. */
async function showFirstDocument({ workspaceState }: vscode.ExtensionContext): Promise<void> {
  const [file, start] = [process.env.APIDOC_START_FILE, process.env.APIDOC_START_ID];
  // A window that is reloaded has its editors already.
  if (!file || workspaceState.get('start') === start) return;
  await workspaceState.update('start', start);
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false, viewColumn: vscode.ViewColumn.One });
  await vscode.commands.executeCommand('apidoc.showPreview');
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
