import * as vscode from 'vscode';

/** Our edits join the undo step of the keystroke. */
export const SAME_UNDO_STEP = { undoStopBefore: false, undoStopAfter: false };

/** One change of a document. `rangeOffset` counts in the old text, and `start` in the new one. */
export interface Change {
  readonly rangeOffset: number;
  readonly rangeLength: number;
  readonly text: string;
  readonly start: number;
}

/** An edit that is still to be made. Its offsets are kept up to date as the text changes. */
export interface Correction {
  start: number;
  end: number;
  readonly text: string;
}

/** The changes of an event, from the end of the text backward. Each one's old offsets then hold when its turn comes. */
export function changesOf({ contentChanges }: vscode.TextDocumentChangeEvent): Change[] {
  let shift = 0;
  return contentChanges
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset || a.rangeLength - b.rangeLength)
    .map(({ rangeOffset, rangeLength, text }) => {
      const start = rangeOffset + shift;
      shift += text.length - rangeLength;
      return { rangeOffset, rangeLength, text, start };
    })
    .reverse();
}

/** Moves a correction past a change. False if the change altered its text. What is typed at its end stays outside. */
export function survives(correction: Correction, { rangeOffset, rangeLength, text }: Change): boolean {
  if (rangeOffset + rangeLength >= correction.start) return rangeOffset >= correction.end;
  correction.start += text.length - rangeLength;
  correction.end += text.length - rangeLength;
  return true;
}

export function edit(
  editor: vscode.TextEditor,
  edits: readonly { range: vscode.Range; text: string }[],
): Thenable<boolean> {
  return editor.edit((builder) => {
    for (const { range, text } of edits) {
      if (range.isEmpty) builder.insert(range.start, text);
      else builder.replace(range, text);
    }
  }, SAME_UNDO_STEP);
}

export function rangeOf(document: vscode.TextDocument, start: number, end: number): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}
