import path from 'node:path';
import * as vscode from 'vscode';
import { asText } from '../as-text';
import { BUILD_NEEDS_DISK } from '../commands/remarks';
import { showSite } from '../panels/site';
import type { Server } from '../server';
import { runCli } from './cli';

/** The folders of the current document's catalog. */
async function catalogFolders(server: Server): Promise<string[]> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const found = await server.request('apidoc/map', { uri: uri?.toString() });
  if (!found) throw new Error('There is no apidoc catalog here.');
  if (found.catalog !== '') return [vscode.Uri.parse(found.catalog).fsPath];
  const folders =
    vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ??
    (uri?.scheme === 'file' ? [path.dirname(uri.fsPath)] : []);
  if (folders.length === 0) throw new Error('Save the document in a folder first.');
  return folders;
}

/** Offers to save first, as the build reads the disk. That includes imports, which are untitled but have a path. */
async function offerToSave(server: Server): Promise<boolean> {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, isUntitled, uri }) => isDirty && (!isUntitled || uri.path.includes('/')) && server.isOurs(uri),
  );
  if (unsaved.length === 0) return true;
  const choice = await vscode.window.showWarningMessage(
    'Some apidoc files have unsaved changes.',
    { modal: true },
    'Save and build',
    'Build without them',
  );
  if (choice === 'Save and build') await Promise.all(unsaved.map(async (document) => document.save()));
  return choice !== undefined;
}

export function registerSiteCommand(server: Server, context: vscode.ExtensionContext): vscode.Disposable[] {
  const open = (folder: vscode.Uri): Thenable<unknown> =>
    vscode.env.remoteName
      ? showSite(context, folder)
      : vscode.env.openExternal(vscode.Uri.joinPath(folder, 'index.html'));
  const build = async (folders: string[], output: string, force: boolean): Promise<void> => {
    const {
      code,
      output: summary,
      notes,
      isStoppedByErrors,
    } = await runCli(
      context,
      'Building the site',
      // A repository's own configuration can make git run any program.
      [
        'build',
        `--output=${output}`,
        ...(force ? ['--force'] : []),
        ...(vscode.workspace.isTrusted ? [] : ['--no-dates']),
        ...folders,
      ],
      folders[0],
    );
    if (notes) server.log.appendLine(notes);
    if (code === null) return;
    const choices =
      code === 0
        ? ['Open', ...(notes ? ['Show details'] : [])]
        : ['Show details', ...(isStoppedByErrors ? ['Build anyway'] : [])];
    const message =
      code === 0
        ? summary
        : isStoppedByErrors
          ? 'The catalog has errors, so nothing was built.'
          : notes.split('\n').at(-1)!;
    void (code === 0 ? vscode.window.showInformationMessage : vscode.window.showErrorMessage)(
      asText(message),
      ...choices,
    ).then(async (choice) => {
      if (choice === 'Open') await open(vscode.Uri.file(output));
      else if (choice === 'Show details') server.log.show();
      else if (choice) await build(folders, output, true);
    });
  };

  return [
    vscode.commands.registerCommand('apidoc.buildSite', async (given?: unknown) => {
      if (!server.readsDisk) throw new Error(BUILD_NEEDS_DISK);
      const folders = await catalogFolders(server);
      const value = context.workspaceState.get('siteFolder', 'site');
      const folder =
        given instanceof vscode.Uri
          ? given.fsPath
          : await vscode.window.showInputBox({
              title: 'Build the site',
              prompt: asText(`The folder for it, from ${folders[0]}`),
              value,
            });
      if (!folder || !(await offerToSave(server))) return;
      await context.workspaceState.update('siteFolder', folder);
      await build(folders, path.resolve(folders[0], folder), false);
    }),
  ];
}
