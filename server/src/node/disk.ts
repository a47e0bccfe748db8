import fs from 'node:fs';
import path from 'node:path';
import { codeOf, type FileKind, type FileSystem, isAbsence } from '../files/file-system';
import { LIMITS } from '../syntax/limits';
import { withTimeLimit } from './time-limit';

export const DISK: FileSystem = {
  kindOf(file, followLinks) {
    const stat = statOf(file, followLinks);
    return stat && kindOf(stat);
  },
  list: (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).map((entry) => ({ name: entry.name, kind: kindOf(entry) })),
  read,
  readStart: (file) => read(file, true, true).bytes,
  realPath,
  readLink(link) {
    try {
      fs.statSync(link);
    } catch (error) {
      if (!isAbsence(error)) throw error;
    }
    return fs.readlinkSync(link);
  },
  withTimeLimit,
  dateOf(file) {
    const fixed = process.env.SOURCE_DATE_EPOCH;
    return new Date(fixed ? Number(fixed) * 1000 : Math.min(Date.now(), statOf(file)?.mtimeMs ?? Infinity));
  },
};

function kindOf(entry: fs.Stats | fs.Dirent): FileKind {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'other';
}

/** A reused read buffer. Most files fit, and so need no `stat` and no allocation. */
const scratch = Buffer.allocUnsafe(256 * 1024);

/** `isRegular` usually saves the last `read` call, which would only confirm the end. */
function read(file: string, isRegular: boolean, wantsStart: boolean = false): { bytes: Buffer; tooLarge: boolean } {
  const handle = fs.openSync(file, fs.constants.O_RDONLY | (isRegular ? fs.constants.O_NONBLOCK : 0));
  try {
    let length = 0;
    // A regular file's read stops early only on a block boundary. A pipe's may stop anywhere.
    for (let got = 512; got !== 0 && (!isRegular || got % 512 === 0) && length < scratch.length; length += got) {
      got = fs.readSync(handle, scratch, length, scratch.length - length, null);
    }
    if (length < scratch.length || wantsStart) return { bytes: scratch.subarray(0, length), tooLarge: false };
    const rest = readAtMost(handle, LIMITS.fileBytes - scratch.length);
    return rest ? { bytes: Buffer.concat([scratch, ...rest]), tooLarge: false } : { bytes: scratch, tooLarge: true };
  } finally {
    fs.closeSync(handle);
  }
}

/** Reads the rest of a file, or returns undefined past `limit` bytes. A pipe or device has no size, and may not end. */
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

/** Writes all the bytes. After a partial write, the next one continues or throws the reason. */
export function writeAll(handle: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(handle, bytes, written);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      // The pipe is full, so wait briefly for its reader.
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
