import * as vscode from 'vscode';
import { EXPLAIN_RULE } from '../../../server/src/shared/protocol';
import type { Server } from '../server';

const SCHEME = 'apidoc-rule';

/** Shows what a rule means in Markdown's own preview. The text comes from the server, so it needs no network. */
export function registerExplain(server: Server): vscode.Disposable[] {
  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ path }) =>
        server.request('apidoc/explain', { code: path.slice(1, -'.md'.length) }),
    }),
    vscode.commands.registerCommand(EXPLAIN_RULE, (code: string) =>
      vscode.commands.executeCommand(
        'markdown.showPreviewToSide',
        vscode.Uri.from({ scheme: SCHEME, path: `/${code}.md` }),
      ),
    ),
  ];
}
