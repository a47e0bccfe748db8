import { describeError, isAbsence } from '../files/file-system';

/** A file or folder that a scan could not look into, and that therefore is no document. */
export interface Unreadable {
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'link';
  readonly cause: string;
  /** False if nothing of the catalog can be in it, as with a link that leads nowhere. */
  readonly mayHoldApidoc: boolean;
}

export function unreadableAt(path: string, kind: Unreadable['kind'], error: unknown, isWanted: boolean): Unreadable {
  return { path, kind, cause: describeError(error), mayHoldApidoc: isWanted && !isAbsence(error) };
}

/** For a log, where nothing else names the path. */
export function noticeOf({ path, kind, cause }: Unreadable): string {
  return `${path}: the ${kind} cannot be read: ${cause}`;
}
