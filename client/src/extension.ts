import * as vscode from 'vscode';
import { SHOW_USERS } from '../../server/src/protocol';
import { registerCatalogView } from './catalog-view';
import { registerDocumentCommands } from './commands/documents';
import { registerSiteCommand } from './commands/site';
import { registerTransferCommands } from './commands/transfer';
import { registerEncodingGuard } from './encoding';
import { registerMenuScope } from './menus';
import { registerMap } from './panels/map';
import { registerPreview } from './panels/preview';
import { Server } from './server';
import { registerStatus } from './status';
import { registerCursor } from './typing/cursor';
import { registerFollowUps } from './typing/follow-ups';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  const features = [
    registerStatus,
    registerEncodingGuard,
    registerMenuScope,
    registerCursor,
    registerFollowUps,
    registerCatalogView,
    registerPreview,
    registerMap,
    registerDocumentCommands,
    registerTransferCommands,
    registerSiteCommand,
  ];
  context.subscriptions.push(
    ...features.flatMap((register) => register(started, context)),
    vscode.commands.registerCommand(SHOW_USERS, started.showLocations.bind(started)),
    vscode.commands.registerCommand('apidoc.restartServer', () => started.restart()),
  );
  await started.start();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
