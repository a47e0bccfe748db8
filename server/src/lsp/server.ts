import {
  CodeActionKind,
  createConnection,
  type InitializeResult,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { FIX_ALL, type InitializationOptions } from '../protocol';
import { VERSION } from '../version';
import { handleChanging } from './changing';
import { handleCompletion, TRIGGER_CHARACTERS } from './completion';
import { handleExtensions } from './extensions';
import { handleNavigation } from './navigation';
import { Session } from './session';
import { Sync } from './sync';
import { handleTyping } from './typing';
import { pathOf } from './uris';

/** Without streams, the process's flags say how to connect. It gives the exit code for as long as all is well. */
export function serve(input?: NodeJS.ReadableStream, output?: NodeJS.WritableStream): number {
  const connection = input && output ? createConnection(input, output) : createConnection();
  const session = new Session(connection);
  const sync = new Sync(session);

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }): InitializeResult => {
    session.capabilities = capabilities;
    session.options = (initializationOptions as InitializationOptions | null) ?? {};
    session.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).flatMap(
      (uri) => pathOf(uri) ?? [],
    );
    const formatsEverywhere = !sync.registrations.formatsByDocument;
    return {
      serverInfo: { name: 'apidoc', version: VERSION },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
        completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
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
        renameProvider: { prepareProvider: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
        linkedEditingRangeProvider: true,
        inlayHintProvider: true,
        documentFormattingProvider: formatsEverywhere,
        documentRangeFormattingProvider: formatsEverywhere,
      },
    };
  });
  connection.onInitialized(() => sync.start());
  for (const handle of [handleCompletion, handleTyping, handleNavigation, handleChanging, handleExtensions])
    handle(session);
  connection.listen();
  return 0;
}
