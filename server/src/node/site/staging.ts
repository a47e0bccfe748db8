import { createHash, randomBytes, randomInt } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { codeOf } from '../../files/file-system';
import { statOf } from '../disk';

/** A staging folder's name has the machine and process that made it. One without them counts as abandoned. */
const NAME = /^\.apidoc-staging(?:-(\w+)-(\d+)-\w+)?$/;
/** A build that has not touched its staging folder for this long is assumed dead. */
const STALE_MS = 60_000;
const ATTEMPTS = 5;

/** Identifies the machine and container, since a process id is valid only there. */
function machineId(): string {
  const container = statOf('/proc/self/ns/pid')?.ino;
  return createHash('sha256').update(`${os.hostname()} ${container}`).digest('hex').slice(0, 8);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isInUse(folder: string): boolean {
  const [, machine, pid] = NAME.exec(path.basename(folder))!;
  if (!machine || Date.now() - (statOf(folder)?.mtimeMs ?? 0) > STALE_MS) return false;
  return machine !== machineId() || (Number(pid) !== process.pid && isRunning(Number(pid)));
}

/**
 * Holds one build's new files, inside the site's folder. It is also the lock: each build creates its own folder and
 * then looks for others, so two can never both proceed. A build wrongly assumed dead loses its folder, and fails
 * without touching the site.
 */
export class Staging {
  private count = 0;
  private lastHeartbeat = Date.now();

  private constructor(private readonly folder: string) {}

  /** Clears away what killed builds have left. Throws if another build is at work. */
  static async claim(site: string): Promise<Staging> {
    const own = path.join(site, `.apidoc-staging-${machineId()}-${process.pid}-${randomBytes(4).toString('hex')}`);
    for (let attempt = 1; ; attempt++) {
      fs.mkdirSync(own, { recursive: true });
      const staging = new Staging(own);
      try {
        const rival = staging.findRival();
        if (rival === undefined) return staging;
        throw new Error(
          `another build is writing to ${site}. Let it finish. If it was killed, try again in a minute, or remove ${path.basename(rival)} there`,
        );
      } catch (error) {
        staging.remove();
        if (attempt === ATTEMPTS) throw error;
      }
      // Two builds that start together both back off. A random delay lets one go first.
      await pause(randomInt(10, 150));
    }
  }

  /** Writes a file to the staging folder, and returns its path. */
  add(content: string | Uint8Array): string {
    const file = path.join(this.folder, String(++this.count));
    fs.writeFileSync(file, content);
    return file;
  }

  /** Touches the folder to show that the build is alive. Call it often: a timer never fires during a build. */
  showLife(): void {
    const now = Date.now();
    if (now - this.lastHeartbeat < 1000) return;
    this.lastHeartbeat = now;
    fs.utimesSync(this.folder, now / 1000, now / 1000);
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private findRival(): string | undefined {
    const site = path.dirname(this.folder);
    const others = fs
      .readdirSync(site)
      .filter((name) => NAME.test(name) && name !== path.basename(this.folder))
      .map((name) => path.join(site, name));
    const rival = others.find(isInUse);
    if (rival === undefined) for (const other of others) fs.rmSync(other, { recursive: true, force: true });
    return rival;
  }
}
