import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  type InitializeResult,
  Message,
  type MessageStrategy,
  ResponseError,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { EMMET_KEYS, FIX_ALL, type InitializationOptions } from '../protocol';
import { VERSION } from '../version';
import { handleChanging } from './handlers/rename';
import { handleCodeAction } from './handlers/code-action';
import { handleCompletion, TRIGGER_CHARACTERS } from './handlers/completion';
import { COMMANDS, handleExecuteCommand } from './handlers/execute-command';
import { handleExtensions } from './handlers/extensions';
import { handleNavigation } from './handlers/definition';
import { Session } from './session';
import { Sync } from './sync';
import { handleTyping } from './handlers/hover';
import { pathOf } from './uris';

/** Every request that comes after `shutdown` is sent to this method, which refuses it. */
const AFTER_SHUTDOWN = 'apidoc/afterShutdown';

/** Without streams, the process's flags say how to connect. It gives the exit code for as long as all is well. */
export function serve(input?: NodeJS.ReadableStream, output?: NodeJS.WritableStream): number {
  let isShutDown = false;
  const messageStrategy: MessageStrategy = {
    handleMessage: (message, next) => {
      if (isShutDown && Message.isRequest(message)) return next({ ...message, method: AFTER_SHUTDOWN } as Message);
      if (isShutDown && Message.isNotification(message) && message.method !== 'exit') return;
      isShutDown ||= Message.isRequest(message) && message.method === 'shutdown';
      return next(message);
    },
  };
  const connection =
    input && output ? createConnection(input, output, { messageStrategy }) : createConnection({ messageStrategy });
  connection.onRequest(
    AFTER_SHUTDOWN,
    () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'),
  );
  const session = new Session(connection);
  const sync = new Sync(session);

  connection.onInitialize(
    ({ capabilities, workspaceFolders, rootUri, initializationOptions, clientInfo }): InitializeResult => {
      session.capabilities = capabilities;
      session.options = (initializationOptions as InitializationOptions | null) ?? {};
      session.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).flatMap(
        (uri) => pathOf(uri) ?? [],
      );
      // An editor names itself, and may warn its user of each notification that it does not know.
      session.wantsNotifications = Boolean(session.options.isVsCode || (session.options.notifications ?? !clientInfo));
      const { textDocument } = capabilities;
      return {
        serverInfo: { name: 'apidoc', version: VERSION },
        capabilities: {
          textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
          workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
          completionProvider: {
            triggerCharacters: [...new Set([...TRIGGER_CHARACTERS, ...(session.options.isVsCode ? EMMET_KEYS : '')])],
          },
          hoverProvider: true,
          definitionProvider: true,
          referencesProvider: true,
          documentHighlightProvider: true,
          callHierarchyProvider: true,
          codeLensProvider: { resolveProvider: true },
          documentSymbolProvider: { label: 'apidoc' },
          workspaceSymbolProvider: true,
          foldingRangeProvider: true,
          selectionRangeProvider: true,
          documentLinkProvider: {},
          renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
          codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport
            ? { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] }
            : true,
          executeCommandProvider: session.options.isVsCode ? undefined : { commands: COMMANDS },
          linkedEditingRangeProvider: true,
          inlayHintProvider: true,
          documentFormattingProvider: !textDocument?.formatting?.dynamicRegistration,
          documentRangeFormattingProvider: !textDocument?.rangeFormatting?.dynamicRegistration,
        },
      };
    },
  );
  connection.onInitialized(() => sync.start());
  for (const handle of [
    handleCompletion,
    handleTyping,
    handleNavigation,
    handleChanging,
    handleCodeAction,
    handleExecuteCommand,
    handleExtensions,
  ])
    handle(session);
  connection.listen();
  return 0;
}
