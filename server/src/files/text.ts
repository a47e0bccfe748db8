import { TOO_LARGE } from '../syntax/limits';
import type { Problem } from '../syntax/problem';
import { decode } from './encoding';
import { absence, type FileSystem, type FileText } from './file-system';

export function readText(files: FileSystem, file: string, isRegular: boolean = false): FileText {
  const { bytes, tooLarge } = files.read(file, isRegular);
  return tooLarge ? { ...decode(bytes), fault: undefined, tooLarge } : decode(bytes);
}

/** Reads a file that we found by name. It refuses a pipe or a device, which could block. */
export function readRegularText(files: FileSystem, file: string): FileText {
  const kind = files.kindOf(file);
  if (kind !== 'file') throw kind ? new Error('it is not a regular file') : absence();
  return readText(files, file, true);
}

/** The problem to report if the file was too large or could not be decoded. */
export function failureOf({ tooLarge, fault }: FileText): Problem | undefined {
  if (tooLarge) return { code: 'limit-exceeded', span: { start: 0, end: 0 }, message: TOO_LARGE };
  return (
    fault && { code: 'unreadable-file', span: { start: fault.offset, end: fault.offset + 1 }, message: fault.message }
  );
}
