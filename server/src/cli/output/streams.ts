import fs from 'node:fs';
import { codeOf, describeError } from '../../files/file-system';
import { writeAll } from '../../node/disk';

/** Control characters, and the marks that reorder the rest of a line. A tab does no harm. */
const CONTROLS = /[^\P{Cc}\t]|[\u202A-\u202E\u2066-\u2069]/gu;

/** Replaces control characters, so that authors' text and file names cannot control a terminal or forge log lines. */
export function printable(text: string): string {
  return text.replace(CONTROLS, '\uFFFD');
}

/** Like `printable`, but keeps line ends. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n');
}

/** Like `JSON.stringify`, but also escapes the control characters that JSON allows. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(CONTROLS, (control) =>
    control === '\n' ? control : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** One line on standard error, so that it never mixes with a result. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

let goesToFile: boolean | undefined;
let hasFailed = false;

/** Writes to standard output. After a failure the command goes on with its work, and ends with exit code 1. */
export function writeResult(text: string): void {
  if (hasFailed) return;
  try {
    // Node's stream for a file does not notice when only a part was written, as on a full disk.
    if ((goesToFile ??= fs.fstatSync(1).isFile())) writeAll(1, Buffer.from(text));
    else process.stdout.write(text);
  } catch (error) {
    reportFailure(error);
  }
}

export function outputHasFailed(): boolean {
  return hasFailed;
}

function reportFailure(error: unknown): void {
  hasFailed = true;
  note(`apidoc: the output cannot be written: ${describeError(error)}.`);
}

/** Handles write errors. A closed pipe, as with `| head`, is not a failure. */
export function handleStreamErrors(): void {
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') reportFailure(error);
    process.exit(hasFailed ? 1 : process.exitCode);
  });
  // Errors on stderr cannot be reported anywhere, and do not affect the work.
  process.stderr.on('error', () => {});
}
