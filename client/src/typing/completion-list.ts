import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient';

/** When our list is empty, VS Code offers the document's words instead. It does not for an item that it cannot show. */
function noWords(position: vscode.Position): vscode.CompletionItem[] {
  const item = new vscode.CompletionItem(' ');
  item.range = new vscode.Range(position, position.translate(1));
  return [item];
}

/** Opens the completion list where VS Code would not by itself, and knows for which word it was last filled. */
export class CompletionList {
  /** Escape keeps the list closed for the rest of this word. */
  private listed: { document: vscode.TextDocument; start: vscode.Position } | undefined = undefined;
  private isOpening = false;

  readonly middleware: Middleware['provideCompletionItem'] = async (document, position, context, token, next) => {
    const { isOpening } = this;
    this.isOpening = false;
    const list = await next(document, position, context, token);
    const items = Array.isArray(list) ? list : list?.items;
    const range = items?.at(0)?.range;
    if (range instanceof vscode.Range) this.listed = { document, start: range.start };
    // An empty list means a place of ours. And by the time that we open one, the author may have typed on into prose.
    return items?.length === 0 || (!items && isOpening) ? noWords(position) : list;
  };

  async open(): Promise<void> {
    this.isOpening = true;
    await vscode.commands.executeCommand('editor.action.triggerSuggest', { auto: true });
  }

  isFilledFor({ document, selection: { active } }: vscode.TextEditor): boolean {
    const { listed } = this;
    if (listed?.document !== document || listed.start.line !== active.line || listed.start.isAfter(active))
      return false;
    return /^<?[^\s"'<>=]*$/.test(document.getText(new vscode.Range(listed.start, active)));
  }

  forget(): void {
    this.listed = undefined;
  }
}
