import * as vscode from 'vscode';
import type { Cursor, ToPreview } from './messages';

/** Milliseconds for which the editor's scroll events are ignored after a cursor move or a scroll of ours. */
const IGNORE_SCROLL_MS = 250;

/** Keeps a preview and the editor of its document at the same place. The cursor leads, unless the author scrolls. */
export class Following implements vscode.Disposable {
  /** The document version that the page shows. Lines from another version would mark the wrong block. */
  private shownVersion: number | undefined = undefined;
  /** The cursor has moved, and the page has not been told yet. */
  private hasMoved = false;
  private quietUntil = 0;
  private topLine: number | undefined = undefined;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly editorOf: () => vscode.TextEditor | undefined,
    private readonly post: (message: ToPreview) => void,
  ) {
    this.listeners = [
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => textEditor === editorOf() && this.onCursor()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (
          contentChanges.length > 0 &&
          document === vscode.window.activeTextEditor?.document &&
          document === editorOf()?.document
        )
          this.onCursor();
      }),
      vscode.window.onDidChangeTextEditorVisibleRanges(
        ({ textEditor }) => textEditor === editorOf() && this.onScroll(textEditor),
      ),
    ];
  }

  private get syncsScroll(): boolean {
    return vscode.workspace.getConfiguration('apidoc').get('preview.syncScroll', true);
  }

  /** Call this on requesting a render, and the function it returns on getting one. `isNew`: the document is another. */
  rendering(isNew: boolean): () => Cursor | undefined {
    const editor = this.editorOf();
    const [version, line] = [editor?.document.version, editor?.selection.active.line];
    return () => {
      this.shownVersion = version;
      if (!editor || line === undefined) return undefined;
      const isCurrent = editor.document.version === version;
      const scrolls = (this.hasMoved || isNew) && this.syncsScroll;
      if (isCurrent) this.hasMoved = false;
      if (isNew) this.topLine = editor.visibleRanges.at(0)?.start.line;
      return { line: isCurrent ? editor.selection.active.line : line, scrolls };
    };
  }

  /** The reader has scrolled the page to this line. */
  scrollEditor(line: number): void {
    if (!this.syncsScroll) return;
    this.quietUntil = Date.now() + IGNORE_SCROLL_MS;
    this.editorOf()?.revealRange(new vscode.Range(line, 0, line, 0), vscode.TextEditorRevealType.AtTop);
  }

  private onCursor(): void {
    const editor = this.editorOf()!;
    this.quietUntil = Date.now() + IGNORE_SCROLL_MS;
    this.hasMoved = editor.document.version !== this.shownVersion;
    if (!this.hasMoved) this.post({ type: 'cursor', line: editor.selection.active.line, scrolls: this.syncsScroll });
  }

  private onScroll(editor: vscode.TextEditor): void {
    // The range also changes when a line is added, with no scrolling at all.
    const [before, line] = [this.topLine, editor.visibleRanges.at(0)?.start.line ?? 0];
    this.topLine = line;
    if (line !== before && this.syncsScroll && Date.now() > this.quietUntil) this.post({ type: 'scroll', line });
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners).dispose();
  }
}
