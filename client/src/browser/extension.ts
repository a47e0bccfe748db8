import * as vscode from 'vscode';
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  LanguageClient,
  type MessageTransports,
} from 'vscode-languageclient/browser';
import { activateIn } from '../activate';
import { BUILD_NEEDS_DISK } from '../commands/remarks';
import type { Host } from '../host';

export { deactivate } from '../activate';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  let worker: Worker | undefined;
  // The language client does not end the worker of a server that it restarts.
  const startWorker = (): Promise<MessageTransports> => {
    worker?.terminate();
    worker = new Worker(vscode.Uri.joinPath(context.extensionUri, 'dist', 'browser', 'worker.js').toString(true));
    // VS Code's stand-in for `Worker` is one that the language client does not recognise.
    return Promise.resolve({ reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) });
  };
  const host: Host = {
    hasDisk: false,
    createClient: (options) => new LanguageClient('apidoc', 'apidoc', startWorker, options),
  };
  context.subscriptions.push(
    { dispose: () => worker?.terminate() },
    vscode.commands.registerCommand('apidoc.buildSite', () => {
      throw new Error(BUILD_NEEDS_DISK);
    }),
  );
  await activateIn(host, context).start();
}
