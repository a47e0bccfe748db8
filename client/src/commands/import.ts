import * as vscode from 'vscode';
import { FOLDER_FORMATS, FORMATS, IMPORTS, titlesOf, UPDATE_FORMATS } from '../../../server/src/shared/formats';
import type { Imported } from '../../../server/src/shared/protocol';
import { asText } from '../as-text';
import { exists } from '../config-file';
import { nameOf } from '../files';
import type { Server } from '../server';
import { indentByTwo } from './indentation';
import { tell } from './remarks';
import { offerAsSources, showReport } from './update';

const FORMS = [
  { label: 'Markdown', description: 'headings and prose, with XML for the synopses', to: 'md' },
  { label: 'XML', description: 'the whole format', to: 'xml' },
] as const;

/** Returns undefined if the user cancels, or if the import is refused. A refusal is shown as an error. */
async function imported(
  server: Server,
  source: vscode.Uri,
  to: 'xml' | 'md',
  apis?: readonly string[],
): Promise<Imported | undefined> {
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: asText(`Importing ${nameOf(source)}`), cancellable: true },
    (_, token) =>
      Promise.race([
        server.request('apidoc/import', { uri: source.toString(), to, apis }),
        new Promise<undefined>((resolve) => token.onCancellationRequested(() => resolve(undefined))),
      ]),
  );
  if (!result || !('refusal' in result)) return result;
  void vscode.window.showErrorMessage(asText(result.refusal));
  return undefined;
}

/** An import as XML, and the APIs of it that the user wants. */
interface Chosen {
  readonly asXml: Imported;
  readonly apis: readonly string[];
}

/** A database has many more tables than a catalog lists, so the user picks. */
async function chooseApis(asXml: Imported): Promise<Chosen | undefined> {
  const items = asXml.apis.map(({ name, summary }) => ({ label: name, description: summary }));
  const options = {
    canPickMany: true,
    matchOnDescription: true,
    title: 'Which tables and views?',
    placeHolder: 'Type to filter, as with "view". The box on the left picks all that are shown.',
  } as const;
  const picked = asXml.format === 'sql' && items.length > 1 ? await vscode.window.showQuickPick(items, options) : items;
  // Enter with nothing ticked takes all.
  return picked && { asXml, apis: (picked.length > 0 ? picked : items).map(({ label }) => label) };
}

/** Tries XML first, as it can hold any import. So the user is asked nothing about a file that will be refused. */
async function choose(server: Server, files: readonly vscode.Uri[]): Promise<Chosen[] | undefined> {
  const all: Chosen[] = [];
  for (const file of files) {
    if (all.some(({ asXml }) => file.path.startsWith(`${vscode.Uri.parse(asXml.uri).path}/`))) continue;
    const asXml = await imported(server, file, 'xml');
    const chosen = asXml && (await chooseApis(asXml));
    if (!chosen) return undefined;
    all.push(chosen);
  }
  return all;
}

/** Returns the name of the system that they were added to. */
async function addTo(
  server: Server,
  { document, selection }: vscode.TextEditor,
  chosen: readonly Chosen[],
): Promise<string | undefined> {
  const sources = chosen.map(({ asXml, apis }) => ({ uri: asXml.uri, apis }));
  const result = await server.request('apidoc/addApis', {
    uri: document.uri.toString(),
    line: selection.active.line,
    sources,
  });
  if ('refusal' in result) return void vscode.window.showErrorMessage(asText(result.refusal));
  await server.applyEdit(result.edit, false);
  const [added, wanted] = [result.report.changes.length, sources.flatMap(({ apis }) => apis).length];
  const rest = added < wanted && result.report.notes?.length === 0 ? ' The others were there already.' : '';
  showReport(server, `Added ${added} of ${wanted} to ${result.system}.${rest}`, {
    ...result.report,
    remarks: chosen.flatMap(({ asXml }) => asXml.notes),
  });
  return result.system;
}

/** Finds an unused name, as VS Code saves an untitled document to its path without asking. */
async function unusedIn(folder: vscode.Uri, stem: string, extension: string): Promise<vscode.Uri> {
  for (let number = 1; ; number++) {
    const file = vscode.Uri.joinPath(folder, `${stem}${number > 1 ? `-${number}` : ''}${extension}`);
    const isOpen = vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path);
    if (!isOpen && !(await exists(file))) return file;
  }
}

function folderFor(source: vscode.Uri): vscode.Uri {
  const beside = vscode.Uri.joinPath(source, '..');
  return vscode.workspace.getWorkspaceFolder(beside) ? beside : (vscode.workspace.workspaceFolders?.[0].uri ?? beside);
}

