import * as vscode from 'vscode';
import type { FollowUpEdits } from '../../../server/src/protocol';
import type { Server } from '../server';
import { throttled } from '../throttle';

/** What has been typed at one cursor since a keystroke, in offsets. It starts right after that key's character. */
interface Since {
  start: number;
  end: number;
}

const KEY = /^(?:[>/"'[]|\r?\n[ \t]*)$/;
/** Keystrokes that have waited for a pause through this many others are given up. */
const MAX_WAITING = 200;

/** Red Hat's XML extension closes tags too, in XML files. */
export function closesTags(document: vscode.TextDocument): boolean {
  const byOthers =
    document.languageId === 'xml' &&
    vscode.extensions.getExtension('redhat.vscode-xml')?.isActive &&
    vscode.workspace.getConfiguration('xml', document).get('completion.autoCloseTags', true);
  return !byOthers && vscode.workspace.getConfiguration('apidoc', document).get('closeTags', true);
}

/** Carries a stretch over a change. False if the change took the key's own character. */
function follow(since: Since, { rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent): boolean {
  const [end, growth] = [rangeOffset + rangeLength, text.length - rangeLength];
  if (rangeOffset > since.end) return true;
  if (rangeOffset >= since.start) since.end = Math.max(since.end, end) + growth;
  else if (end < since.start) [since.start, since.end] = [since.start + growth, since.end + growth];
  else return false;
  return true;
}

/** The stretches that start with this event, if it is one of our keys typed at every cursor. */
function keystrokeIn(changes: readonly vscode.TextDocumentContentChangeEvent[]): Since[] {
  if (!changes.every(({ text }) => KEY.test(text))) return [];
  let shift = 0;
  return changes
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset)
    .map(({ rangeOffset, rangeLength, text }) => {
      const start = rangeOffset + shift + text.length;
      shift += text.length - rangeLength;
      return { start, end: start };
    });
}

/** Makes the edits part of the keystroke's own undo step. VS Code refuses them if the text has changed meanwhile. */
function apply(editor: vscode.TextEditor, followUps: readonly FollowUpEdits[]): Thenable<boolean> {
  const edits = followUps
    .flatMap((followUp) => followUp.edits)
    .map(({ range: { start, end }, newText }) => ({
      range: new vscode.Range(start.line, start.character, end.line, end.character),
      newText,
    }));
  const undo = { undoStopBefore: false, undoStopAfter: false };
  const [[{ cursorAt }], [{ newText }]] = [followUps, edits];
  const isOneSnippet =
    cursorAt !== undefined &&
    edits.length === editor.selections.length &&
    edits.every(
      (edit) => edit.newText === newText && editor.selections.some(({ active }) => edit.range.contains(active)),
    );
  if (isOneSnippet) {
    const snippet = new vscode.SnippetString()
      .appendText(newText.slice(0, cursorAt))
      .appendTabstop(0)
      .appendText(newText.slice(cursorAt));
    return editor.insertSnippet(
      snippet,
      edits.map(({ range }) => range),
      { ...undo, keepWhitespace: true },
    );
  }
  return editor.edit((builder) => {
    for (const { range, newText } of edits) {
      if (range.isEmpty) builder.insert(range.start, newText);
      else builder.replace(range, newText);
    }
  }, undo);
}

/**
 * Closes tags and lines up end tags as they are typed. The server's answer comes a moment after the key, so a keystroke
 * waits here, and is asked about again, until an answer fits the text as it then is.
 */
export function registerFollowUps(server: Server): vscode.Disposable[] {
  let editor: vscode.TextEditor | undefined;
  let waiting: Since[][] = [];

  const answerLatest = async (): Promise<void> => {
    // The language client hears of a change after us, and must pass it on before we ask.
    await new Promise((resolve) => setTimeout(resolve));
    const [keystroke, target] = [waiting.at(-1), editor];
    if (!keystroke || !target) return;
    const { document } = target;
    const { version } = document;
    const done = (): unknown => (waiting = waiting.filter((other) => other !== keystroke));
    const answer = await server
      .request('apidoc/followUp', {
        uri: document.uri.toString(),
        since: keystroke.map(({ start, end }) =>
          server.rangeOf(new vscode.Range(document.positionAt(start), document.positionAt(end))),
        ),
        closesTags: closesTags(document),
      })
      .catch(() => null);
    if (!answer || (answer.version === version && answer.followUps.length === 0)) done();
    else if (answer.version === version && document.version === version && waiting.includes(keystroke)) {
      // A refusal with the text unchanged, as in a read-only file, would only come again.
      if ((await apply(target, answer.followUps)) || document.version === version) done();
    }
    if (waiting.length > 0) ask();
  };
  const ask = throttled(answerLatest, 0, (error) => {
    waiting = [];
    server.report(error);
  });

  return [
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const active = vscode.window.activeTextEditor;
      if (contentChanges.length === 0 || (document !== active?.document && document !== editor?.document)) return;
      if (active !== editor || reason !== undefined) [editor, waiting] = [active, []];
      if (reason !== undefined || document !== active?.document || !server.mayBeOurs(document)) return;
      // The changes of one event come last first, so each one's offsets hold when its turn comes.
      waiting = waiting.filter((keystroke) =>
        keystroke.every((since) => contentChanges.every((change) => follow(since, change))),
      );
      const keystroke = keystrokeIn(contentChanges);
      if (keystroke.length > 0) waiting = [...waiting.slice(-MAX_WAITING), keystroke];
      if (waiting.length > 0) ask();
    }),
  ];
}
