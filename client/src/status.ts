import * as vscode from 'vscode';
import { type DocumentStatus, REOPEN } from '../../server/src/shared/protocol';
import { asText } from './as-text';
import type { Server } from './server';

/** The language status item, and the context keys that show our buttons and commands for our files alone. */
export function registerStatus(server: Server): vscode.Disposable[] {
  const item = vscode.languages.createLanguageStatusItem('apidoc.status', [
    { language: 'xml' },
    { language: 'markdown' },
  ]);
  item.name = 'apidoc';

  const keys = new Map<string, string>();
  const setKey = (key: string, value: unknown): void => {
    if ((keys.get(key) ?? 'false') !== JSON.stringify(value))
      void vscode.commands.executeCommand('setContext', key, value);
    keys.set(key, JSON.stringify(value));
  };
  const previewIsOurs = (status: DocumentStatus | undefined): boolean =>
    status !== undefined && status.kind !== 'other' && !status.looksLikeReadme;

  const update = (): void => {
    // A list, not a flag: each editor group's title bar asks about its own file.
    const paths = (accept: (status: DocumentStatus) => boolean): string[] =>
      server.allStatuses
        .filter(accept)
        .flatMap(({ uri }) => [vscode.Uri.parse(uri).path, vscode.Uri.parse(uri).fsPath]);
    setKey(
      'apidoc.paths',
      paths(({ kind }) => kind !== 'other'),
    );
    setKey(
      'apidoc.quietPaths',
      paths(({ kind }) => kind === 'quiet'),
    );
    setKey('apidoc.previewPaths', paths(previewIsOurs));

    const document = vscode.window.activeTextEditor?.document;
    const status = server.statusOf(document?.uri);
    // This key hides the button of Markdown's own preview, which garbles a synopsis.
    if (document) setKey('hasCustomMarkdownPreview', previewIsOurs(status));
    item.text = status?.kind === 'apidoc' ? 'apidoc' : status?.kind === 'quiet' ? 'Not checked' : 'Not apidoc';
    item.detail = status && asText(status.reason);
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
