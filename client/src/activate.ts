import * as vscode from 'vscode';
import { SHOW_USERS } from '../../server/src/shared/protocol';
import { registerCatalogView } from './catalog-view';
import { registerAcceptBreak } from './commands/accept-break';
import { registerRowCommands } from './commands/catalog-rows';
import { registerDocumentCommands } from './commands/documents';
import { registerExplain } from './commands/explain';
import { registerImport } from './commands/import';
import { registerTransferCommands } from './commands/transfer';
import { registerUpdate } from './commands/update';
import { registerDroppedFiles } from './dropped-files';
import { registerEncodingGuard } from './encoding';
import { registerFileMoves } from './file-moves';
import type { Host } from './host';
import { registerMenuScope } from './menus';
import { registerChanges } from './panels/changes';
import { registerMap } from './panels/map';
import { registerPreview } from './panels/preview';
import { Server } from './server';
import { registerStatus } from './status';
import { registerCursor } from './typing/cursor';
import { registerFollowUps } from './typing/follow-ups';
import { registerLanguageRules } from './typing/language-rules';

/** Activates the features that Node and the browser share. */
export function activateIn(host: Host, context: vscode.ExtensionContext): Server {
  const server = new Server(host, context);
  const features = [
    registerLanguageRules,
    registerCursor,
    registerMenuScope,
    registerStatus,
    registerEncodingGuard,
    registerFollowUps,
    registerDroppedFiles,
    registerFileMoves,
    registerCatalogView,
    registerPreview,
    registerMap,
    registerDocumentCommands,
    registerRowCommands,
    registerChanges,
    registerAcceptBreak,
    registerImport,
    registerUpdate,
    registerExplain,
    registerTransferCommands,
  ];
  context.subscriptions.push(
    ...features.flatMap((register) => register(server, context)),
    vscode.commands.registerCommand(SHOW_USERS, server.showLocations.bind(server)),
    vscode.commands.registerCommand('apidoc.restartServer', () => server.restart()),
  );
  return server;
}
