import * as vscode from 'vscode';
import snippets from '../../../snippets/markdown.json';
import xmlSnippets from '../../../snippets/xml.json';
import type { Server } from '../server';
import { indentByTwo } from './indentation';

const FORMS = [
  {
    label: 'Markdown',
    description: 'headings and prose, with XML for the synopses',
    language: 'markdown',
    body: snippets['apidoc document'].body,
  },
  { label: 'XML', description: 'the whole format', language: 'xml', body: xmlSnippets['apidoc document'].body },
];

async function newDocument(language?: unknown): Promise<void> {
  const form =
    FORMS.find((each) => each.language === language) ??
    (await vscode.window.showQuickPick(FORMS, { title: 'New apidoc document', placeHolder: 'Choose a form' }));
  if (!form) return;
  const editor = await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: form.language }),
  );
  indentByTwo(editor);
  await editor.insertSnippet(new vscode.SnippetString(form.body.join('\n')));
}

export function registerDocumentCommands(server: Server): vscode.Disposable[] {
  return [
    vscode.commands.registerCommand('apidoc.newDocument', newDocument),
    vscode.commands.registerCommand('apidoc.treatAsApidoc', async () => {
      const uri = vscode.window.activeTextEditor?.document.uri;
      if (!uri || server.statusOf(uri)?.kind === 'apidoc') return;
      const edit = await server.request('apidoc/adopt', { uri: uri.toString() });
      const configs = await Promise.all(
        Object.keys(edit.changes ?? {}).map(async (config) =>
          vscode.workspace.openTextDocument(vscode.Uri.parse(config)),
        ),
      );
      // The server reads only the saved configuration, so its edit may not fit unsaved text.
      if (configs.some(({ isDirty }) => isDirty)) throw new Error('Save .apidocrc.json first.');
      await server.applyEdit(edit);
      await Promise.all(configs.map(async (config) => config.save()));
    }),
  ];
}
