import picomatch from 'picomatch';
import * as vscode from 'vscode';
import {
  type BaseLanguageClient,
  type RenameFilesParams,
  ResponseError,
  WillRenameFilesRequest,
  type WorkspaceEdit,
} from 'vscode-languageclient';
import type { MoveOptions, ReopenFirst } from '../../server/src/shared/protocol';
import { asText } from './as-text';
import { isUnsavedConfig } from './config-file';
import type { Connection } from './connection';
import { filesEditedBy } from './files';
import { reopen } from './reopen';
import type { Server } from './server';

/** How long a move waits for a server to start, in milliseconds. */
const MAX_WAIT = 15_000;

/** Whether VS Code's Markdown extension will update links after this move. This copies its logic. */
async function isSeenByMarkdown({ oldUri, newUri }: vscode.FileWillRenameEvent['files'][number]): Promise<boolean> {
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
async function keepOpen(edit: WorkspaceEdit): Promise<void> {
  const markdown = filesEditedBy(edit).filter(({ path }) => !/\.xml$/i.test(path));
  await Promise.allSettled(markdown.map(async (uri) => vscode.workspace.openTextDocument(uri)));
}

/**
 * The server writes `./../` for a link that the Markdown extension must not update again. That extension also runs when
 * the move is undone, and we do not. So this adds the `./` first, in an edit that the undo keeps. Returns true if any
 * text changed.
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

function withoutUnsavedConfigs(edit: vscode.WorkspaceEdit): vscode.WorkspaceEdit {
  const rest = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) {
    if (!isUnsavedConfig(uri)) rest.set(uri, edits);
    else
      void vscode.window.showWarningMessage(
        asText(
          `${vscode.workspace.asRelativePath(uri)} has unsaved changes, so the paths of its sources were not updated. Correct them by hand.`,
        ),
      );
  }
  return rest;
}

/** The edit that makes links follow the files that are about to move. */
async function editForMoves(
  client: BaseLanguageClient,
  event: vscode.FileWillRenameEvent,
): Promise<vscode.WorkspaceEdit | undefined> {
  const { files } = client.code2ProtocolConverter.asWillRenameFilesParams(event);
  const seen = await Promise.all(event.files.map((file) => isSeenByMarkdown(file).catch(() => false)));
  const seenByMarkdown = files.filter((_, index) => seen[index]).map(({ oldUri }) => oldUri);
  const ask = async (canReopen: boolean): Promise<vscode.WorkspaceEdit | undefined> => {
    const params: RenameFilesParams & MoveOptions = { files, seenByMarkdown, canReopen };
    const edit = await client.sendRequest(WillRenameFilesRequest.type, params, event.token);
    if (edit && seenByMarkdown.length > 0) await keepOpen(edit);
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
  return (await hideFromMarkdown(edit)) ? ask(false) : edit;
}

/** Waits for a server that is starting, but must not hold up every move if none can start. */
async function connectionOf(server: Server): Promise<Connection> {
  const connection = await Promise.race([
    server.ready(),
    new Promise<void>((resolve) => setTimeout(resolve, MAX_WAIT)),
  ]);
  if (!connection) throw new Error('The apidoc language server is not running.');
  return connection;
}

/** The language client would listen only while a server runs. A move between two runs would then break links unseen. */
export function registerFileMoves(server: Server): vscode.Disposable[] {
  const editOrWarning = async (event: vscode.FileWillRenameEvent): Promise<vscode.WorkspaceEdit | undefined> => {
    try {
      const connection = await connectionOf(server);
      const edit = await editForMoves(connection, event).catch(async (error: unknown) => {
        if (!connection.hasEnded) throw error;
        // The server died before it answered, so the next one is asked.
        return editForMoves(await connectionOf(server), event);
      });
      return edit && withoutUnsavedConfigs(edit);
    } catch (error) {
      if (!event.token.isCancellationRequested)
        void vscode.window.showWarningMessage(
          asText(`Links in apidoc files were not updated. ${(error as Error).message}`),
        );
      return undefined;
    }
  };
  return [vscode.workspace.onWillRenameFiles((event) => event.waitUntil(editOrWarning(event)))];
}
