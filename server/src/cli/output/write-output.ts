import fs from 'node:fs';
import path from 'node:path';
import { describeError } from '../../files/file-system';
import { statOf } from '../../node/disk';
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

/** Writes new files into a folder, all or none, and returns the exit code. */
export function deliverFolder(files: readonly { name: string; text: string }[], folder: string): number {
  const paths = files.map(({ name }) => path.join(folder, name));
  const taken = paths.find((file) => statOf(file, false));
  if (taken) {
    note(`${taken} is there already, so nothing was written. To follow a changed source, use "apidoc update".`);
    return 1;
  }
  if (files.every(({ text }, index) => deliver(text, paths[index]) === 0)) return 0;
  for (const file of paths.filter((each) => statOf(each, false))) fs.rmSync(file);
  return 1;
}
