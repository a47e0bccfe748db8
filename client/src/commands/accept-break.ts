import { parse, type ParseError } from 'jsonc-parser';
import * as vscode from 'vscode';
import type { Acceptance } from '../../../server/src/shared/accepting';
import { acceptanceEdits } from '../../../server/src/shared/accepting';
import { ACCEPT_BREAK } from '../../../server/src/shared/protocol';

/** Adds the entry to the configuration in the editor, and saves it, as the server reads only the saved file. */
async function accept(configUri: string, entry: Acceptance): Promise<void> {
  const uri = vscode.Uri.parse(configUri);
  if (!(await vscode.workspace.fs.stat(uri).then(Boolean, () => false)))
    await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode('{}\n'));
  const config = await vscode.workspace.openTextDocument(uri);
  if (config.isDirty) throw new Error('Save .apidocrc.json first.');
  const errors: ParseError[] = [];
  parse(config.getText(), errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) throw new Error('.apidocrc.json is not valid JSON. Mend that first.');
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

export function registerAcceptBreak(): vscode.Disposable[] {
  return [vscode.commands.registerCommand(ACCEPT_BREAK, accept)];
}
