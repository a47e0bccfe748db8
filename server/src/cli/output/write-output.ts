import { describeError } from '../../files/file-system';
import { descriptorAt, writeAtomically } from '../../node/write';
import { note, printableLines, writeResult } from './streams';

/** Writes a result to a file or standard output, and returns the exit code. */
export function deliver(text: string, output: string | undefined): number {
  try {
    if (output === undefined || descriptorAt(output) === 1)
      writeResult(process.stdout.isTTY ? printableLines(text) : text);
    else writeAtomically(output, text);
    return 0;
  } catch (error) {
    note(`${output}: the file cannot be written: ${describeError(error)}.`);
    return 1;
  }
}
