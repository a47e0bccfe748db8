// VS Code's Markdown extension can update links after a move too. This file keeps it from spoiling our edits.
import picomatch from 'picomatch';
import * as vscode from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient';
import { filesEditedBy } from './files';

/** Whether VS Code's Markdown extension will update links after this move. This copies its logic. */
export async function isSeenByMarkdown({
  oldUri,
  newUri,
}: vscode.FileWillRenameEvent['files'][number]): Promise<boolean> {
  const extension = vscode.extensions.getExtension('vscode.markdown-language-features');
  const settings = vscode.workspace.getConfiguration('markdown.updateLinksOnFileMove', newUri);
  if (!extension || !['prompt', 'always'].includes(settings.get('enabled', 'never'))) return false;
  // Our edit may activate it by opening a Markdown file. Activate it now, so that it is sure to see the move.
  await extension.activate();
  if (settings.get<string[]>('include', []).some((glob) => picomatch.isMatch(newUri.path, glob))) return true;
  const { type } = await vscode.workspace.fs.stat(oldUri);
  return type === vscode.FileType.Directory && settings.get('enableForDirectories', true);
}

/**
 * Keeps the Markdown files that a move changes open for some minutes. Otherwise VS Code closes each once it is saved, and the
 * Markdown extension briefly sees the old text. It then edits the same links again, or misses them after an undo.
 */
export async function keepOpen(edit: WorkspaceEdit): Promise<void> {
  const markdown = filesEditedBy(edit).filter(({ path }) => !/\.xml$/i.test(path));
  await Promise.allSettled(markdown.map(async (uri) => vscode.workspace.openTextDocument(uri)));
}

/**
 * The server writes `./../` for a link that the Markdown extension must not update again. That extension also runs when
 * the move is undone, and we do not. So this adds the `./` first, in an edit that the undo keeps. Returns true if any
 * text changed.
 */
export async function hideFromMarkdown(edit: vscode.WorkspaceEdit): Promise<boolean> {
  const prefixes = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) {
    for (const { range } of edits.filter(({ newText }) => newText.startsWith('./..'))) {
      const document = await vscode.workspace.openTextDocument(uri);
      if (document.getText(range).startsWith('..')) prefixes.insert(uri, range.start, './');
    }
  }
  return prefixes.size > 0 && vscode.workspace.applyEdit(prefixes, { isRefactoring: true });
}
