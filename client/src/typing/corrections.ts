import * as vscode from 'vscode';
import type { Server } from '../server';
import { type Change, type Correction, edit, rangeOf } from './changes';
import { Duplicates } from './duplicates';
import { Indents } from './indents';
import { LostEnter } from './lost-enter';

/** How long a save waits for the corrections, in milliseconds. VS Code stops asking a listener that takes 1,500. */
const MAX_SAVE_DELAY = 1200;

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

/**
 * The corrections of one document. A correction removes a duplicate, mends an indentation or puts back an Enter. It needs
 * no server, and is right at any time. It is tried until it succeeds, and a save waits for it.
 */
export class Corrections {
  readonly duplicates: Duplicates;
  private readonly indents: Indents;
  private readonly lostEnter: LostEnter;
  /** The edits that are on their way to the editor, and the version that they would make. */
  private sent: { version: number; edits: readonly Correction[] } | undefined = undefined;
  /** Set while corrections are being sent. */
  private attempt: Promise<void> | undefined = undefined;
  /** The version for which a save began with corrections still due. */
  private versionAtSave: number | undefined = undefined;

  constructor(
    private readonly server: Server,
    private readonly document: vscode.TextDocument,
  ) {
    this.duplicates = new Duplicates((start, end) => document.getText(rangeOf(document, start, end)));
    this.indents = new Indents(document);
    this.lostEnter = new LostEnter(document);
  }

  get due(): Correction[] {
    return [...this.duplicates.surplus, ...this.indents.corrections, ...this.lostEnter.corrections];
  }

  /** Takes in a change of the text. Returns true if the change is the corrections that were sent. */
  follow(changes: readonly Change[]): boolean {
    const { document, server } = this;
    this.duplicates.follow(changes);
    if (this.areSent(changes)) {
      this.clearDue();
      return true;
    }
    this.indents.follow(changes, server.isTypedAsOurs(document) ? indentUnit(document, changes) : undefined);
    this.lostEnter.follow(changes, server.list.offered);
    return false;
  }

  forget(): void {
    this.duplicates.clear();
    this.clearDue();
  }

  private clearDue(): void {
    [this.duplicates.surplus, this.indents.corrections, this.lostEnter.corrections] = [[], [], []];
  }

  private areSent(changes: readonly Change[]): boolean {
    const { version, edits = [] } = this.sent ?? {};
    const isAmongChanges = ({ start, end, text }: Correction): boolean =>
      changes.some((each) => each.rangeOffset === start && each.rangeLength === end - start && each.text === text);
    return version === this.document.version && edits.every(isAmongChanges);
  }

  /** Nothing may change after a save, so whatever is due happens before it. */
  async beforeSave(): Promise<void> {
    this.versionAtSave = this.due.length > 0 ? this.document.version : undefined;
    if (this.versionAtSave === undefined) return;
    await Promise.race([this.correct(), new Promise((resolve) => setTimeout(resolve, MAX_SAVE_DELAY))]);
  }

  /** On an overloaded machine VS Code saves without waiting for us. The file must not keep the uncorrected text then. */
  async afterSave(): Promise<void> {
    const { document, versionAtSave } = this;
    this.versionAtSave = undefined;
    if (versionAtSave === undefined) return;
    await this.attempt;
    const isOnlyCorrected = document.version === versionAtSave + 1 && this.due.length === 0;
    // `isDirty` is false after any save, even if a correction came while the file was written. A needless save does nothing.
    if (isOnlyCorrected) await document.save();
  }

  correct(): Promise<void> {
    return (this.attempt ??= this.correctUntilDone()
      .catch((error: unknown) => this.server.report(error))
      .finally(() => (this.attempt = undefined)));
  }

  private async correctUntilDone(): Promise<void> {
    // A refusal with the text unchanged, as in a read-only file, would only come again.
    for (let tried; this.due.length > 0 && this.document.version !== tried;) {
      tried = this.document.version;
      await this.send();
    }
  }

  private async send(): Promise<boolean> {
    const { document } = this;
    // Only the difference is written, since a replacement next to the cursor would select the new text.
    const differences = this.due.map(({ start, end, text }) => {
      const old = document.getText(rangeOf(document, start, end));
      // At the end of the indentation, one space of ours could not be told from one that the author types.
      if (old !== '' && text.endsWith(old)) return { start, end: start, text: text.slice(0, -old.length) };
      const kept = old.startsWith(text) ? text.length : text.startsWith(old) ? old.length : 0;
      return { start: start + kept, end, text: text.slice(kept) };
    });
    this.sent = { version: document.version + 1, edits: differences };
    const edits = differences.map(({ start, end, text }) => ({ range: rangeOf(document, start, end), text }));
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    if (editor) return edit(editor, edits);
    const workspaceEdit = new vscode.WorkspaceEdit();
    for (const { range, text } of edits) workspaceEdit.replace(document.uri, range, text);
    return vscode.workspace.applyEdit(workspaceEdit);
  }
}
