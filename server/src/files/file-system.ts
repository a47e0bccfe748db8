import { LIMITS } from '../syntax/limits';
import { causeOf } from '../syntax/problem';
import type { Decoded } from './encoding';

/** `other` is a pipe, a device or a socket. */
export type FileKind = 'file' | 'folder' | 'link' | 'other';

export interface FolderEntry {
  readonly name: string;
  readonly kind: FileKind;
}

export interface FileBytes {
  readonly bytes: Uint8Array;
  readonly tooLarge: boolean;
}

export interface FileText extends Decoded {
  /** Past the limit. The text is then only its beginning. */
  readonly tooLarge?: boolean;
}

/**
 * All that the engine needs of the place where files are kept. The host hands one in: the disk, a git revision, the
 * editor's files, or memory. Paths are absolute, and an error has a `code` as Node's do, such as `ENOENT`.
 */
export interface FileSystem {
  /** Nothing if there is nothing, or if it cannot be told. */
  kindOf(path: string, followLinks?: boolean): FileKind | undefined;
  list(folder: string): readonly FolderEntry[];
  /**
   * Good until the next read. Of a file past the limit on size it may give only the start. With `isRegular` the caller
   * has seen a regular file there, and does not want to wait for a pipe that has taken its place.
   */
  read(file: string, isRegular: boolean): FileBytes;
  /** A file's identity: its path with links and letter case resolved, as far as it exists. */
  realPath(path: string): string;
  /** What a link says. It throws where we may not follow the link. */
  readLink(link: string): string;
  /**
   * For files that take time to get. Such a file system answers as if what it does not have yet were absent, and this
   * gets all of that. It gives nothing if nothing was missed.
   */
  fetchMissed?(): Promise<void> | undefined;
  /** Whether there is anything for `fetchMissed` to get. */
  readonly hasMissed?: boolean;
  /** For a file system that keeps copies: these paths may have changed, or else any. */
  forget?(paths?: readonly string[]): void;
  /** Runs the work, and throws if it takes too long. Not every host can interrupt it. */
  readonly withTimeLimit?: TimeLimit;
  /** The date that a manual page made from this file bears. */
  dateOf?(file: string): Date;
}

export type TimeLimit = <Result>(work: () => Result) => Result;

/** Long work, in steps. Each gives how many files have been read, or something to wait for before the next. */
export type Task<Result> = Generator<number | Promise<unknown>, Result>;

/** Does the work again and again, until the file system has had all that it asks for. */
export function* retryUntilFetched<Result>(files: FileSystem, work: () => Result): Task<Result> {
  for (;;) {
    const result = work();
    const fetch = files.fetchMissed?.();
    if (!fetch) return result;
    yield fetch;
  }
}

/** For a file system that has its files at hand. */
export function finish<Result>(steps: Task<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function finishWaiting<Result>(steps: Task<Result>): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await step.value;
  }
}

/** The start of a file that is too large is enough to tell whether it is ours. */
export function withinLimit(bytes: Uint8Array): FileBytes {
  const tooLarge = bytes.length > LIMITS.fileBytes;
  return { bytes: tooLarge ? bytes.subarray(0, 256 * 1024) : bytes, tooLarge };
}

/** The code of a system's error, like `ENOENT`. Other errors give the empty string. */
export function codeOf(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? '';
}

/** Whether an error says that there is nothing at the path, rather than that it is closed to us. */
export function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(error));
}

export function absence(): Error {
  return Object.assign(new Error('no such file or directory'), { code: 'ENOENT' });
}

/** A file system error in plain words, without the code and the path that Node puts around them. */
export function describeError(error: unknown): string {
  const cause = causeOf(error);
  return /^E[A-Z]+: ([^,]+)/.exec(cause)?.[1] ?? cause;
}
