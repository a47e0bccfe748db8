import { parse } from 'jsonc-parser';
import * as vscode from 'vscode';
import { appendingEdits } from '../../../server/src/shared/accepting';
import { NOTE_TITLES, type Report, summaryOf, usersToTell } from '../../../server/src/shared/change-report';
import { relativePath } from '../../../server/src/shared/engine';
import { asText } from '../as-text';
import { configFor, editConfig } from '../config-file';
import { filesEditedBy, nameOf } from '../files';
import { withReopening } from '../reopen';
import type { Server } from '../server';

function linesOf({ changes, notes = [], remarks = [] }: Report): string[] {
  const changed = changes.map((change) => {
    const users = usersToTell(change).map(({ name }) => name);
    return `${change.level}: ${change.ref}: ${change.message}${users.length > 0 ? ` Used by ${users.join(', ')}.` : ''}`;
  });
  return [...changed, ...notes.map(({ kind, ref, message }) => `${NOTE_TITLES[kind]}: ${ref}: ${message}`), ...remarks];
}

/** Says how an update went, with the gravest note. The log gets all of it. */
export function showReport(server: Server, title: string, report: Report): void {
  const lines = linesOf(report);
  server.log.appendLine([title, ...lines].join('\n'));
  // The notes come in rising order. Even a mere note counts, since "No changes." alone would hide a source's new APIs.
  const gravest = report.notes?.at(-1);
  const text = asText(gravest ? `${title} ${gravest.ref}: ${gravest.message}` : title);
  const choices = lines.length > 0 ? ['Show Details'] : [];
  void (
    gravest && gravest.kind !== 'note'
      ? vscode.window.showWarningMessage(text, ...choices)
      : vscode.window.showInformationMessage(text, ...choices)
  ).then((choice) => choice && server.log.show());
}

/** Offers to list some sources of a document's system in the configuration, unless they are there. */
export async function offerAsSources(document: vscode.Uri, ref: string, sources: readonly vscode.Uri[]): Promise<void> {
  const config = await configFor(document);
  if (!config || !sources.every((source) => vscode.workspace.getWorkspaceFolder(source))) return;
  const text = await vscode.workspace.fs.readFile(config).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => '',
  );
  const listed = (parse(text) as { sources?: unknown } | undefined)?.sources;
  const isListed = (path: string): boolean =>
    Array.isArray(listed) &&
    listed.some((each: { ref?: unknown; path?: unknown } | null) => each?.ref === ref && each.path === path);
  const paths = sources
    .map((source) => relativePath(vscode.Uri.joinPath(config, '..').path, source.path) || '.')
    .filter((path) => !isListed(path));
  if (paths.length === 0) return;
  const what = sources.length === 1 ? nameOf(sources[0]) : `these ${sources.length} files`;
  if (
    await vscode.window.showInformationMessage(
      asText(`Keep ${ref} in line with ${what}? "Update from Sources" can then follow its changes.`),
      'Add to Sources',
    )
  )
    for (const path of paths) await editConfig(config, (current) => appendingEdits(current, 'sources', { ref, path }));
}

/** The edits are one undo step, and are not saved, so that the author first sees who breaks. */
async function updateFromSources(server: Server): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri.toString();
  const result = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Reading the sources' },
    () => withReopening(() => server.request('apidoc/update', { uri })),
  );
  if ('refusal' in result) return void vscode.window.showWarningMessage(asText(result.refusal));
  const isSource = (file: vscode.Uri): boolean =>
    file.path.endsWith('/.apidocrc.json') ||
    result.sources.some((source) => `${file.path}/`.startsWith(`${vscode.Uri.parse(source).path}/`));
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri: file, isDirty }) => isDirty && isSource(file) && !server.isOurs(file),
  );
  if (unsaved)
    return void vscode.window.showWarningMessage(
      asText(`Save ${nameOf(unsaved.uri)} first. Sources are read as they are saved.`),
    );
  const edited = filesEditedBy(result.edit);
  if (edited.length > 0 && !(await server.applyEdit(result.edit, false)))
    return void vscode.window.showWarningMessage('A document changed meanwhile, so nothing was updated. Try again.');
  if (edited.length > 0 && !edited.some((file) => file.toString() === uri))
    await vscode.window.showTextDocument(edited[0], { preview: false });
  showReport(
    server,
    `${edited.length > 0 ? `Updated ${edited.map(nameOf).join(', ')}, not yet saved. ` : ''}${summaryOf(result.report)}`,
    result.report,
  );
}

export function registerUpdate(server: Server): vscode.Disposable[] {
  return [vscode.commands.registerCommand('apidoc.update', () => updateFromSources(server))];
}
