import { createHash, randomBytes, randomInt } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { codeOf } from '../../files/file-system';
import { statOf } from '../disk';

/** The name holds the machine and the process that made the folder. Earlier releases used the bare prefix. */
const NAME = /^\.apidoc-staging(?:-(\w+)-(\d+)-\w+)?$/;
/** A build that has shown no sign of life for this long is taken to have been killed. */
const SILENCE_MS = 60_000;
const ATTEMPTS = 5;

/** Process ids mean something only on one machine, and in one container there. */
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
  if (!machine || Date.now() - (statOf(folder)?.mtimeMs ?? 0) > SILENCE_MS) return false;
  return machine !== machineId() || (Number(pid) !== process.pid && isRunning(Number(pid)));
}

/**
 * The folder in which one build's files wait, inside the site's folder. It is also that build's lock: each build makes
 * its own and then looks for others, so two can never both find themselves alone. A build that was wrongly taken for
 * dead has lost its files, and fails without touching the site.
 */
export class Staging {
  private count = 0;
  private lastSign = Date.now();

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
      // Two that start together both step back, and chance decides which of them returns first.
      await pause(randomInt(10, 150));
    }
  }

  /** Stores a file, and gives the path at which it waits. */
  add(content: string | Uint8Array): string {
    const file = path.join(this.folder, String(++this.count));
    fs.writeFileSync(file, content);
    return file;
  }

  /** To be called often. A build never pauses, so a timer could not do this. */
  showLife(): void {
    const now = Date.now();
    if (now - this.lastSign < 1000) return;
    this.lastSign = now;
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
