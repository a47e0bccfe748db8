import * as vscode from 'vscode';
import type { Middleware } from 'vscode-languageclient';
import { EMMET_KEYS } from '../../../server/src/shared/protocol';

type List = vscode.CompletionItem[] | vscode.CompletionList | null | undefined;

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

/**
 * Emmet's item or a snippet would be shown where we have none, and Enter would accept it. VS Code shows a list only when
 * all its providers have answered, so we do not answer until it has given this list up.
 */
async function keepListClosed(token: vscode.CancellationToken, isShown: boolean): Promise<void> {
  if (isShown && !token.isCancellationRequested) await vscode.commands.executeCommand('hideSuggestWidget');
  if (!token.isCancellationRequested) await new Promise((resolve) => token.onCancellationRequested(resolve));
}

/** In prose, the list of references opens only once typing has paused for this many milliseconds. */
const PAUSE = 250;

/** Whether a reference in prose ends at the position. Unlike one in quotes or parentheses, it may end its line. */
function isAfterBareReference(document: vscode.TextDocument, position: vscode.Position): boolean {
  const before = document.lineAt(position).text.slice(Math.max(0, position.character - 300), position.character);
  return /(?<!["']|\]\()apidoc:\S*$/.test(before);
}

/** Opens the completion list where VS Code would not by itself, and knows for which word it was last filled. */
export class CompletionList {
  /** Escape keeps the list closed for the rest of this word. */
  private listed: { document: vscode.TextDocument; start: vscode.Position } | undefined = undefined;
  private isOpening = false;
  private lastTypedAt = 0;
  /** The names in the latest list of references in prose. */
  offered: readonly string[] = [];

  /** The document in which one of Emmet's keys was the last thing typed. */
  private afterEmmetKey: vscode.TextDocument | undefined = undefined;

  constructor(private readonly isOurs: (uri: vscode.Uri) => boolean) {}

  readonly middleware: Middleware['provideCompletionItem'] = async (document, position, context, token, next) => {
    const { isOpening } = this;
    const meetsEmmet = this.afterEmmetKey === document && context.triggerKind !== vscode.CompletionTriggerKind.Invoke;
    const isTyping = this.isOurs(document.uri) && Date.now() < this.lastTypedAt + PAUSE;
    [this.isOpening, this.afterEmmetKey] = [false, undefined];
    // The cursor may have moved on since we opened the list. So it must not count as one that the author asked for.
    const triggerKind = isOpening ? vscode.CompletionTriggerKind.TriggerCharacter : context.triggerKind;
    const ask = async (): Promise<List> => next(document, position, { ...context, triggerKind }, token);
    const isReference = this.isOurs(document.uri) && isAfterBareReference(document, position);
    const list = await (isReference ? this.askSafely(document, position, token, ask) : ask());
    const items = Array.isArray(list) ? list : list?.items;
    if (isReference && items?.length)
      this.offered = items.map(({ label }) => (typeof label === 'string' ? label : label.label));
    const range = items?.at(0)?.range;
    if (range instanceof vscode.Range) this.listed = { document, start: range.start };
    else this.forget();
    if (items && document.languageId === 'xml' && !Array.isArray(list) && list?.isIncomplete)
      outrankEmmet(document, position, items);
    if (items?.length) return list;

    const isRefill = context.triggerKind === vscode.CompletionTriggerKind.TriggerForIncompleteCompletions;
    if (meetsEmmet || (this.isOurs(document.uri) && (isRefill || isOpening))) await keepListClosed(token, isRefill);
    // An empty list means a place of ours. Elsewhere, Enter at the end of a line must not accept a word either.
    return items || isOpening || isTyping ? noWords(position) : list;
  };

  /**
   * Enter accepts an item of the list that is shown, even if that list is out of date. After `apidoc:hr` it must start a
   * new line instead. So a list of references opens only when typing pauses.
   */
  private async askSafely(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
    ask: () => Promise<List>,
  ): Promise<List> {
    if (this.isFilledAt(document, position)) return ask();
    while (!token.isCancellationRequested) {
      const { version } = document;
      await new Promise((resolve) => setTimeout(resolve, Math.max(0, this.lastTypedAt + PAUSE - Date.now())));
      const list = document.version === version ? await ask() : undefined;
      if (document.version === version) return list;
    }
    return undefined;
  }

  typed(document: vscode.TextDocument, changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    this.lastTypedAt = Date.now();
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

  isFilledFor({ document, selection }: vscode.TextEditor): boolean {
    return this.isFilledAt(document, selection.active);
  }

  private isFilledAt(document: vscode.TextDocument, active: vscode.Position): boolean {
    const { listed } = this;
    if (listed?.document !== document || listed.start.line !== active.line || listed.start.isAfter(active))
      return false;
    return /^<?[^\s"'<>=]*$/.test(document.getText(new vscode.Range(listed.start, active)));
  }

  forget(): void {
    this.listed = undefined;
  }
}
