import * as vscode from 'vscode';
import { FORMATS, type TargetFormat, TARGETS } from '../../../server/src/shared/formats';
import { asText } from '../as-text';
import { fileSchemes, nameOf } from '../files';
import type { Server } from '../server';
import { indentByTwo } from './indentation';
import { tell } from './remarks';

const EXPORTS = TARGETS.map((to) => ({ to, label: FORMATS[to].title, ...FORMATS[to].writes! }));

function formatOf({ languageId }: vscode.TextDocument): TargetFormat {
  return languageId === 'xml' ? 'xml' : 'md';
}

function beside({ uri }: vscode.TextDocument, extension: string): vscode.Uri | undefined {
  return fileSchemes().includes(uri.scheme)
    ? uri.with({ path: uri.path.replace(/\.[^./]*$/, '') + extension })
    : undefined;
}

/** Converts the text in the editor, saved or not. */
async function write(
  server: Server,
  document: vscode.TextDocument,
  to: TargetFormat,
  output: vscode.Uri,
): Promise<void> {
  if (output.toString() === document.uri.toString())
    throw new Error('A document cannot be converted onto itself. Choose another name.');
  const params = { uri: document.uri.toString(), to, output: output.toString() };
  let result = await server.request('apidoc/convert', params);
  if ('refusal' in result && to === 'md') {
    const lossy = await server.request('apidoc/convert', { ...params, lossy: true });
    const question = 'Markdown cannot hold all of this document.';
    if (
      'text' in lossy &&
      !(await vscode.window.showWarningMessage(
        question,
        { modal: true, detail: lossy.notes.slice(0, 20).join('\n') },
        'Convert anyway',
      ))
    )
      return;
    result = lossy;
  }
  if ('refusal' in result) {
    server.log.appendLine(result.refusal);
    void vscode.window.showErrorMessage(asText(`Nothing was converted. ${result.refusal.split('\n')[0]}`));
    return;
  }
  await vscode.workspace.fs.writeFile(output, new TextEncoder().encode(result.text));
  const editor = await vscode.window.showTextDocument(output, { viewColumn: vscode.ViewColumn.Beside });
  // A copy in the same form keeps its author's indentation.
  if (to !== formatOf(document)) indentByTwo(editor);
  tell(server, `Wrote ${nameOf(output)}`, result.notes.join('\n'));
}

/** Asks before a file is overwritten, unless we generated it from this document. */
async function mayReplace(output: vscode.Uri, source: vscode.Uri): Promise<boolean> {
  const existing = await vscode.workspace.fs.readFile(output).then(
    (bytes) => new TextDecoder().decode(bytes),
    () => undefined,
  );
  if (existing === undefined || existing.includes(`<!-- Generated from ${nameOf(source)} -->`)) return true;
  return (
    (await vscode.window.showWarningMessage(
      `${nameOf(output)} exists, and was not generated from this file.`,
      { modal: true },
      'Replace it',
    )) !== undefined
  );
}

export function registerTransferCommands(server: Server): vscode.Disposable[] {
  const current = (): vscode.TextDocument => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !server.isOurs(document.uri)) throw new Error('Open an apidoc document first.');
    return document;
  };
  return [
    vscode.commands.registerCommand('apidoc.convertToXml', async () => {
      const document = current();
      const sibling = beside(document, '.xml');
      const output = sibling ?? (await vscode.window.showSaveDialog({ filters: { XML: ['xml'] } }));
      if (output && (!sibling || (await mayReplace(sibling, document.uri))))
        await write(server, document, 'xml', output);
    }),
    vscode.commands.registerCommand('apidoc.export', async (to?: unknown, target?: unknown) => {
      const document = current();
      const others = EXPORTS.filter((each) => each.to !== formatOf(document));
      const format =
        EXPORTS.find((each) => each.to === to) ?? (await vscode.window.showQuickPick(others, { title: 'Export as' }));
      const output =
        format &&
        (target instanceof vscode.Uri
          ? target
          : await vscode.window.showSaveDialog({ defaultUri: beside(document, format.extension) }));
      if (output) await write(server, document, format.to, output);
    }),
  ];
}
