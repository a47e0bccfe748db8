import fs from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../syntax/limits';
import { causeOf } from '../syntax/problem';
import { decode, type Decoded } from '../files/encoding';

export interface FileText extends Decoded {
  /** Past the limit. The text is then only its beginning. */
  readonly tooLarge?: boolean;
}

interface FileBytes {
  readonly bytes: Buffer;
  readonly tooLarge: boolean;
}

/** Most files fit, and then take no `stat` and no allocation. */
const scratch = Buffer.allocUnsafe(256 * 1024);

/**
 * A file's bytes, which are good until the next read. Throws what the file system throws. Knowing that it is a regular
 * file saves a call. Should a pipe have taken its place since, the read does not wait for it.
 */
export function readBytes(file: string, isRegular: boolean): FileBytes {
  const handle = fs.openSync(file, fs.constants.O_RDONLY | (isRegular ? fs.constants.O_NONBLOCK : 0));
  try {
    let length = 0;
    // A file system that gives less than it has does so by whole blocks. A pipe may stop anywhere.
    for (let got = 512; got !== 0 && (!isRegular || got % 512 === 0) && length < scratch.length; length += got) {
      got = fs.readSync(handle, scratch, length, scratch.length - length, null);
    }
    if (length < scratch.length) return { bytes: scratch.subarray(0, length), tooLarge: false };
    const rest = readAtMost(handle, LIMITS.fileBytes - scratch.length);
    return rest ? { bytes: Buffer.concat([scratch, ...rest]), tooLarge: false } : { bytes: scratch, tooLarge: true };
  } finally {
    fs.closeSync(handle);
  }
}

/** The rest of a file, or nothing if that is more than `limit` bytes. A pipe or a device has no size, and may never end. */
function readAtMost(handle: number, limit: number): Buffer[] | undefined {
  if (fs.fstatSync(handle).size > LIMITS.fileBytes) return undefined;
  const buffer = Buffer.allocUnsafe(scratch.length);
  const pieces: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const got = fs.readSync(handle, buffer);
    if (got === 0) return pieces;
    pieces.push(Buffer.from(buffer.subarray(0, got)));
    total += got;
  }
  return undefined;
}

export function textOfBytes({ bytes, tooLarge }: FileBytes): FileText {
  return tooLarge ? { ...decode(bytes), fault: undefined, tooLarge } : decode(bytes);
}

export function readText(file: string): FileText {
  return textOfBytes(readBytes(file, false));
}

/** For a file that we look for by its name. Nobody has asked us to wait for a pipe or a device of that name. */
export function readRegularText(file: string): FileText {
  if (!fs.statSync(file).isFile()) throw new Error('it is not a regular file');
  return textOfBytes(readBytes(file, true));
}

/** One write may take only a part of the bytes, and the next one then says why. */
export function writeAll(handle: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(handle, bytes, written);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      // The pipe is full, so its reader gets a few milliseconds.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function statOf(file: string, followLinks: boolean = true): fs.Stats | undefined {
  try {
    return (followLinks ? fs.statSync : fs.lstatSync)(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A file's identity: its path with links and letter case resolved, as far as it exists. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

export function isInside(file: string, folder: string): boolean {
  return (
    file.startsWith(folder) &&
    (file.length === folder.length || file[folder.length] === path.sep || folder.endsWith(path.sep))
  );
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith(path.sep) ? folder + name : folder + path.sep + name;
}

/** Like `relativePath`, and much faster, for a file that is known to lie in the folder. */
export function pathBelow(folder: string, file: string): string {
  const relative = file.slice(folder.length + (folder.endsWith(path.sep) ? 0 : 1));
  return path.sep === '/' ? relative : relative.replaceAll(path.sep, '/');
}

/** With `/` on every platform. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}

/** The code of a system's error, like `ENOENT`. Other errors give the empty string. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** A file system error in plain words, without the code and the path that Node puts around them. */
export function describeError(error: unknown): string {
  const cause = causeOf(error);
  return /^E[A-Z]+: ([^,]+)/.exec(cause)?.[1] ?? cause;
}
