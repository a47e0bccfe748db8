import * as vscode from 'vscode';
import type { Message } from 'vscode-languageclient';
// This import tells the language client that it runs in a browser.
import 'vscode-languageclient/browser';
import { activateIn } from '../activate';
import { BUILD_NEEDS_DISK } from '../commands/remarks';
import type { ServerListeners, ServerProcess } from '../host';

function startWorker(script: vscode.Uri, { onMessage, onOutput }: ServerListeners): ServerProcess {
  const worker = new Worker(script.toString(true));
  worker.onmessage = ({ data }: MessageEvent<Message>) => onMessage(data);
  // A worker goes on after an error.
  worker.onerror = ({ message }) => onOutput(`${message}\n`);
  return { send: (message) => worker.postMessage(message), kill: () => worker.terminate() };
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const script = vscode.Uri.joinPath(context.extensionUri, 'dist', 'browser', 'worker.js');
  context.subscriptions.push(
    vscode.commands.registerCommand('apidoc.buildSite', () => {
      throw new Error(BUILD_NEEDS_DISK);
    }),
  );
  await activateIn({ hasDisk: false, startServer: (listeners) => startWorker(script, listeners) }, context).ready();
}
