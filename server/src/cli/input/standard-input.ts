import path from 'node:path';
import { type FileSystem, withinLimit } from '../../files/file-system';
import { LIMITS } from '../../syntax/limits';
import { cwd } from './paths';

/** The path that stands for standard input. A `$ref` in it starts from the current folder. */
export const STANDARD_INPUT = path.join(cwd, '-');

/** Reads standard input, up to the size limit, and gives the files with it among them. */
export async function withStandardInput(files: FileSystem): Promise<FileSystem> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const piece of process.stdin)
    if (pieces.push(piece as Buffer) && (length += (piece as Buffer).length) > LIMITS.fileBytes) break;
  const content = withinLimit(Buffer.concat(pieces));
  return {
    ...files,
    kindOf: (file, followLinks) => (file === STANDARD_INPUT ? 'other' : files.kindOf(file, followLinks)),
    read: (file, isRegular) => (file === STANDARD_INPUT ? content : files.read(file, isRegular)),
  };
}