async function openAsNew(server: Server, result: Imported): Promise<vscode.TextEditor> {
  const source = vscode.Uri.parse(result.uri);
  const uri = (await unusedIn(folderFor(source), result.stem, result.extension)).with({ scheme: 'untitled' });
  const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument(uri));
  indentByTwo(editor);
  await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), result.text));
  editor.selection = new vscode.Selection(0, 0, 0, 0);
  editor.revealRange(editor.selection);
  tell(server, `Imported ${nameOf(source)}`, result.notes.join('\n'));
  return editor;
}

/** Writes the files into a new folder beside the source, and opens the first. */
async function openByTag(
  server: Server,
  { uri, stem }: Imported,
  to: 'xml' | 'md',
): Promise<vscode.TextEditor | undefined> {
  const source = vscode.Uri.parse(uri);
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: asText(`Importing ${nameOf(source)}`) },
    () => server.request('apidoc/importByTag', { uri, to }),
  );
  if ('refusal' in result) return void vscode.window.showErrorMessage(asText(result.refusal));
  const folder = await unusedIn(folderFor(source), stem, '');
  await vscode.workspace.fs.createDirectory(folder);
  for (const { name, text } of result.files)
    await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, name), new TextEncoder().encode(text));
  tell(server, `Imported ${nameOf(source)}`, result.notes.join('\n'));
  return vscode.window.showTextDocument(vscode.Uri.joinPath(folder, result.files[0].name));
}

async function importWithQuestions(server: Server, files: readonly vscode.Uri[]): Promise<void> {
  const open = vscode.window.visibleTextEditors
    .toSorted((a, b) => Number(b === vscode.window.activeTextEditor) - Number(a === vscode.window.activeTextEditor))
    .find(({ document }) => server.isOurs(document.uri));
  const chosen = await choose(server, files);
  if (!chosen) return;
  const areSources = chosen.every(({ asXml }) => UPDATE_FORMATS.some((format) => format === asXml.format));
  if (chosen.length > 1 && !areSources)
    return void vscode.window.showErrorMessage(`Only ${titlesOf(UPDATE_FORMATS)} files can be imported together.`);
  const adding =
    open && areSources
      ? [{ label: `Add to ${nameOf(open.document.uri)}`, description: 'the system at the cursor', to: undefined }]
      : [];
  const tags = new Set(chosen[0].asXml.apis.flatMap(({ tag }) => tag ?? [])).size;
  const byTag =
    chosen.length === 1 && tags > 1
      ? FORMS.map(({ label, to }) => ({
          label: `${label}, a file for each tag`,
          description: `${tags} subsystems, in a new folder`,
          to,
          isSplit: true,
        }))
      : [];
  const place = await vscode.window.showQuickPick([...adding, ...FORMS, ...byTag], {
    title: 'Import as',
    placeHolder: 'Choose where it goes',
  });
  if (!place) return;

  let [editor, system]: [vscode.TextEditor | undefined, string | undefined] = [open, undefined];
  const [first, ...others] = chosen;
  if ('isSplit' in place) {
    [editor, system] = [await openByTag(server, first.asXml, place.to), first.asXml.system];
    if (!editor) return;
  } else if (place.to) {
    const isReady = place.to === 'xml' && first.apis.length === first.asXml.apis.length;
    const result = isReady
      ? first.asXml
      : await imported(
          server,
          vscode.Uri.parse(first.asXml.uri),
          place.to,
          first.asXml.format === 'sql' ? first.apis : undefined,
        );
    if (!result) return;
    [editor, system] = [await openAsNew(server, result), result.system];
  }
  if (!place.to || others.length > 0) system = await addTo(server, editor!, place.to ? others : chosen);
  const sources = chosen.map(({ asXml }) => vscode.Uri.parse(asXml.uri));
  if (areSources && system)
    offerAsSources(editor!.document.uri, system, sources).catch((error: Error) =>
      vscode.window.showErrorMessage(asText(error.message)),
    );
}

export function registerImport(server: Server): vscode.Disposable[] {
  const folders = FOLDER_FORMATS.flatMap((name) =>
    FORMATS[name].folderFile ? ` For ${FORMATS[name].title}, choose ${FORMATS[name].folderFile}.` : [],
  );
  const title = `Import ${titlesOf(IMPORTS)}.${folders.join('')}`;
  return [
    // If the command is passed a URI, it asks no questions. The form is then its second argument, or XML.
    vscode.commands.registerCommand('apidoc.import', async (given?: unknown, form: unknown = 'xml') => {
      if (given instanceof vscode.Uri) {
        const named = FORMS.find(({ to }) => to === form);
        const result = named && (await imported(server, given, named.to));
        if (result) await openAsNew(server, result);
        return;
      }
      const files = await vscode.window.showOpenDialog({ title, openLabel: 'Import', canSelectMany: true });
      if (files) await importWithQuestions(server, files);
    }),
    // The Explorer passes the file that was clicked, and then all that are selected.
    vscode.commands.registerCommand('apidoc.importSelected', (file: vscode.Uri, all?: vscode.Uri[]) =>
      importWithQuestions(server, all?.length ? all : [file]),
    ),
  ];
}
