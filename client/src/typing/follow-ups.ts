import * as vscode from 'vscode';
import type { FollowUpEdits } from '../../../server/src/shared/protocol';
import type { Server } from '../server';
import { type Change, changesOf, type Correction } from './changes';
import { Duplicates } from './duplicates';
import { Indents } from './indents';
import { LostEnter } from './lost-enter';

/** What a keystroke that may have a follow-up inserts. An end tag comes with its line when VS Code outdents that. */
const KEY = /^(?:[>/"'[]|\r?\n[ \t]*|[ \t]*(?:\]\]>)?<\/[^<>]+>)$/;
/** Our edits join the undo step of the keystroke. */
const SAME_UNDO_STEP = { undoStopBefore: false, undoStopAfter: false };
/** How long a save waits for the corrections, in milliseconds. VS Code stops asking a listener that takes 1,500. */
const MAX_SAVE_DELAY = 1200;

/** Red Hat's XML extension closes tags too, in XML files. */
export function closesTags(document: vscode.TextDocument): boolean {
  const byOthers =
    document.languageId === 'xml' &&
    vscode.extensions.getExtension('redhat.vscode-xml')?.isActive &&
    vscode.workspace.getConfiguration('xml', document).get('completion.autoCloseTags', true);
  return !byOthers && vscode.workspace.getConfiguration('apidoc', document).get('closeTags', true);
}

/**
 * One level of indentation, if these changes are ours to indent. They are not if the author has turned VS Code's rules
 * off, or if they lie away from the cursors, as a formatter's do.
 */
function indentUnit(document: vscode.TextDocument, changes: readonly Change[]): string | undefined {
  const editor = vscode.window.activeTextEditor;
  const autoIndent = vscode.workspace.getConfiguration('editor', document).get('autoIndent', 'full');
  if (editor?.document !== document || !['full', 'advanced'].includes(autoIndent)) return undefined;
  // The cursor's move may be reported before the change or after it, so it may be on either line of an Enter.
  const isAtCursor = ({ start }: Change): boolean =>
    editor.selections.some(({ active }) => Math.abs(active.line - document.positionAt(start).line) <= 1);
  if (changes.length > 2 * editor.selections.length || !changes.every(isAtCursor)) return undefined;
  const { insertSpaces, indentSize } = editor.options;
  return insertSpaces ? ' '.repeat(Number(indentSize)) : '\t';
}

function edit(editor: vscode.TextEditor, edits: readonly { range: vscode.Range; text: string }[]): Thenable<boolean> {
  return editor.edit((builder) => {
    for (const { range, text } of edits) {
      if (range.isEmpty) builder.insert(range.start, text);
      else builder.replace(range, text);
    }
  }, SAME_UNDO_STEP);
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
 * changed meanwhile. So there are two kinds:
 *
 * - The server's edit, such as an end tag, is made only if nothing has happened since its key. It is not tried again.
 * - A correction removes a duplicate, mends an indentation or puts back an Enter. It needs no server, and is right at
 *   any time. It is tried until it succeeds, and a save waits for it.
 */
class FollowUps {
  private readonly duplicates: Duplicates;
  private readonly indents: Indents;
  private readonly lostEnter: LostEnter;
  /** The cursors after the last key, while its follow-up is still wanted. */
  private keystroke: readonly vscode.Position[] | undefined = undefined;
  /** The server's edits that are on their way to the editor, and the version that they would make. */
  private sent: { version: number; followUps: readonly FollowUpEdits[] } | undefined = undefined;
  /** The same for corrections. */
  private sentCorrections: { version: number; edits: readonly Correction[] } | undefined = undefined;
  /** Set while corrections are being sent. */
  private attempt: Promise<void> | undefined = undefined;
  /** The version for which a save began with corrections still due. */
  private versionAtSave: number | undefined = undefined;

  constructor(
    private readonly server: Server,
    private readonly document: vscode.TextDocument,
  ) {
    this.duplicates = new Duplicates((start, end) => document.getText(this.rangeOf(start, end)));
    this.indents = new Indents(document);
    this.lostEnter = new LostEnter(document);
  }

  onChange(event: vscode.TextDocumentChangeEvent): void {
    const { document, duplicates, server } = this;
    const changes = changesOf(event);
    const insertions = changes.filter(({ text }) => text !== '');
    this.keystroke = undefined;
    duplicates.follow(changes);
    if (this.areSentCorrections(changes)) return this.clearCorrections();
    this.indents.follow(changes, server.isOurs(document.uri) ? indentUnit(document, changes) : undefined);
    this.lostEnter.follow(changes, server.list.offered);
    for (const { text, start } of insertions) {
      const side = this.sideIfOurs(text);
      if (side) duplicates.add(start, text, side);
      if (side !== 'after cursor' && text.endsWith('>')) duplicates.checkAt(start + text.length);
    }
    if (this.corrections.length > 0) void this.correct();
    else if (insertions.length > 0 && insertions.every(({ text, start }) => this.isKey(text, start + text.length)))
      this.ask(insertions.map(({ text, start }) => start + text.length)).catch((error: unknown) =>
        server.report(error),
      );
  }

  forget(): void {
    this.keystroke = undefined;
    this.duplicates.clear();
    this.clearCorrections();
  }

  private clearCorrections(): void {
    [this.duplicates.surplus, this.indents.corrections, this.lostEnter.corrections] = [[], [], []];
  }

  private areSentCorrections(changes: readonly Change[]): boolean {
    const { version, edits = [] } = this.sentCorrections ?? {};
    const isAmongChanges = ({ start, end, text }: Correction): boolean =>
      changes.some((each) => each.rangeOffset === start && each.rangeLength === end - start && each.text === text);
    return version === this.document.version && edits.every(isAmongChanges);
  }

  onCursorMove(selections: readonly vscode.Selection[]): void {
    if (!selections.every(({ active }) => this.keystroke?.some((position) => position.isEqual(active))))
      this.keystroke = undefined;
  }

  /** Nothing may change after a save, so whatever is due happens before it. */
  async beforeSave(): Promise<void> {
    this.keystroke = undefined;
    this.versionAtSave = this.corrections.length > 0 ? this.document.version : undefined;
    if (this.versionAtSave === undefined) return;
    await Promise.race([this.correct(), new Promise((resolve) => setTimeout(resolve, MAX_SAVE_DELAY))]);
  }

  /** On an overloaded machine VS Code saves without waiting for us. The file must not keep the uncorrected text then. */
  async afterSave(): Promise<void> {
    const { document, versionAtSave } = this;
    this.versionAtSave = undefined;
    if (versionAtSave === undefined) return;
    await this.attempt;
    const isOnlyCorrected = document.version === versionAtSave + 1 && this.corrections.length === 0;
    if (isOnlyCorrected && document.isDirty) await document.save();
  }

  private get corrections(): Correction[] {
    return [...this.duplicates.surplus, ...this.indents.corrections, ...this.lostEnter.corrections];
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

  private correct(): Promise<void> {
    return (this.attempt ??= this.correctUntilDone()
      .catch((error: unknown) => this.server.report(error))
      .finally(() => (this.attempt = undefined)));
  }

  private async correctUntilDone(): Promise<void> {
    // A refusal with the text unchanged, as in a read-only file, would only come again.
    for (let tried; this.corrections.length > 0 && this.document.version !== tried;) {
      tried = this.document.version;
      await this.sendCorrections();
    }
  }

  private async sendCorrections(): Promise<boolean> {
    const { document } = this;
    // Only the difference is written, since a replacement next to the cursor would select the new text.
    const differences = this.corrections.map(({ start, end, text }) => {
      const old = document.getText(this.rangeOf(start, end));
      // At the end of the indentation, one space of ours could not be told from one that the author types.
      if (old !== '' && text.endsWith(old)) return { start, end: start, text: text.slice(0, -old.length) };
      const kept = old.startsWith(text) ? text.length : text.startsWith(old) ? old.length : 0;
      return { start: start + kept, end, text: text.slice(kept) };
    });
    this.sentCorrections = { version: document.version + 1, edits: differences };
    const edits = differences.map(({ start, end, text }) => ({ range: this.rangeOf(start, end), text }));
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    if (editor) return edit(editor, edits);
    const workspaceEdit = new vscode.WorkspaceEdit();
    for (const { range, text } of edits) workspaceEdit.replace(document.uri, range, text);
    return vscode.workspace.applyEdit(workspaceEdit);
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
    vscode.workspace.onDidSaveTextDocument((document) => byDocument.get(document)?.afterSave()),
    vscode.workspace.onDidCloseTextDocument((document) => byDocument.delete(document)),
  ];
}
