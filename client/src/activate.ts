import * as vscode from 'vscode';
import { SHOW_USERS } from '../../server/src/protocol';
import { registerCatalogView } from './catalog-view';
import { registerRowCommands } from './commands/catalog-rows';
import { registerAcceptBreak } from './commands/accept-break';
import { registerDocumentCommands } from './commands/documents';
import { registerImport } from './commands/import';
import { registerTransferCommands } from './commands/transfer';
import { registerEncodingGuard } from './encoding';
import type { Host } from './host';
import { registerMenuScope } from './menus';
import { registerChanges } from './panels/changes';
import { registerMap } from './panels/map';
import { registerPreview } from './panels/preview';
import { Server } from './server';
import { registerStatus } from './status';
import { registerCursor } from './typing/cursor';
import { registerFollowUps } from './typing/follow-ups';

let server: Server | undefined;

/** All that the extension does in every host. The caller starts the server. */
export function activateIn(host: Host, context: vscode.ExtensionContext): Server {
  const started = (server = new Server(host, context));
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
    registerChanges,
    registerAcceptBreak,
    registerImport,
    registerTransferCommands,
  ];
  context.subscriptions.push(
    ...features.flatMap((register) => register(started, context)),
    vscode.commands.registerCommand(SHOW_USERS, started.showLocations.bind(started)),
    vscode.commands.registerCommand('apidoc.restartServer', () => started.restart()),
  );
  return started;
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
