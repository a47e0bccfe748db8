import * as vscode from 'vscode';
import { ResponseError } from 'vscode-languageclient';
import type { ReopenFirst } from '../../server/src/shared/protocol';
import { asText } from './as-text';

/** VS Code's names for encodings. Any other is the WHATWG name without punctuation: `utf-16le` is `utf16le`. */
const NAMES = new Map([
  ['macintosh', 'macroman'],
  ['ibm866', 'cp866'],
  ['big5', 'cp950'],
]);

/** Opens a file in an encoding, or decodes it anew if it is open. */
export async function reopen(uri: vscode.Uri, encoding: string): Promise<void> {
  if (
    vscode.workspace.textDocuments.some((document) => document.isDirty && document.uri.toString() === uri.toString())
  ) {
    throw new Error(
      `${asText(vscode.workspace.asRelativePath(uri))} has unsaved changes, and was read in the wrong encoding. Undo them, and reopen it as ${encoding}.`,
    );
  }
  await vscode.workspace.openTextDocument(uri, { encoding: NAMES.get(encoding) ?? encoding.replace(/[-_]/g, '') });
}

/** VS Code would open a closed Latin-1 file as UTF-8 to edit it. If the server says so, we open those, and ask again. */
export function withReopening<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  return ask().catch(async (error: unknown) => {
    const files = error instanceof ResponseError ? (error.data as ReopenFirst | undefined)?.reopen : undefined;
    if (!files) throw error;
    for (const { uri, encoding } of files) await reopen(vscode.Uri.parse(uri), encoding);
    return ask();
  });
}
