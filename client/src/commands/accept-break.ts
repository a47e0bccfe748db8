import * as vscode from 'vscode';
import type { Acceptance } from '../../../server/src/shared/accepting';
import { acceptanceEdits } from '../../../server/src/shared/accepting';
import { ACCEPT_BREAK } from '../../../server/src/shared/protocol';
import { editConfig } from '../config-file';

async function accept(configUri: string, entry: Acceptance): Promise<void> {
  const config = await editConfig(vscode.Uri.parse(configUri), (text) => acceptanceEdits(text, entry));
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
