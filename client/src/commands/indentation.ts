import type * as vscode from 'vscode';

/**
 * Makes Enter and Tab indent by two spaces, like all text that we write. VS Code guesses a document's indentation only
 * when it opens it, and a new one is still empty then.
 */
export function indentByTwo(editor: vscode.TextEditor): void {
  editor.options = { insertSpaces: true, tabSize: 2, indentSize: 2 };
}
