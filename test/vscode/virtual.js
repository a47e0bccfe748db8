/** The suite for a workspace whose files only the editor can read. */
import { assert } from 'chai';
import * as vscode from 'vscode';
import { execute, failureOf, run as runAll, test, uriOf } from './harness.js';
import './suite.js';

test('Build Site says why it cannot', async () => {
  assert.match(await failureOf(execute('apidoc.buildSite')), /built from files on a disk/);
});

export async function run() {
  // A browser saves by itself, and each test leaves its edits unsaved.
  await vscode.workspace.getConfiguration('files').update('autoSave', 'off', vscode.ConfigurationTarget.Global);
  // Without a search provider VS Code cannot find the configuration, so it takes a document to start the extension.
  if (uriOf('').scheme === 'memory') await vscode.workspace.openTextDocument(uriOf('portal.md'));
  await runAll();
}
