import * as vscode from 'vscode';
import { REOPEN } from '../../server/src/protocol';
import type { Server } from './server';

/** The language status item, and the context keys that show our buttons and commands for our files alone. */
export function registerStatus(server: Server): vscode.Disposable[] {
  const item = vscode.languages.createLanguageStatusItem('apidoc.status', [
    { language: 'xml' },
    { language: 'markdown' },
  ]);
  item.name = 'apidoc';

  const update = (): void => {
    // A list, not a flag: each editor group's title bar asks about its own file.
    const paths = (...kinds: string[]): string[] =>
      server.allStatuses
        .filter(({ kind }) => kinds.includes(kind))
        .flatMap(({ uri }) => [vscode.Uri.parse(uri).path, vscode.Uri.parse(uri).fsPath]);
    void vscode.commands.executeCommand('setContext', 'apidoc.paths', paths('apidoc', 'quiet'));
    void vscode.commands.executeCommand('setContext', 'apidoc.quietPaths', paths('quiet'));

    const status = server.statusOf(vscode.window.activeTextEditor?.document.uri);
    item.text = status?.kind === 'apidoc' ? 'apidoc' : status?.kind === 'quiet' ? 'Not checked' : 'Not apidoc';
    item.detail = status?.reason;
    item.severity = status?.reopenAs ? vscode.LanguageStatusSeverity.Error : vscode.LanguageStatusSeverity.Information;
    if (status?.reopenAs)
      item.command = {
        title: `Reopen as ${status.reopenAs}`,
        command: REOPEN,
        arguments: [status.uri, status.reopenAs],
      };
    else if (status?.kind === 'quiet') item.command = { title: 'Treat as apidoc', command: 'apidoc.treatAsApidoc' };
    else
      item.command = status?.kind === 'apidoc' ? { title: 'Open preview', command: 'apidoc.showPreview' } : undefined;
  };
  update();
  return [item, server.onStatus(update), vscode.window.onDidChangeActiveTextEditor(update)];
}
