// VS Code's Markdown extension can update links after a move too. This file keeps it from spoiling our edits.
import picomatch from 'picomatch';
import * as vscode from 'vscode';
import type { WorkspaceEdit } from 'vscode-languageclient';
import { filesEditedBy, nameOf } from './files';
import { changesOf, rangeOf } from './typing/changes';

function settingsOf(uri: vscode.Uri): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('markdown.updateLinksOnFileMove', uri);
}

function updatesLinks(uri: vscode.Uri): boolean {
  return ['prompt', 'always'].includes(settingsOf(uri).get('enabled', 'never'));
}

/** Whether VS Code's Markdown extension will update links after this move. This copies its logic. */
export async function isSeenByMarkdown({
  oldUri,
  newUri,
}: vscode.FileWillRenameEvent['files'][number]): Promise<boolean> {
  const extension = vscode.extensions.getExtension('vscode.markdown-language-features');
  const settings = settingsOf(newUri);
  if (!extension || !updatesLinks(newUri)) return false;
  // Our edit may activate it by opening a Markdown file. Activate it now, so that it is sure to see the move.
  await extension.activate();
  if (settings.get<string[]>('include', []).some((glob) => picomatch.isMatch(newUri.path, glob))) return true;
  const { type } = await vscode.workspace.fs.stat(oldUri);
  return type === vscode.FileType.Directory && settings.get('enableForDirectories', true);
}

/**
 * Keeps the files that a move edits open for some minutes. Otherwise VS Code closes each once it is saved. The Markdown
 * extension then briefly sees the old text, and edits the same links again. And an undo must read the files first, which
 * gives that extension time to get in between.
 */
export async function keepOpen(edit: WorkspaceEdit): Promise<void> {
  await Promise.allSettled(filesEditedBy(edit).map(async (uri) => vscode.workspace.openTextDocument(uri)));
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

/**
 * VS Code never closes a document that it has carried through a move. After the next move or an undo, the Markdown
 * extension would edit that leftover, and Save All would bring the old file back. Asking for a document's symbols makes
 * VS Code close it, as soon as it is saved and no editor shows it.
 */
function closeWhenUnused(moved: vscode.Uri): void {
  for (const { uri, languageId } of vscode.workspace.textDocuments)
    if (languageId === 'markdown' && `${uri.toString()}/`.startsWith(`${moved.toString()}/`))
      vscode.commands.executeCommand('vscode.executeDocumentSymbolProvider', uri).then(undefined, () => undefined);
}

/**
 * Whether this change repeats what an undo has done: it writes a path with one of the `names` where that path already
 * stands. Its range is that of the link before the undo, so it cuts or doubles some letters.
 */
function repeatsUndo(event: vscode.TextDocumentChangeEvent, undone: string, names: readonly string[]): boolean {
  const { text, rangeOffset, rangeLength } = changesOf(event).at(-1)!;
  const mayBeTyped = rangeLength === 0 || text.length === 1;
  if (event.reason !== undefined || mayBeTyped) return false;
  return undone.startsWith(text, rangeOffset) && names.some((name) => text.includes(name));
}

/**
 * The Markdown extension runs when a move is undone too. On a slow machine it may read a file before the undo reaches
 * it, and edit the file afterward. This takes that edit back, and closes the leftovers of a move.
 */
export function registerMarkdownRepairs(): vscode.Disposable[] {
  /** The names of the files that moved last, as a link may write them. */
  let names: string[] = [];
  /** For each document that has changed since then: its text, if its only change was an undo. */
  let undoneTexts = new WeakMap<vscode.TextDocument, string | undefined>();
  return [
    vscode.workspace.onDidRenameFiles(({ files }) => {
      const moved = files.map(({ newUri }) => newUri).filter(updatesLinks);
      names = moved.map(nameOf).flatMap((name) => [name, encodeURI(name)]);
      undoneTexts = new WeakMap();
      moved.forEach(closeWhenUnused);
    }),
    vscode.workspace.onDidChangeTextDocument(async (event) => {
      const { document, contentChanges, reason } = event;
      if (names.length === 0 || contentChanges.length === 0 || document.languageId !== 'markdown') return;
      const undone = undoneTexts.get(document);
      const isFirstUndo = reason === vscode.TextDocumentChangeReason.Undo && !undoneTexts.has(document);
      undoneTexts.set(document, isFirstUndo ? document.getText() : undefined);
      if (undone === undefined || !repeatsUndo(event, undone, names)) return;
      const repair = new vscode.WorkspaceEdit();
      repair.replace(document.uri, rangeOf(document, 0, document.getText().length), undone);
      await vscode.workspace.applyEdit(repair);
    }),
  ];
}
