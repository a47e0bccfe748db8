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

/** Gives nothing if the user cancelled, or if the source was refused, which it then tells. */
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

/** XML holds all that can be imported. So it is tried first, and nobody chooses a form for a file that is then refused. */
async function importedInChosenForm(server: Server, source: vscode.Uri): Promise<Imported | undefined> {
  const asXml = await imported(server, source, 'xml');
  const form =
    asXml && (await vscode.window.showQuickPick(FORMS, { title: 'Import as', placeHolder: 'Choose a form' }));
  return form && (form.to === 'xml' ? asXml : imported(server, source, form.to));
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
    const folders = FOLDER_FORMATS.map((name) => ` For ${FORMATS[name].title}, choose ${FORMATS[name].folderFile}.`);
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
