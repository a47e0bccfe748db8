import * as vscode from 'vscode';
import { activateIn } from '../activate';
import type { Host } from '../host';
import { registerSiteCommand } from './build-site';
import { send } from './send';
import { forkServer } from './server-process';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const host: Host = {
    hasDisk: true,
    startServer: (listeners) => forkServer(context.asAbsolutePath('dist/server.js'), listeners),
    send,
  };
  const server = activateIn(host, context);
  context.subscriptions.push(...registerSiteCommand(server, context));
  await server.ready();
  await showFirstDocument(context);
}

/** Opens the document that `npm start` names, with its preview. VS Code has no flag for running a command. */
async function showFirstDocument({ workspaceState }: vscode.ExtensionContext): Promise<void> {
  const [file, start] = [process.env.APIDOC_START_FILE, process.env.APIDOC_START_ID];
  // A window that is reloaded has its editors already.
  if (!file || workspaceState.get('start') === start) return;
  await workspaceState.update('start', start);
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false, viewColumn: vscode.ViewColumn.One });
  await vscode.commands.executeCommand('apidoc.showPreview');
}
