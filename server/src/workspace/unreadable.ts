import { describeError, isAbsence } from '../files/file-system';

/** A file or folder that a scan could not read. It has no document to report the problem in. */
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

/** The message for a log. It includes the path, since nothing else there does. */
export function noticeOf({ path, kind, cause }: Unreadable): string {
  return `${path}: the ${kind} cannot be read: ${cause}`;
}
