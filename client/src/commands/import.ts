import * as vscode from 'vscode';
import { FOLDER_FORMATS, FORMATS, IMPORTS, titlesOf } from '../../../server/src/shared/formats';
import type { Result } from '../../../server/src/shared/protocol';
import { asText } from '../as-text';
import { nameOf } from '../files';
import type { Server } from '../server';
import { indentByTwo } from './indentation';
import { tell } from './remarks';

const FORMS = [
  { label: 'Markdown', description: 'headings and prose, with XML for the synopses', to: 'md' },
  { label: 'XML', description: 'the whole format', to: 'xml' },
] as const;

type Imported = Exclude<Result<'apidoc/import'>, { refusal: string }>;

/** Returns undefined if the user cancels, or if the import is refused. A refusal is shown as an error. */
async function imported(server: Server, source: vscode.Uri, to: 'xml' | 'md'): Promise<Imported | undefined> {
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: asText(`Importing ${nameOf(source)}`), cancellable: true },
    (_, token) =>
      Promise.race([
        server.request('apidoc/import', { uri: source.toString(), to }),
        new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined))),
      ]),
  );
  if (!result || !('refusal' in result)) return result;
  void vscode.window.showErrorMessage(asText(result.refusal));
  return undefined;
}

/** Tries XML first, as it can hold any import. So the user is not asked for a form if the file will be refused. */
async function importedInChosenForm(server: Server, source: vscode.Uri): Promise<Imported | undefined> {
  const asXml = await imported(server, source, 'xml');
  const form =
    asXml && (await vscode.window.showQuickPick(FORMS, { title: 'Import as', placeHolder: 'Choose a form' }));
  return form && (form.to === 'xml' ? asXml : imported(server, source, form.to));
}

/** Finds an unused name, as VS Code saves an untitled document to its path without asking. */
async function untitledIn(folder: vscode.Uri, stem: string, extension: string): Promise<vscode.Uri> {
  for (let number = 1; ; number++) {
    const file = vscode.Uri.joinPath(folder, `${stem}${number > 1 ? `-${number}` : ''}${extension}`);
    const isOpen = vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path);
    const exists = await vscode.workspace.fs.stat(file).then(Boolean, () => false);
    if (!isOpen && !exists) return file.with({ scheme: 'untitled' });
  }
}

/** If the command is passed a URI, it asks no questions. The form is then its second argument, or XML. */
export function registerImport(server: Server): vscode.Disposable[] {
  const run = async (given?: unknown, form: unknown = 'xml'): Promise<void> => {
    const folders = FOLDER_FORMATS.filter((name) => FORMATS[name].folderFile).map(
      (name) => ` For ${FORMATS[name].title}, choose ${FORMATS[name].folderFile}.`,
    );
    const title = `Import ${titlesOf(IMPORTS)}.${folders.join('')}`;
    const source =
      given instanceof vscode.Uri ? given : (await vscode.window.showOpenDialog({ title, openLabel: 'Import' }))?.[0];
    if (!source) return;
    const named = FORMS.find(({ to }) => to === form);
    const result =
      given instanceof vscode.Uri
        ? named && (await imported(server, source, named.to))
        : await importedInChosenForm(server, source);
    if (!result) return;

    const beside = vscode.Uri.joinPath(source, '..');
    const folder = vscode.workspace.getWorkspaceFolder(source)
      ? beside
      : (vscode.workspace.workspaceFolders?.[0].uri ?? beside);
    const uri = await untitledIn(folder, result.stem, result.extension);
    const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(uri));
    indentByTwo(editor);
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), result.text));
    editor.selection = new vscode.Selection(0, 0, 0, 0);
    editor.revealRange(editor.selection);
    tell(server, `Imported ${nameOf(source)}`, result.notes.join('\n'));
  };
  return [vscode.commands.registerCommand('apidoc.import', run)];
}
