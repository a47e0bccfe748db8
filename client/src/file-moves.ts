import * as vscode from 'vscode';
import {
  type BaseLanguageClient,
  type RenameFilesParams,
  ResponseError,
  WillRenameFilesRequest,
} from 'vscode-languageclient';
import type { MoveOptions, ReopenFirst } from '../../server/src/shared/protocol';
import { asText } from './as-text';
import { isUnsavedConfig } from './config-file';
import type { Connection } from './connection';
import { hideFromMarkdown, isSeenByMarkdown, keepOpen, registerMarkdownRepairs } from './markdown-moves';
import { reopen } from './reopen';
import type { Server } from './server';

/** How long a move waits for a server to start, in milliseconds. */
const MAX_WAIT = 15_000;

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
  return [
    vscode.workspace.onWillRenameFiles((event) => event.waitUntil(editOrWarning(event))),
    ...registerMarkdownRepairs(),
  ];
}
