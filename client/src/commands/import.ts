import * as vscode from 'vscode';
import { asText } from '../as-text';
import { nameOf } from '../files';
import type { Server } from '../server';
import { tell } from './remarks';

const FORMS = [
  { label: 'Markdown', description: 'headings and prose, with XML for the synopses', to: 'md' },
  { label: 'XML', description: 'the whole format', to: 'xml' },
] as const;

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
export function registerImport(server: Server): vscode.Disposable[] {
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

    const name = nameOf(source);
    const { importFromDisk } = server.host;
    const result =
      importFromDisk && source.scheme === 'file'
        ? await importFromDisk(source, chosen.to)
        : await vscode.window.withProgress(
            { location: vscode.ProgressLocation.Notification, title: asText(`Importing ${name}`) },
            () => server.request('apidoc/import', { uri: source.toString(), to: chosen.to }),
          );
    if (!result) return;
    if ('refusal' in result) return void vscode.window.showErrorMessage(asText(result.refusal));
    const [output, notes] = [result.text, result.notes.join('\n')];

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
