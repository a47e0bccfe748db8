const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const vscode = require('vscode');

const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;
const tests = [];

const fileOf = (name) => path.join(folder, name);
const uriOf = (name) => vscode.Uri.file(fileOf(name));
const execute = (command, ...args) => vscode.commands.executeCommand(command, ...args);

/** Waits until `actual` gives what is expected. */
async function becomes(actual, expected) {
  for (const deadline = Date.now() + 20_000; ; await pause(50)) {
    try {
      return assert.deepEqual(await actual(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Every apidoc problem in the workspace, as its file and its code. */
function problems() {
  const all = vscode.languages
    .getDiagnostics()
    .flatMap(([uri, diagnostics]) =>
      diagnostics
        .filter(({ source }) => source === 'apidoc')
        .map(({ code }) => `${vscode.workspace.asRelativePath(uri)} ${code}`),
    );
  return all.sort();
}

/** Shows a file with the cursor at the `|` of a piece of its text. */
async function show(name, marked = '|') {
  const editor = await vscode.window.showTextDocument(uriOf(name), { viewColumn: vscode.ViewColumn.One });
  const start = editor.document.getText().indexOf(marked.replace('|', ''));
  assert.ok(start >= 0, `${name} holds ${marked}`);
  const position = editor.document.positionAt(start + marked.indexOf('|'));
  editor.selection = new vscode.Selection(position, position);
  return { editor, document: editor.document, uri: editor.document.uri, position };
}

async function revertAll() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await execute('workbench.action.revertAndCloseActiveEditor');
  }
  await execute('workbench.action.closeAllEditors');
}

async function run() {
  let failed = 0;
  for (const { name, body } of tests) {
    try {
      await body();
      console.log(`  ✓ ${name}`);
    } catch (error) {
      failed++;
      console.log(`  ✗ ${name}\n${error.stack}`);
    }
    await revertAll();
  }
  console.log(`${tests.length - failed} passed, ${failed} failed`);
  if (failed > 0) throw new Error(`${failed} failed`);
  fs.writeFileSync(fileOf('../passed'), '');
}

module.exports = {
  becomes,
  execute,
  fileOf,
  problems,
  run,
  show,
  uriOf,
  test: (name, body) => tests.push({ name, body }),
};
