import fs from 'node:fs';
import { codeOf, describeError } from '../../files/file-system';
import { writeAll } from '../../node/disk';

/** Control characters, and the marks that reorder the rest of a line. A tab does no harm. */
const CONTROLS = /[^\P{Cc}\t]|[\u202A-\u202E\u2066-\u2069]/gu;

/** Authors' text and file names must not steer the terminal, nor start a line of their own in a log. */
export function printable(text: string): string {
  return text.replace(CONTROLS, '\uFFFD');
}

/** The same for a text whose line ends are meant. */
export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n');
}

/** JSON lets some control characters stand as they are. Their escapes mean the same, and are safe to show. */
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

/** A reader that has seen enough, like `head`, closes its pipe. That is no failure. */
export function handleStreamErrors(): void {
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') reportFailure(error);
    process.exit(hasFailed ? 1 : process.exitCode);
  });
  // There is nowhere left to say that remarks are lost, and the work does not depend on them.
  process.stderr.on('error', () => {});
}
