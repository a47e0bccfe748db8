import { parse, type ParseError } from 'jsonc-parser';
import * as vscode from 'vscode';
import type { appendingEdits } from '../../server/src/shared/accepting';

export const exists = (uri: vscode.Uri): Thenable<boolean> => vscode.workspace.fs.stat(uri).then(Boolean, () => false);

/** The server knows only the saved configuration. So its edits to an unsaved one would land in the wrong places. */
export function isUnsavedConfig(file: vscode.Uri): boolean {
  return (
    file.path.endsWith('/.apidocrc.json') &&
    vscode.workspace.textDocuments.some(({ uri, isDirty }) => isDirty && uri.toString() === file.toString())
  );
}

/** Edits `.apidocrc.json`, and creates it if need be. It is then saved, as the server reads only the saved file. */
export async function editConfig(
  uri: vscode.Uri,
  editsOf: (text: string) => ReturnType<typeof appendingEdits>,
): Promise<vscode.TextDocument> {
  if (!(await exists(uri))) await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode('{}\n'));
  const config = await vscode.workspace.openTextDocument(uri);
  if (config.isDirty) throw new Error('Save .apidocrc.json first.');
  const errors: ParseError[] = [];
  parse(config.getText(), errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) throw new Error('.apidocrc.json is not valid JSON. Fix that first.');
  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of editsOf(config.getText()))
    edit.replace(uri, new vscode.Range(config.positionAt(start), config.positionAt(end)), text);
  await vscode.workspace.applyEdit(edit);
  await config.save();
  return config;
}

/** The configuration of a file's catalog, or where to create one. With several roots, a new one would split the catalog. */
export async function configFor(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  const roots = vscode.workspace.workspaceFolders ?? [];
  const root = roots.find(({ uri }) => file.path.startsWith(`${uri.path.replace(/\/$/, '')}/`))?.uri;
  if (!root) return undefined;
  for (let folder = root.with({ path: file.path }); folder.path !== '/';) {
    folder = vscode.Uri.joinPath(folder, '..');
    const config = vscode.Uri.joinPath(folder, '.apidocrc.json');
    if (await exists(config)) return config;
  }
  return roots.length === 1 ? vscode.Uri.joinPath(root, '.apidocrc.json') : undefined;
}
