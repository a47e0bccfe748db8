import * as vscode from 'vscode';
import type { Server } from '../server';

/** Red Hat's XML extension closes tags too, in XML files. */
function isClosedByOthers(document: vscode.TextDocument): boolean {
  const isActive = vscode.extensions.getExtension('redhat.vscode-xml')?.isActive ?? false;
  return (
    isActive &&
    document.languageId === 'xml' &&
    vscode.workspace.getConfiguration('xml', document).get('completion.autoCloseTags', true)
  );
}

export function registerClosingTags(server: Server): vscode.Disposable[] {
  const onChange = async ({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): Promise<void> => {
    const editor = vscode.window.activeTextEditor;
    const change = contentChanges.length === 1 ? contentChanges[0] : undefined;
    if (reason !== undefined || editor?.document !== document || (change?.text !== '>' && change?.text !== '/')) return;
    if (server.statusOf(document.uri)?.kind !== 'apidoc' || isClosedByOthers(document)) return;
    if (!vscode.workspace.getConfiguration('apidoc', document).get('closeTags', true)) return;

    const { version } = document;
    const position = change.range.start.translate(0, 1);
    // The language client hears of the change after us, and must pass it on before we ask.
    await new Promise((resolve) => setTimeout(resolve));
    const snippet = await server.request('apidoc/closingTag', {
      uri: document.uri.toString(),
      position: { line: position.line, character: position.character },
    });
    if (snippet && document.version === version && editor.selection.active.isEqual(position)) {
      await editor.insertSnippet(new vscode.SnippetString(snippet), position, {
        undoStopBefore: false,
        undoStopAfter: true,
      });
    }
  };
  return [vscode.workspace.onDidChangeTextDocument(onChange)];
}
