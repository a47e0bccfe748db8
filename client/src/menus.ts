import * as vscode from 'vscode';
import type { Server } from './server';

/**
 * VS Code shows Rename, Go to Definition and the like in the context menu of every file that a provider is registered
 * for. So while another tool's XML or Markdown is active, ours serve the open apidoc documents alone. At other times
 * they serve every file, so that they answer for one that is closed or has only just been opened.
 */
export function registerMenuScope(server: Server): vscode.Disposable[] {
  const update = (): void => {
    const isOthers = server.statusOf(vscode.window.activeTextEditor?.document.uri)?.kind === 'other';
    const ours = server.allStatuses.filter(({ kind }) => kind !== 'other').map(({ uri }) => uri);
    server.limitMenus(isOthers ? ours : undefined);
  };
  return [server.onStatus(update), vscode.window.onDidChangeActiveTextEditor(update)];
}
