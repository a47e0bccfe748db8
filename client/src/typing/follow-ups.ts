import * as vscode from 'vscode';
import type { FollowUpEdits } from '../../../server/src/protocol';
import type { Server } from '../server';
import { type Change, Duplicates } from './duplicates';
import { isInSynopsis } from './language-rules';

/** What a keystroke that may have a follow-up inserts. An end tag comes with its line when VS Code outdents that. */
const KEY = /^(?:[>/"'[]|\r?\n[ \t]*|[ \t]*(?:\]\]>)?<\/[^<>]+>)$/;
/** Our edits join the undo step of the keystroke. */
const SAME_UNDO_STEP = { undoStopBefore: false, undoStopAfter: false };
/** A save waits for this many attempts to remove duplicates. One fails only if the author types on meanwhile. */
const ATTEMPTS_BEFORE_SAVE = 3;

/** Red Hat's XML extension closes tags too, in XML files. */
export function closesTags(document: vscode.TextDocument): boolean {
  const byOthers =
    document.languageId === 'xml' &&
    vscode.extensions.getExtension('redhat.vscode-xml')?.isActive &&
    vscode.workspace.getConfiguration('xml', document).get('completion.autoCloseTags', true);
  return !byOthers && vscode.workspace.getConfiguration('apidoc', document).get('closeTags', true);
}

/** Each inserted text, with the offset at which it ends in the changed document. */
function insertionsOf(changes: readonly Change[]): { text: string; end: number }[] {
  let shift = 0;
  return changes
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset || a.rangeLength - b.rangeLength)
    .map(({ rangeOffset, rangeLength, text }) => {
      const end = rangeOffset + shift + text.length;
      shift += text.length - rangeLength;
      return { text, end };
    })
    .filter(({ text }) => text !== '');
}

function apply(editor: vscode.TextEditor, followUps: readonly FollowUpEdits[]): Thenable<boolean> {
  const edits = followUps
    .flatMap((followUp) => followUp.edits)
    .map(({ range: { start, end }, newText }) => ({
      range: new vscode.Range(start.line, start.character, end.line, end.character),
      newText,
    }));
  const [[{ cursorAt }], [{ newText }]] = [followUps, edits];
  // Only a snippet can leave the cursor before the text that it inserts.
  if (cursorAt !== undefined) {
    if (edits.length !== editor.selections.length || edits.some((edit) => edit.newText !== newText))
      return Promise.resolve(false);
    const snippet = new vscode.SnippetString()
      .appendText(newText.slice(0, cursorAt))
      .appendTabstop(0)
      .appendText(newText.slice(cursorAt));
    const ranges = edits.map(({ range }) => range);
    return editor.insertSnippet(snippet, ranges, { ...SAME_UNDO_STEP, keepWhitespace: true });
  }
  return editor.edit((builder) => {
    for (const { range, newText } of edits) {
      if (range.isEmpty) builder.insert(range.start, newText);
      else builder.replace(range, newText);
    }
  }, SAME_UNDO_STEP);
}

/**
 * The edits that follow keystrokes in one document. They all come late, and VS Code refuses an edit if the text has
 * changed meanwhile. So there are two kinds:
 *
 * - The server's edit, such as an end tag, is made only if nothing has happened since its key. It is not tried again.
 * - The removal of a duplicate is right at any time. It is tried until it succeeds, and a save waits for it.
 */
class FollowUps {
  private duplicates = this.noDuplicates();
  /** The cursors after the last key, while its follow-up is still wanted. */
  private keystroke: readonly vscode.Position[] | undefined = undefined;
  /** The server's edits that are on their way to the editor, and the version that they would make. */
  private sent: { version: number; followUps: readonly FollowUpEdits[] } | undefined = undefined;
  private removal: Promise<void> | undefined = undefined;

  constructor(
    private readonly server: Server,
    private readonly document: vscode.TextDocument,
  ) {}

  onChange({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    this.keystroke = undefined;
    if (reason !== undefined) {
      // After an undo or a redo, the text is as the author wants it.
      this.duplicates = this.noDuplicates();
      return;
    }
    const insertions = insertionsOf(contentChanges);
    this.duplicates.follow(contentChanges);
    for (const { text, end } of insertions) {
      const side = this.sideIfOurs(text);
      if (side) this.duplicates.add(end - text.length, text, side);
      if (side !== 'after cursor' && text.endsWith('>')) this.findSurplus(end);
    }
    if (this.duplicates.surplus.length > 0) void this.removeSurplus();
    else if (insertions.length > 0 && insertions.every(({ text, end }) => this.isKey(text, end)))
      this.ask(insertions.map(({ end }) => end)).catch((error: unknown) => this.server.report(error));
  }

  onCursorMove(selections: readonly vscode.Selection[]): void {
    if (!selections.every(({ active }) => this.keystroke?.some((position) => position.isEqual(active))))
      this.keystroke = undefined;
  }

  /** Nothing may change after a save, so whatever is due happens before it. */
  async beforeSave(): Promise<void> {
    this.keystroke = undefined;
    for (let attempt = 0; attempt < ATTEMPTS_BEFORE_SAVE && this.duplicates.surplus.length > 0; attempt++)
      await this.removeSurplus();
  }

  private noDuplicates(): Duplicates {
    return new Duplicates((start, end) => this.document.getText(this.rangeOf(start, end)));
  }

  private rangeOf(start: number, end: number): vscode.Range {
    return new vscode.Range(this.document.positionAt(start), this.document.positionAt(end));
  }

  private isKey(text: string, end: number): boolean {
    if (text === '-') return this.document.getText(this.rangeOf(end - '<!--'.length, end)) === '<!--';
    // Enter before an end tag lines that up. Before one that we added, it would move the line that is being typed.
    return KEY.test(text) && !(text.includes('\n') && this.duplicates.isAdded(end));
  }

  private sideIfOurs(text: string): 'before cursor' | 'after cursor' | undefined {
    if (this.sent?.version !== this.document.version || text.length < 2 || !text.endsWith('>')) return undefined;
    const own = this.sent.followUps.find(({ edits }) => edits.some(({ newText }) => newText === text));
    return own && (own.cursorAt === undefined ? 'before cursor' : 'after cursor');
  }

  private findSurplus(offset: number): void {
    const { document, duplicates } = this;
    duplicates.checkAt(offset);
    // In Markdown, this tag counts only at the start of a line. VS Code's rules miss that after an unusual layout.
    const { line, character } = document.positionAt(offset);
    const indent = /^([ \t]+)<\/synopsis>$/.exec(document.lineAt(line).text.slice(0, character))?.[1];
    if (
      indent &&
      document.languageId === 'markdown' &&
      this.server.isOurs(document.uri) &&
      isInSynopsis(document, line - 1)
    )
      duplicates.surplus.push({ start: offset - character, end: offset - character + indent.length });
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

  /** Makes one attempt, unless one is under way. If the author's typing defeats it, the next one follows. */
  private removeSurplus(): Promise<void> {
    const { version } = this.document;
    return (this.removal ??= Promise.resolve(this.remove())
      .catch((error: unknown) => this.server.report(error))
      .then(() => {
        this.removal = undefined;
        // A refusal with the text unchanged, as in a read-only file, would only come again.
        if (this.duplicates.surplus.length > 0 && this.document.version !== version) void this.removeSurplus();
      }));
  }

  private remove(): Thenable<boolean> {
    const { document } = this;
    const ranges = this.duplicates.surplus.map(({ start, end }) => this.rangeOf(start, end));
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    if (editor) return editor.edit((builder) => ranges.forEach((range) => builder.delete(range)), SAME_UNDO_STEP);
    const edit = new vscode.WorkspaceEdit();
    for (const range of ranges) edit.delete(document.uri, range);
    return vscode.workspace.applyEdit(edit);
  }
}

/** Closes tags as they are typed, and takes back what the author then types again. */
export function registerFollowUps(server: Server): vscode.Disposable[] {
  const byDocument = new Map<vscode.TextDocument, FollowUps>();
  return [
    vscode.workspace.onDidChangeTextDocument((event) => {
      const { document } = event;
      if (event.contentChanges.length === 0 || !server.mayBeOurs(document)) return;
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
    vscode.workspace.onDidCloseTextDocument((document) => byDocument.delete(document)),
  ];
}
