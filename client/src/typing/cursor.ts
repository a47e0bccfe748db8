import * as vscode from 'vscode';
import type { Server } from '../server';
import { throttled } from '../throttle';
import { LanguageRules } from './language-rules';

const LETTER = /^[\p{L}\p{N}_.-]$/u;
/** A file of ours may start from nothing, and so may a text as short as this. */
const NEARLY_EMPTY = 20;

/**
 * Follows the cursor, to set the rules for Enter and the quotes by what it is in. It also opens the completion list
 * at a letter, which VS Code does not do in Markdown or in a quoted value.
 */
export function registerCursor(server: Server): vscode.Disposable[] {
  const rules = new LanguageRules();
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
    const afterLetter = letterAt?.document === document && letterAt.version === version && !list.isFilledFor(editor);
    const isStarting = afterLetter && server.mayBeOurs(document) && document.offsetAt(selection.active) < NEARLY_EMPTY;
    if (!server.isOurs(document.uri) && !isStarting) return rules.dispose();
    const { surroundings, suggests } = await server.request('apidoc/cursor', {
      uri: document.uri.toString(),
      position: server.rangeOf(selection).end,
      afterLetter,
    });
    if (editor !== vscode.window.activeTextEditor) return;
    if (surroundings) rules.set(document.languageId, surroundings);
    else rules.dispose();
    if (suggests && document.version === version && editor.selection.isEqual(selection) && !list.isFilledFor(editor)) {
      letterAt = undefined;
      await list.open();
    }
  };
  const update = throttled(look, 0, (error) => server.report(error));
  /** The first key may come before the server's answer, so the likeliest rules are set at once. */
  const onDocument = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !server.isOurs(document.uri)) rules.dispose();
    else if (rules.language !== document.languageId)
      rules.set(document.languageId, document.languageId === 'xml' ? 'markup' : 'prose');
    update();
  };

  return [
    rules,
    server.onStatus(onDocument),
    vscode.window.onDidChangeActiveTextEditor(onDocument),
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
