import * as vscode from 'vscode';
import { REOPEN } from '../../server/src/protocol';
import { asText } from './as-text';
import type { Server } from './server';

/** Where VS Code's name is not the WHATWG one without its punctuation. */
const NAMES = new Map([
  ['macintosh', 'macroman'],
  ['ibm866', 'cp866'],
  ['big5', 'cp950'],
]);

/** Opens a file in an encoding, or decodes it anew if it is open. */
export async function reopen(uri: vscode.Uri, encoding: string): Promise<void> {
  if (
    vscode.workspace.textDocuments.some((document) => document.isDirty && document.uri.toString() === uri.toString())
  ) {
    throw new Error(
      `${vscode.workspace.asRelativePath(uri)} has unsaved changes, and was read in the wrong encoding. Undo them, and reopen it as ${encoding}.`,
    );
  }
  await vscode.workspace.openTextDocument(uri, { encoding: NAMES.get(encoding) ?? encoding.replace(/[-_]/g, '') });
}

/** A file that was decoded wrongly would lose its letters on being saved. It is read-only until it has been reopened. */
export function registerEncodingGuard(server: Server): vscode.Disposable[] {
  const locked = new Set<string>();

  const guard = async (): Promise<void> => {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const status = server.statusOf(uri);
    if (!uri || !status || locked.has(status.uri) === (status.reopenAs !== undefined)) return;
    if (locked.delete(status.uri))
      return vscode.commands.executeCommand('workbench.action.files.resetActiveEditorReadonlyInSession');
    locked.add(status.uri);
    await vscode.commands.executeCommand('workbench.action.files.setActiveEditorReadonlyInSession');
    const action = `Reopen as ${status.reopenAs}`;
    const message = `${vscode.workspace.asRelativePath(uri)} is not UTF-8. It is read-only until you reopen it, as saving would destroy its letters.`;
    if (await vscode.window.showWarningMessage(asText(message), action))
      await vscode.commands.executeCommand(REOPEN, status.uri, status.reopenAs);
  };

  return [
    vscode.commands.registerCommand(REOPEN, async (uri?: string, encoding?: string) => {
      const target = uri === undefined ? vscode.window.activeTextEditor?.document.uri : vscode.Uri.parse(uri);
      const name = encoding ?? server.statusOf(target)?.reopenAs;
      if (target && name) await reopen(target, name);
    }),
    server.onStatus(guard),
    vscode.window.onDidChangeActiveTextEditor(guard),
  ];
}
