import { spawn } from 'node:child_process';
import * as vscode from 'vscode';
import { BUILD_EVENTS, type BuildEvent } from '../../../server/src/shared/protocol';

export interface Outcome {
  /** Null if the user cancelled it. */
  readonly code: number | null;
  readonly output: string;
  readonly notes: string;
  /** Whether errors in the catalog were all that stopped a build. */
  readonly isStoppedByErrors: boolean;
}

/** Runs the bundled command line with a progress notification. Long work there never holds up the language server. */
export function runCli(
  context: vscode.ExtensionContext,
  title: string,
  args: string[],
  cwd: string,
): Thenable<Outcome> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (progress, token) => {
      const child = spawn(process.execPath, [context.asAbsolutePath('dist/cli.js'), ...args], {
        cwd,
        env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', [BUILD_EVENTS]: '1' },
        stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      });
      token.onCancellationRequested(() => child.kill());
      let [output, notes] = ['', ''];
      let isStoppedByErrors = false;
      child.stdout!.setEncoding('utf8').on('data', (data: string) => (output += data));
      child.stderr!.setEncoding('utf8').on('data', (data: string) => (notes += data));
      let shownPercent = 0;
      child.on('message', (event: BuildEvent) => {
        if (event.kind === 'stoppedByErrors') isStoppedByErrors = true;
        else {
          const percent = (event.done * 100) / event.total;
          progress.report({ message: `Page ${event.done} of ${event.total}`, increment: percent - shownPercent });
          shownPercent = percent;
        }
      });
      return new Promise<Outcome>((resolve, reject) => {
        child.on('error', reject);
        child.on('close', (code) => resolve({ code, output, notes: notes.trim(), isStoppedByErrors }));
      });
    },
  );
}
