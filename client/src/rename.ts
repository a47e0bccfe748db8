import * as vscode from 'vscode';
import { type BaseLanguageClient, type Middleware, RenameRequest } from 'vscode-languageclient';
import { asText } from './as-text';
import { isUnsavedConfig } from './config-file';
import { withReopening } from './reopen';

/** The message with which the language client says that there is nothing of ours at the cursor. */
const NOT_OURS = "The element can't be renamed.";

/** In Markdown, leaves a refusal to `rename`. If we refused here, VS Code would ask Markdown's own provider. */
export const prepareRename: Middleware['prepareRename'] = async (document, position, token, next) => {
  try {
    return await next(document, position, token);
  } catch (error) {
    if (document.languageId !== 'markdown' || (error as Error).message === NOT_OURS) throw error;
    return (
      document.getWordRangeAtPosition(position) ?? { range: new vscode.Range(position, position), placeholder: '' }
    );
  }
};

export async function rename(
  client: BaseLanguageClient,
  document: vscode.TextDocument,
  position: vscode.Position,
  newName: string,
  token: vscode.CancellationToken,
): Promise<vscode.WorkspaceEdit | undefined> {
  const ask = async (): Promise<vscode.WorkspaceEdit | undefined> => {
    const params = { ...client.code2ProtocolConverter.asTextDocumentPositionParams(document, position), newName };
    const answer = await client.sendRequest(RenameRequest.type, params, token);
    const edit = await client.protocol2CodeConverter.asWorkspaceEdit(answer, token);
    if (edit?.entries().some(([uri]) => isUnsavedConfig(uri)))
      throw new Error('The rename also changes .apidocrc.json. Save that first.');
    return edit;
  };
  try {
    return await withReopening(ask);
  } catch (error) {
    if (document.languageId !== 'markdown') throw new Error(asText((error as Error).message), { cause: error });
    // After a refusal VS Code asks the next provider, and Markdown's own would rewrite the whole heading or link.
    if (!token.isCancellationRequested) void vscode.window.showErrorMessage(asText((error as Error).message));
    return new vscode.WorkspaceEdit();
  }
}
