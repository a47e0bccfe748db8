import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../files/file-system';
import { realPath, statOf, writeAll } from './disk';

/** As many as Linux follows. */
const MAX_LINKS = 40;
/** Matches the path of a file descriptor, such as `/dev/fd/1`. `/dev/stdout` links to one. */
const OPEN_FILE = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
/** Errors that forbid replacing a file, but may still allow writing into it. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EBUSY', 'EINVAL', 'EROFS', 'ENOTSUP'];

/** Where a write to this path lands. Unlike `realPath`, it follows a link to a file that does not exist yet. */
export function destinationOf(file: string): string {
  let current = path.resolve(file);
  for (let links = 0; links < MAX_LINKS; links++) {
    current = path.join(realPath(path.dirname(current)), path.basename(current));
    if (OPEN_FILE.test(current)) return current;
    if (!statOf(current, false)?.isSymbolicLink()) return realPath(current);
    current = path.resolve(path.dirname(current), fs.readlinkSync(current));
  }
  return current;
}

/** The file descriptor of this process that a path stands for, if any: 1 for `/dev/stdout`. */
export function descriptorAt(file: string): number | undefined {
  const match = OPEN_FILE.exec(destinationOf(file));
  return match && (match[1] === undefined || Number(match[1]) === process.pid) ? Number(match[2]) : undefined;
}

/**
 * Writes a file whole or not at all. Its owner, its permissions and the links to it stay, and a read-only file is
 * refused. A device, a pipe or a file that a process has open is written to, and never replaced.
 */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const descriptor = descriptorAt(file);
  if (descriptor !== undefined) return writeAll(descriptor, bytes);
  const target = destinationOf(file);
  const existing = statOf(target, false);
  if (!existing) {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    return replace(target, bytes);
  }
  if (!existing.isFile()) return fs.appendFileSync(target, bytes);
  // Check the mode ourselves: root could write the file, and anyone who may write its folder could replace it.
  if ((existing.mode & 0o222) === 0) throw new Error('it is read-only');
  fs.accessSync(target, fs.constants.W_OK);
  if (existing.nlink > 1) return overwrite(target, bytes);
  try {
    replace(target, bytes, existing);
  } catch (error) {
    if (!CANNOT_REPLACE.includes(codeOf(error))) throw error;
    overwrite(target, bytes);
  }
}

/** Makes a new file beside the target and renames it, so that not even a crash leaves half a file. */
function replace(target: string, bytes: Uint8Array, existing?: fs.Stats): void {
  const temporary = path.join(path.dirname(target), `.apidoc-${randomUUID()}.tmp`);
  const handle = fs.openSync(temporary, 'wx', existing ? 0o600 : 0o666);
  try {
    try {
      writeAll(handle, bytes);
      if (existing) {
        const { uid, gid } = fs.fstatSync(handle);
        if (uid !== existing.uid || gid !== existing.gid) fs.fchownSync(handle, existing.uid, existing.gid);
        fs.fchmodSync(handle, existing.mode);
      }
    } finally {
      fs.closeSync(handle);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Writes into the file itself, which keeps its hard links and its owner. If that fails, the old bytes are put back. */
function overwrite(target: string, bytes: Uint8Array): void {
  const handle = fs.openSync(target, 'r+');
  try {
    const old = fs.readFileSync(handle);
    let written = 0;
    try {
      while (written < bytes.length) written += fs.writeSync(handle, bytes, written, bytes.length - written, written);
      fs.ftruncateSync(handle, bytes.length);
    } catch (error) {
      fs.ftruncateSync(handle, old.length);
      fs.writeSync(handle, old, 0, Math.min(written, old.length), 0);
      throw error;
    }
  } finally {
    fs.closeSync(handle);
  }
}
