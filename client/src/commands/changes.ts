import * as vscode from 'vscode';
import type { Acceptance } from '../../../server/src/catalog/config';
import { acceptanceEdits } from '../../../server/src/changes/accepting';
import { ACCEPT_BREAK } from '../../../server/src/protocol';
import { escapeMarkdown } from '../../../server/src/syntax/prose/escape';
import { asText } from '../as-text';
import type { Server } from '../server';
import { throttled } from '../throttle';

const REPORT = vscode.Uri.from({ scheme: 'apidoc-changes', path: '/API changes.md' });

/** It works from the configuration's text in the editor, and saves that, as only the saved one counts. */
async function accept(configUri: string, entry: Acceptance): Promise<void> {
  const uri = vscode.Uri.parse(configUri);
  if (!(await vscode.workspace.fs.stat(uri).then(Boolean, () => false)))
    await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode('{}\n'));
  const config = await vscode.workspace.openTextDocument(uri);
  if (config.isDirty) throw new Error('Save .apidocrc.json first.');
  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of acceptanceEdits(config.getText(), entry))
    edit.replace(uri, new vscode.Range(config.positionAt(start), config.positionAt(end)), text);
  await vscode.workspace.applyEdit(edit);
  await config.save();
  const reason = config.positionAt(config.getText().lastIndexOf('"reason": ""') + '"reason": "'.length);
  void vscode.window
    .showInformationMessage('The break is accepted in .apidocrc.json.', 'Give a reason')
    .then(
      (choice) => choice && vscode.window.showTextDocument(config, { selection: new vscode.Range(reason, reason) }),
    );
}

/** The report of all changes, which follows the catalog for as long as it is open, and the fix that accepts one. */
export function registerChanges(server: Server): vscode.Disposable[] {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let uri: string | undefined;
  const update = throttled(
    () => changed.fire(REPORT),
    1000,
    (error) => server.report(error),
  );
  return [
    vscode.commands.registerCommand(ACCEPT_BREAK, accept),
    vscode.commands.registerCommand('apidoc.showChanges', async () => {
      uri = vscode.window.activeTextEditor?.document.uri.toString();
      const result = await server.request('apidoc/changes', { uri });
      if ('refusal' in result) return void vscode.window.showWarningMessage(asText(result.refusal));
      changed.fire(REPORT);
      await vscode.commands
        .executeCommand('markdown.showPreviewToSide', REPORT)
        .then(undefined, () => vscode.window.showTextDocument(REPORT));
    }),
    vscode.workspace.registerTextDocumentContentProvider(REPORT.scheme, {
      onDidChange: changed.event,
      async provideTextDocumentContent() {
        const result = await server.request('apidoc/changes', { uri });
        return 'refusal' in result ? escapeMarkdown(result.refusal) : result.markdown;
      },
    }),
    server.onChange(update),
  ];
}
