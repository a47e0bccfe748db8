import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient';
import { EMMET_KEYS } from '../../../server/src/protocol';

/** When our list is empty, VS Code offers the document's words instead. It does not for an item that it cannot show. */
function noWords(position: vscode.Position): vscode.CompletionItem[] {
  const item = new vscode.CompletionItem(' ');
  item.range = new vscode.Range(position, position.translate(1));
  return [item];
}

/**
 * Emmet reads `apidoc:hr/staff.csv` as an abbreviation, and comes first because its item matches the most text. Ours
 * are made to match as much. The server has filtered them, and is asked again at each key.
 */
function outrankEmmet(document: vscode.TextDocument, position: vscode.Position, items: vscode.CompletionItem[]): void {
  const word = /[^\s<>]*apidoc:[^\s<>"']*$/.exec(
    document.lineAt(position).text.slice(Math.max(0, position.character - 300), position.character),
  )?.[0];
  if (!word || /["']/.test(word)) return;
  const start = position.translate(0, -word.length);
  for (const item of items) {
    if (!(item.range instanceof vscode.Range) || typeof item.insertText !== 'string') continue;
    item.insertText = document.getText(new vscode.Range(start, item.range.start)) + item.insertText;
    [item.filterText, item.range, item.preselect] = [word, item.range.with(start), item === items[0]];
  }
}

/** Opens the completion list where VS Code would not by itself, and knows for which word it was last filled. */
export class CompletionList {
  /** Escape keeps the list closed for the rest of this word. */
  private listed: { document: vscode.TextDocument; start: vscode.Position } | undefined = undefined;
  private isOpening = false;

  /** The document in which one of Emmet's keys was the last thing typed. */
  private afterEmmetKey: vscode.TextDocument | undefined = undefined;

  constructor(private readonly isOurs: (uri: vscode.Uri) => boolean) {}

  readonly middleware: Middleware['provideCompletionItem'] = async (document, position, context, token, next) => {
    const { isOpening } = this;
    const meetsEmmet = this.afterEmmetKey === document && context.triggerKind !== vscode.CompletionTriggerKind.Invoke;
    [this.isOpening, this.afterEmmetKey] = [false, undefined];
    const list = await next(document, position, context, token);
    const items = Array.isArray(list) ? list : list?.items;
    const range = items?.at(0)?.range;
    if (range instanceof vscode.Range) this.listed = { document, start: range.start };
    else this.forget();
    if (items && document.languageId === 'xml' && !Array.isArray(list) && list?.isIncomplete)
      outrankEmmet(document, position, items);
    const isOver =
      !items?.length && context.triggerKind === vscode.CompletionTriggerKind.TriggerForIncompleteCompletions;
    // Emmet's item would stay in the list when the last of ours has gone.
    if (isOver && document.languageId === 'xml' && !token.isCancellationRequested)
      await vscode.commands.executeCommand('hideSuggestWidget');
    // VS Code shows a list only when all its providers have answered. So Emmet's stays away until the next one is due.
    if (meetsEmmet && !items?.length && !token.isCancellationRequested)
      await new Promise((resolve) => token.onCancellationRequested(resolve));
    // An empty list means a place of ours. And by the time that we open one, the author may have typed on into prose.
    return items?.length === 0 || (!items && isOpening) ? noWords(position) : list;
  };

  typed(document: vscode.TextDocument, changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const isEmmetKey = changes.every(({ text }) => text.length === 1 && EMMET_KEYS.includes(text));
    this.afterEmmetKey =
      isEmmetKey && document.languageId === 'xml' && this.isOurs(document.uri) ? document : undefined;
    // A deletion, or an accepted item, has closed the list.
    if (changes.some(({ text }) => text.length !== 1 && text !== '""')) this.forget();
  }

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
