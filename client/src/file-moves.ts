import picomatch from 'picomatch';
import * as vscode from 'vscode';
import {
  type BaseLanguageClient,
  type RenameFilesParams,
  ResponseError,
  WillRenameFilesRequest,
} from 'vscode-languageclient';
import type { MoveOptions, ReopenFirst } from '../../server/src/shared/protocol';
import { reopen } from './reopen';

/** Whether VS Code's Markdown extension will update links after this move. It decides in the same way. */
async function isSeenByMarkdown({ oldUri, newUri }: vscode.FileWillRenameEvent['files'][number]): Promise<boolean> {
  const extension = vscode.extensions.getExtension('vscode.markdown-language-features');
  const settings = vscode.workspace.getConfiguration('markdown.updateLinksOnFileMove', newUri);
  if (!extension || !['prompt', 'always'].includes(settings.get('enabled', 'never'))) return false;
  // It starts with the first Markdown document, which our edit may open. Then nobody could tell if it sees the move.
  await extension.activate();
  if (settings.get<string[]>('include', []).some((glob) => picomatch.isMatch(newUri.path, glob))) return true;
  const { type } = await vscode.workspace.fs.stat(oldUri);
  return type === vscode.FileType.Directory && settings.get('enableForDirectories', true);
}

/**
 * VS Code closes a file as soon as it has edited and saved it. The Markdown extension then goes by the old text for a
 * moment, and would edit the same links again. A document that we have opened stays open for some minutes.
 */
async function keepOpen(edit: vscode.WorkspaceEdit): Promise<void> {
  const uris = edit.entries().map(([uri]) => uri);
  const markdown = uris.filter(({ path }) => !/\.xml$/i.test(path));
  await Promise.allSettled(markdown.map(async (uri) => vscode.workspace.openTextDocument(uri)));
}

/**
 * The server writes `./../` where the Markdown extension must not update a link again. That extension also acts when the
 * move is undone, and we are not asked then. So those links get their `./` beforehand, in a step that the undo leaves.
 * Gives whether any text has changed.
 */
async function hideFromMarkdown(edit: vscode.WorkspaceEdit): Promise<boolean> {
  const prefixes = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) {
    for (const { range } of edits.filter(({ newText }) => newText.startsWith('./..'))) {
      const document = await vscode.workspace.openTextDocument(uri);
      if (document.getText(range).startsWith('..')) prefixes.insert(uri, range.start, './');
    }
  }
  return prefixes.size > 0 && vscode.workspace.applyEdit(prefixes, { isRefactoring: true });
}

/** The edit that makes links follow the files that are about to move. */
export async function willRenameFiles(
  client: BaseLanguageClient,
  event: vscode.FileWillRenameEvent,
): Promise<vscode.WorkspaceEdit | null | undefined> {
  const { files } = client.code2ProtocolConverter.asWillRenameFilesParams(event);
  const seen = await Promise.all(event.files.map((file) => isSeenByMarkdown(file).catch(() => false)));
  const seenByMarkdown = files.filter((_, index) => seen[index]).map(({ oldUri }) => oldUri);
  const ask = async (canReopen: boolean): Promise<vscode.WorkspaceEdit | undefined> => {
    const params: RenameFilesParams & MoveOptions = { files, seenByMarkdown, canReopen };
    const edit = await client.sendRequest(WillRenameFilesRequest.type, params, event.token);
    return client.protocol2CodeConverter.asWorkspaceEdit(edit, event.token);
  };
  const edit = await ask(true).catch(async (error: unknown) => {
    const atRisk = error instanceof ResponseError ? (error.data as ReopenFirst | undefined)?.reopen : undefined;
    if (!atRisk) throw error;
    // The server leaves out a file that could not be reopened, and says so.
    await Promise.allSettled(atRisk.map(({ uri, encoding }) => reopen(vscode.Uri.parse(uri), encoding)));
    return ask(false);
  });
  if (!edit || seenByMarkdown.length === 0) return edit;
  await keepOpen(edit);
  return (await hideFromMarkdown(edit)) ? ask(false) : edit;
}
