import { CodeActionKind, type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver';
import { EMMET_KEYS, FIX_ALL } from '../shared/protocol';
import { TRIGGER_CHARACTERS } from './handlers/completion';
import { COMMANDS } from './handlers/execute-command';
import type { Session } from './session';

/** What we offer this client. */
export function capabilitiesFor({ capabilities: { textDocument }, options }: Session): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      // A link may name any file or folder.
      fileOperations: { willRename: { filters: [{ pattern: { glob: '**/*' } }] } },
    },
    completionProvider: {
      triggerCharacters: [...new Set([...TRIGGER_CHARACTERS, ...(options.isVsCode ? EMMET_KEYS : '')])],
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
    executeCommandProvider: options.isVsCode ? undefined : { commands: COMMANDS },
    linkedEditingRangeProvider: true,
    inlayHintProvider: true,
    documentFormattingProvider: !textDocument?.formatting?.dynamicRegistration,
    documentRangeFormattingProvider: !textDocument?.rangeFormatting?.dynamicRegistration,
  };
}
