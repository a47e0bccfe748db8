import * as vscode from 'vscode';
import type { Change, Correction } from './changes';
import { survives } from './changes';

const REFERENCE = /(?<!["']|\]\()apidoc:(\S+)$/;

/**
 * An open completion list lags behind a burst of keys. If the author types the rest of `apidoc:hr/staff` and Enter in
 * that moment, Enter accepts an item instead of starting a line. This notices that, and puts back what was typed.
 */
export class LostEnter {
  corrections: Correction[] = [];
  /** The reference that the last key was typed at the end of. */
  private typed: { name: string; end: number } | undefined = undefined;

  constructor(private readonly document: vscode.TextDocument) {}

  /** Follows the changes of one event, which come last first. `offered` has the names in the list. */
  follow(changes: readonly Change[], offered: readonly string[]): void {
    const { document, typed } = this;
    for (const change of changes) this.corrections = this.corrections.filter((each) => survives(each, change));
    const [{ rangeOffset, rangeLength, text, start }] = changes;
    const end = start + text.length;
    const { line, character } = document.positionAt(end);
    const before = document.lineAt(line).text.slice(0, character);
    const name = changes.length === 1 ? REFERENCE.exec(before.slice(-300))?.[1] : undefined;
    this.typed = name && text.length === 1 && rangeLength === 0 ? { name, end } : undefined;

    // No list is meant to be open after a whole name, so accepting an item there was not what the author wanted.
    const isAccepted = rangeLength > 0 && typed?.end === rangeOffset + rangeLength && offered.includes(name ?? '');
    if (!isAccepted || !offered.includes(typed.name)) return;
    const lineBreak = (document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n') + /^[ \t]*/.exec(before)![0];
    this.corrections.push({ start: end - name!.length, end, text: typed.name + lineBreak });
  }
}
