import { spawn } from 'node:child_process';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Result } from '../../../server/src/protocol';
import { asText } from '../as-text';

export interface Outcome {
  /** Null if the user cancelled it. */
  readonly code: number | null;
  readonly output: string;
  readonly notes: string;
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
        env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      });
      token.onCancellationRequested(() => child.kill());
      let [output, notes] = ['', ''];
      child.stdout.setEncoding('utf8').on('data', (data: string) => (output += data));
      child.stderr.setEncoding('utf8').on('data', (data: string) => {
        notes += data.replace(/^Page \d+ of \d+\n/gm, (line) => {
          progress.report({ message: line.trim(), increment: 10 });
          return '';
        });
      });
      return new Promise<Outcome>((resolve, reject) => {
        child.on('error', reject);
        child.on('close', (code) => resolve({ code, output, notes: notes.trim() }));
      });
    },
  );
}

export async function importWithCli(
  context: vscode.ExtensionContext,
  source: vscode.Uri,
  to: 'xml' | 'md',
): Promise<Result<'apidoc/import'> | undefined> {
  const name = path.basename(source.fsPath);
  // The source stays as it is, and the remarks say what Markdown could not hold.
  const args = ['convert', '--to', to, ...(to === 'md' ? ['--lossy'] : []), '--', name];
  const { code, output, notes } = await runCli(context, asText(`Importing ${name}`), args, path.dirname(source.fsPath));
  return code === null ? undefined : code === 0 ? { text: output, notes: [notes] } : { refusal: notes };
}
