import * as vscode from 'vscode';
import type { Server } from './server';

/**
 * VS Code shows Rename, Go to Definition and so on in the menu of every file that a provider is registered for. So
 * while another tool's file is active, we register for the open apidoc documents only. Otherwise we register for all
 * files, so that closed and newly opened ones get answers too.
 */
export function registerMenuScope(server: Server): vscode.Disposable[] {
  const update = (): void => {
    const isOthers = server.statusOf(vscode.window.activeTextEditor?.document.uri)?.kind === 'other';
    const ours = server.allStatuses.filter(({ kind }) => kind !== 'other').map(({ uri }) => uri);
    server.limitMenus(isOthers ? ours : undefined);
  };
  return [server.onStatus(update), vscode.window.onDidChangeActiveTextEditor(update)];
}
