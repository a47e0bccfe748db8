import * as vscode from 'vscode';
import type { FollowUpEdits } from '../../../server/src/shared/protocol';
import type { Server } from '../server';
import { changesOf, edit, rangeOf, SAME_UNDO_STEP } from './changes';
import { Corrections } from './corrections';

/** What a keystroke that may have a follow-up inserts. An end tag comes with its line when VS Code outdents that. */
const KEY = /^(?:[>/"'[]|\r?\n[ \t]*|[ \t]*(?:\]\]>)?<\/[^<>]+>)$/;

/** Red Hat's XML extension closes tags too, in XML files. */
export function closesTags(document: vscode.TextDocument): boolean {
  const byOthers =
    document.languageId === 'xml' &&
    vscode.extensions.getExtension('redhat.vscode-xml')?.isActive &&
    vscode.workspace.getConfiguration('xml', document).get('completion.autoCloseTags', true);
  return !byOthers && vscode.workspace.getConfiguration('apidoc', document).get('closeTags', true);
}

function apply(editor: vscode.TextEditor, followUps: readonly FollowUpEdits[]): Thenable<boolean> {
  const edits = followUps
    .flatMap((followUp) => followUp.edits)
    .map(({ range: { start, end }, newText }) => ({
      range: new vscode.Range(start.line, start.character, end.line, end.character),
      text: newText,
    }));
  const [[{ cursorAt }], [{ text }]] = [followUps, edits];
  // Only a snippet can leave the cursor before the text that it inserts.
  if (cursorAt !== undefined) {
    if (edits.length !== editor.selections.length || edits.some((each) => each.text !== text))
      return Promise.resolve(false);
    const snippet = new vscode.SnippetString()
      .appendText(text.slice(0, cursorAt))
      .appendTabstop(0)
      .appendText(text.slice(cursorAt));
    const ranges = edits.map(({ range }) => range);
    return editor.insertSnippet(snippet, ranges, { ...SAME_UNDO_STEP, keepWhitespace: true });
  }
  return edit(editor, edits);
}

/**
 * The edits that follow keystrokes in one document. They all come late, and VS Code refuses an edit if the text has
 * changed meanwhile. So the server's edit, such as an end tag, is made only if nothing has happened since its key. It is
 * not tried again, unlike the `corrections`.
 */
class FollowUps {
  readonly corrections: Corrections;
  /** The cursors after the last key, while its follow-up is still wanted. */
  private keystroke: readonly vscode.Position[] | undefined = undefined;
  /** The server's edits that are on their way to the editor, and the version that they would make. */
  private sent: { version: number; followUps: readonly FollowUpEdits[] } | undefined = undefined;

  constructor(
    private readonly server: Server,
    private readonly document: vscode.TextDocument,
  ) {
    this.corrections = new Corrections(server, document);
  }

  onChange(event: vscode.TextDocumentChangeEvent): void {
    const { corrections, server } = this;
    const { duplicates } = corrections;
    const changes = changesOf(event);
    const insertions = changes.filter(({ text }) => text !== '');
    this.keystroke = undefined;
    const isCorrection = corrections.follow(changes);
    if (isCorrection) return;
    for (const { text, start } of insertions) {
      const side = this.sideIfOurs(text);
      if (side) duplicates.add(start, text, side);
      if (side !== 'after cursor' && text.endsWith('>')) duplicates.checkAt(start + text.length);
    }
    if (corrections.due.length > 0) void corrections.correct();
    else if (insertions.length > 0 && insertions.every(({ text, start }) => this.isKey(text, start + text.length)))
      this.ask(insertions.map(({ text, start }) => start + text.length)).catch((error: unknown) =>
        server.report(error),
      );
  }

  forget(): void {
    this.keystroke = undefined;
    this.corrections.forget();
  }

  beforeSave(): Promise<void> {
    this.keystroke = undefined;
    return this.corrections.beforeSave();
  }

  onCursorMove(selections: readonly vscode.Selection[]): void {
    if (!selections.every(({ active }) => this.keystroke?.some((position) => position.isEqual(active))))
      this.keystroke = undefined;
  }

  private isKey(text: string, end: number): boolean {
    if (text === '-') return this.document.getText(rangeOf(this.document, end - '<!--'.length, end)) === '<!--';
    // Enter before an end tag lines that up. Before one that we added, it would move the line that is being typed.
    return KEY.test(text) && !(text.includes('\n') && this.corrections.duplicates.isAdded(end));
  }

  private sideIfOurs(text: string): 'before cursor' | 'after cursor' | undefined {
    if (this.sent?.version !== this.document.version || text.length < 2 || !text.endsWith('>')) return undefined;
    const own = this.sent.followUps.find(({ edits }) => edits.some(({ newText }) => newText === text));
    return own && (own.cursorAt === undefined ? 'before cursor' : 'after cursor');
  }

  private async ask(offsets: readonly number[]): Promise<void> {
    const { document, server } = this;
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document) return;
    const keystroke = (this.keystroke = offsets.map((offset) => document.positionAt(offset)));
    // The language client hears of a change after us, and must pass it on before we ask.
    await new Promise((resolve) => setTimeout(resolve));
    if (this.keystroke !== keystroke) return;
    const answer = await server.request('apidoc/followUp', {
      uri: document.uri.toString(),
      since: keystroke.map(({ line, character }) => ({ start: { line, character }, end: { line, character } })),
      closesTags: closesTags(document),
    });
    if (this.keystroke !== keystroke || editor !== vscode.window.activeTextEditor) return;
    if (answer?.version !== document.version || answer.followUps.length === 0) return;
    this.sent = { version: document.version + 1, followUps: answer.followUps };
    await apply(editor, answer.followUps);
  }
}

/** Closes tags as they are typed, and takes back what the author then types again. */
export function registerFollowUps(server: Server): vscode.Disposable[] {
  const byDocument = new Map<vscode.TextDocument, FollowUps>();
  return [
    vscode.workspace.onDidChangeTextDocument((event) => {
      const { document } = event;
      if (event.contentChanges.length === 0 || !server.mayBeOurs(document)) return;
      if (event.reason !== undefined) {
        // After an undo or a redo, the text is as the author wants it.
        byDocument.get(document)?.forget();
        return;
      }
      if (!byDocument.has(document)) byDocument.set(document, new FollowUps(server, document));
      byDocument.get(document)!.onChange(event);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections }) =>
      byDocument.get(textEditor.document)?.onCursorMove(selections),
    ),
    vscode.workspace.onWillSaveTextDocument((event) => {
      const followUps = byDocument.get(event.document);
      if (followUps) event.waitUntil(followUps.beforeSave());
    }),
    vscode.workspace.onDidSaveTextDocument((document) => byDocument.get(document)?.corrections.afterSave()),
    vscode.workspace.onDidCloseTextDocument((document) => byDocument.delete(document)),
  ];
}
