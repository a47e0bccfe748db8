import { TOO_LARGE } from '../syntax/limits';
import type { Problem } from '../syntax/problem';
import { decode } from './encoding';
import { absence, type FileSystem, type FileText } from './file-system';

export function readText(files: FileSystem, file: string, isRegular: boolean = false): FileText {
  const { bytes, tooLarge } = files.read(file, isRegular);
  return tooLarge ? { ...decode(bytes), fault: undefined, tooLarge } : decode(bytes);
}

/** For a file that we look for by its name. Nobody has asked us to wait for a pipe or a device of that name. */
export function readRegularText(files: FileSystem, file: string): FileText {
  const kind = files.kindOf(file);
  if (kind !== 'file') throw kind ? new Error('it is not a regular file') : absence();
  return readText(files, file, true);
}

/** Why the text is not all that the file holds. */
export function failureOf({ tooLarge, fault }: FileText): Problem | undefined {
  if (tooLarge) return { code: 'limit-exceeded', span: { start: 0, end: 0 }, message: TOO_LARGE };
  return (
    fault && { code: 'unreadable-file', span: { start: fault.offset, end: fault.offset + 1 }, message: fault.message }
  );
}
