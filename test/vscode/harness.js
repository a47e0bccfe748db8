import { assert } from 'chai';
import * as vscode from 'vscode';

const tests = [];

export const test = (name, body) => tests.push({ name, body });
export const uriOf = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
export const execute = (command, ...args) => vscode.commands.executeCommand(command, ...args);
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const failureOf = (promise) => promise.then(() => 'nothing failed', String);

/** In UTF-8, or else Latin-1. */
export const write = (name, text, latin1) =>
  vscode.workspace.fs.writeFile(
    uriOf(name),
    latin1 ? Uint8Array.from(text, (letter) => letter.charCodeAt(0)) : new TextEncoder().encode(text),
  );
export const read = async (name, encoding) =>
  new TextDecoder(encoding).decode(await vscode.workspace.fs.readFile(uriOf(name)));
export const remove = (name) => vscode.workspace.fs.delete(uriOf(name), { recursive: true });

/** Whether the catalog has a name. It asks completion, as VS Code's search for symbols never ends without a search provider. */
export async function has(name) {
  const document = await vscode.workspace.openTextDocument(uriOf('rooms.xml'));
  const position = document.positionAt(document.getText().indexOf('<uses ref="') + '<uses ref="'.length);
  const { items } = await execute('vscode.executeCompletionItemProvider', document.uri, position);
  return items.some(({ label }) => label.label === name);
}

/** Waits until `actual` gives what is expected. */
export async function becomes(actual, expected) {
  for (const deadline = Date.now() + 20_000; ; await pause(50)) {
    try {
      return assert.deepEqual(await actual(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Every apidoc problem in the workspace, as its file and its code. */
export function problems() {
  const all = vscode.languages
    .getDiagnostics()
    .flatMap(([uri, diagnostics]) =>
      diagnostics
        .filter(({ source }) => source === 'apidoc')
        .map(({ code }) => `${vscode.workspace.asRelativePath(uri)} ${code?.value ?? code}`),
    );
  return all.sort();
}

/** Shows a file with the cursor at the `|` of a piece of its text. */
export async function show(name, marked = '|') {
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

export async function run() {
  let failed = 0;
  for (const { name, body } of tests) {
    try {
      await body();
      console.log(`  ✓ ${name}`);
    } catch (error) {
      failed++;
      console.log(`  ✗ ${name}\n${error.message}\n${JSON.stringify(error.actual)}\n${error.stack}`);
    }
    await revertAll();
  }
  console.log(`${tests.length - failed} passed, ${failed} failed`);
  if (failed > 0) throw new Error(`${failed} failed`);
}
