import * as vscode from 'vscode';
import type { Server } from '../server';
import { throttled } from '../throttle';

const LETTER = /^[\p{L}\p{N}_.-]$/u;
/** A file of ours may start from nothing, and so may a text as short as this. */
const NEARLY_EMPTY = 20;

/** Opens the completion list at a letter, which VS Code does not do in Markdown or in a quoted value. */
export function registerCursor(server: Server): vscode.Disposable[] {
  /** The version that the last letter made, if the list is not known to be open for its word. */
  let letterAt: { document: vscode.TextDocument; version: number } | undefined;
  const { list } = server;

  const look = async (): Promise<void> => {
    // The language client hears of a change after us, and must pass it on before we ask.
    await new Promise((resolve) => setTimeout(resolve));
    const editor = vscode.window.activeTextEditor;
    if (!editor) return;
    const { document, selection } = editor;
    const { version } = document;
    if (letterAt?.document !== document || letterAt.version !== version || list.isFilledFor(editor)) return;
    const isStarting = server.mayBeOurs(document) && document.offsetAt(selection.active) < NEARLY_EMPTY;
    if (!server.isOurs(document.uri) && !isStarting) return;
    const { suggests } = await server.request('apidoc/cursor', {
      uri: document.uri.toString(),
      position: server.rangeOf(selection).end,
      afterLetter: true,
    });
    const isUnchanged =
      editor === vscode.window.activeTextEditor && document.version === version && editor.selection.isEqual(selection);
    if (suggests && isUnchanged && !list.isFilledFor(editor)) {
      letterAt = undefined;
      await list.open();
    }
  };
  const update = throttled(look, 0, (error) => server.report(error));

  return [
    server.onStatus(update),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor !== vscode.window.activeTextEditor) return;
      if (!list.isFilledFor(textEditor)) list.forget();
      update();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      if (contentChanges.length === 0 || document !== vscode.window.activeTextEditor?.document) return;
      const isLetter = reason === undefined && contentChanges.every(({ text }) => LETTER.test(text));
      letterAt = isLetter ? { document, version: document.version } : undefined;
      list.typed(document, contentChanges);
      update();
    }),
  ];
}
