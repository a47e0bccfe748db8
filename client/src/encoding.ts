import * as vscode from 'vscode';
import { REOPEN } from '../../server/src/shared/protocol';
import { asText } from './as-text';
import { reopen } from './reopen';
import type { Server } from './server';

/** Makes a wrongly decoded file read-only until it is reopened, as saving would destroy its letters. */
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
