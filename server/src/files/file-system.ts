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
  /** True if the file is over the size limit. `text` is then only its beginning. */
  readonly tooLarge?: boolean;
}

/**
 * All that the engine needs of the place where files are kept. The host hands one in: the disk, a git revision, the
 * editor's files, or memory. Paths are absolute, and an error has a `code` as Node's do, such as `ENOENT`.
 */
export interface FileSystem {
  /** Returns undefined if the path does not exist or cannot be examined. */
  kindOf(path: string, followLinks?: boolean): FileKind | undefined;
  list(folder: string): readonly FolderEntry[];
  /**
   * The bytes are valid until the next read. For a file over the size limit, they may be only its start. `isRegular`
   * means that the caller saw a regular file there, so the read must not block if it is now a pipe.
   */
  read(file: string, isRegular: boolean): FileBytes;
  /** At least the first 256 KB of a regular file. Without this method, `read` serves. */
  readStart?(file: string): Uint8Array;
  /** A file's identity: its path with links and letter case resolved, as far as it exists. */
  realPath(path: string): string;
  /** Returns a link's target. Throws if we may not follow the link. */
  readLink(link: string): string;
  /** An asynchronous file system reports uncached files as absent. This fetches them, or returns undefined if none. */
  fetchMissed?(): Promise<void> | undefined;
  /** Whether there is anything for `fetchMissed` to get. */
  readonly hasMissed?: boolean;
  /** Drops the cached copies of these paths, or of all paths if none are given. */
  forget?(paths?: readonly string[]): void;
  /** Runs the work, and throws if it takes too long. Not every host can interrupt it. */
  readonly withTimeLimit?: TimeLimit;
  /** The date to print on a manual page made from this file. */
  dateOf?(file: string): Date;
}

export type TimeLimit = <Result>(work: () => Result) => Result;

/** Long work, in steps. Each step yields the number of files read, or a promise to wait for. */
export type Task<Result> = Generator<number | Promise<unknown>, Result>;

/** Repeats the work, fetching the files that it missed, until it misses none. */
export function* retryUntilFetched<Result>(files: FileSystem, work: () => Result): Task<Result> {
  for (;;) {
    const result = work();
    const fetch = files.fetchMissed?.();
    if (!fetch) return result;
    yield fetch;
  }
}

/** Runs a task synchronously. The file system must not need to fetch. */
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

/** Truncates a file that is too large. Its start is enough to tell whether it is apidoc. */
export function withinLimit(bytes: Uint8Array): FileBytes {
  const tooLarge = bytes.length > LIMITS.fileBytes;
  return { bytes: tooLarge ? bytes.subarray(0, 256 * 1024) : bytes, tooLarge };
}

/** The code of a system's error, like `ENOENT`. Other errors give the empty string. */
export function codeOf(error: unknown): string {
  return (error as { code?: string } | undefined)?.code ?? '';
}

/** Whether an error means that the path does not exist, as opposed to being unreadable. */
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
