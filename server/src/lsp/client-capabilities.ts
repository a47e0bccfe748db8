import { type ClientCapabilities, type MarkupContent, MarkupKind } from 'vscode-languageserver';
import { plainTextOf } from '../syntax/prose/escape';

/** Markdown for a client that has named it among its formats, and plain text for any other. */
export function markupFor(formats: readonly MarkupKind[] | undefined, markdown: string): MarkupContent {
  return formats?.includes(MarkupKind.Markdown)
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: plainTextOf(markdown) };
}

export function canCreateFiles({ workspace }: ClientCapabilities): boolean {
  const edits = workspace?.workspaceEdit;
  return Boolean(edits?.documentChanges && edits.resourceOperations?.includes('create'));
}

/** True if the client accepts code actions only as commands. Running the command makes the server send the edit. */
export function takesActionsAsCommands({ workspace, textDocument }: ClientCapabilities): boolean {
  return !textDocument?.codeAction?.codeActionLiteralSupport && Boolean(workspace?.applyEdit);
}
