import path from 'node:path';
import * as vscode from 'vscode';
import { asText } from '../as-text';
import type { Server } from '../server';
import { runCli } from '../node/cli';
import { tell } from './remarks';

const FORMS = [
  { label: 'Markdown', description: 'headings and prose, with XML for the synopses', to: 'md' },
  { label: 'XML', description: 'the whole format', to: 'xml' },
];

/** A file name from the first system's. */
function stemOf(text: string): string {
  const name = /^# ([^\s[]+)|<system refname="([^"&]+)/m.exec(text)?.slice(1).find(Boolean) ?? '';
  return (
    name
      .replace(/[^\p{L}\p{N}\p{M}._-]+/gu, '-')
      .replace(/^[.-]+/, '')
      .slice(0, 60) || 'imported'
  );
}

/** A new document that is saved under this name without a question, so the name must be free. */
async function untitledIn(folder: vscode.Uri, stem: string, extension: string): Promise<vscode.Uri> {
  for (let number = 1; ; number++) {
    const file = vscode.Uri.joinPath(folder, `${stem}${number > 1 ? `-${number}` : ''}${extension}`);
    const isOpen = vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path);
    const exists = await vscode.workspace.fs.stat(file).then(Boolean, () => false);
    if (!isOpen && !exists) return file.with({ scheme: 'untitled' });
  }
}

/** A call that names its source asks nothing, and gives XML unless it also names a form. */
export function registerImport(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  const run = async (given?: unknown, form: unknown = 'xml'): Promise<void> => {
    const title = "Import OpenAPI, Mozilla APIDOC, mxmldoc, or an Apidox folder's config.xml";
    const source =
      given instanceof vscode.Uri ? given : (await vscode.window.showOpenDialog({ title, openLabel: 'Import' }))?.[0];
    if (!source) return;
    const chosen =
      given instanceof vscode.Uri
        ? FORMS.find(({ to }) => to === form)
        : await vscode.window.showQuickPick(FORMS, { title: 'Import as', placeHolder: 'Choose a form' });
    if (!chosen) return;

    const name = path.basename(source.fsPath);
    // The source stays as it is, and the remarks say what Markdown could not hold.
    const flags = ['--to', chosen.to, ...(chosen.to === 'md' ? ['--lossy'] : [])];
    const { code, output, notes } = await runCli(
      context,
      asText(`Importing ${name}`),
      ['convert', ...flags, '--', name],
      path.dirname(source.fsPath),
    );
    if (code !== 0) return void (code !== null && vscode.window.showErrorMessage(asText(notes)));

    const beside = vscode.Uri.joinPath(source, '..');
    const folder = vscode.workspace.getWorkspaceFolder(source)
      ? beside
      : (vscode.workspace.workspaceFolders?.[0].uri ?? beside);
    const uri = await untitledIn(folder, stemOf(output), notes.includes('.apidoc.md') ? '.apidoc.md' : `.${chosen.to}`);
    const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(uri));
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), output));
    editor.selection = new vscode.Selection(0, 0, 0, 0);
    editor.revealRange(editor.selection);
    tell(server, `Imported ${name}`, notes);
  };
  return [vscode.commands.registerCommand('apidoc.import', run)];
}
