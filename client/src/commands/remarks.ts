import * as vscode from 'vscode';
import { asText } from '../as-text';
import type { Server } from '../server';

export const BUILD_NEEDS_DISK =
  'A site is built from files on a disk. Open a clone in VS Code, or run "apidoc build" there.';

/** Shows the first remark of a conversion, and logs them all. */
export function tell(server: Server, what: string, notes: string): void {
  if (notes === '') return;
  server.log.appendLine(`${what}:\n${notes}`);
  void vscode.window
    .showInformationMessage(asText(`${what}, with remarks: ${notes.split('\n')[0]}`), 'Show all')
    .then((choice) => choice && server.log.show());
}
