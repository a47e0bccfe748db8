import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isInside, realPath, statOf } from './files';
import { writeAtomically } from './write';

const MANIFEST = '.apidoc-site.json';
const STAGING = '.apidoc-staging';

function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

/**
 * The folder that a site is built into. A manifest says which files there are ours. New ones wait in a staging
 * folder until all are made, so a build that fails leaves the site as it was.
 */
export class SiteFolder {
  private readonly root: string;
  private readonly before: ReadonlyMap<string, string>;
  private readonly after = new Map<string, string>();
  private readonly staged: string[] = [];
  private readonly safeFolders = new Set<string>();
  private readonly isNew: boolean;

  constructor(folder: string) {
    this.root = realPath(folder);
    const stat = statOf(this.root);
    if (stat && !stat.isDirectory()) throw new Error(`${folder} is a file, and the site needs a folder`);
    this.isNew = !stat;
    this.before = this.readManifest();
    fs.rmSync(this.at(STAGING), { recursive: true, force: true });
    fs.mkdirSync(this.at(STAGING), { recursive: true });
  }

  has(file: string): boolean {
    return this.after.has(file);
  }

  add(file: string, content: string | Uint8Array): void {
    const digest = digestOf(content);
    this.after.set(file, digest);
    if (!this.staysInside(file)) throw new Error(`${this.at(file)} lies behind a link that leaves the site's folder`);
    const existing = this.isNew ? undefined : statOf(this.at(file), false);
    if (existing?.isFile() && existing.size === Buffer.byteLength(content) && this.holds(file, digest)) return;
    if (existing && (!existing.isFile() || !this.before.has(file))) {
      throw new Error(
        `${this.at(file)} is not from an earlier build, and is not overwritten. Move it, or build into another folder`,
      );
    }
    fs.writeFileSync(path.join(this.at(STAGING), String(this.staged.push(file))), content);
  }

  /** Puts the new files in place. Gives the stale ones that were left, because someone has changed them. */
  commit(): string[] {
    // Should this be cut short, the next build must still know all of these for its own.
    this.writeManifest(new Map([...this.before, ...this.after]));
    const kept: string[] = [];
    for (const [file, digest] of this.before) {
      if (this.after.has(file) || !this.staysInside(file) || !statOf(this.at(file), false)?.isFile()) continue;
      if (this.holds(file, digest)) this.remove(file);
      else kept.push(file);
    }
    const made = new Set<string>();
    this.staged.forEach((file, index) => {
      const folder = path.dirname(this.at(file));
      if (made.size < made.add(folder).size) fs.mkdirSync(folder, { recursive: true });
      fs.renameSync(path.join(this.at(STAGING), String(index + 1)), this.at(file));
    });
    this.writeManifest(this.after);
    fs.rmSync(this.at(STAGING), { recursive: true });
    return kept;
  }

  abandon(): void {
    fs.rmSync(this.at(STAGING), { recursive: true, force: true });
    if (this.isNew && fs.readdirSync(this.root).length === 0) fs.rmdirSync(this.root);
  }

  private at(file: string): string {
    return path.join(this.root, file);
  }

  private holds(file: string, digest: string): boolean {
    return digestOf(fs.readFileSync(this.at(file))) === digest;
  }

  private staysInside(file: string): boolean {
    const folder = path.dirname(this.at(file));
    if (!this.safeFolders.has(folder) && isInside(realPath(folder), this.root)) this.safeFolders.add(folder);
    return this.safeFolders.has(folder);
  }

  private remove(file: string): void {
    fs.rmSync(this.at(file));
    try {
      for (let folder = path.dirname(this.at(file)); folder !== this.root; folder = path.dirname(folder))
        fs.rmdirSync(folder);
    } catch {
      // The first folder that is not empty ends it.
    }
  }

  private readManifest(): Map<string, string> {
    if (!statOf(this.at(MANIFEST))) return new Map();
    try {
      const { files } = JSON.parse(fs.readFileSync(this.at(MANIFEST), 'utf8')) as { files: Record<string, string> };
      return new Map(Object.entries(files));
    } catch {
      throw new Error(
        `${this.at(MANIFEST)} is damaged, so there is no telling which files are the site's. Build into an empty folder`,
      );
    }
  }

  private writeManifest(files: ReadonlyMap<string, string>): void {
    writeAtomically(this.at(MANIFEST), `${JSON.stringify({ files: Object.fromEntries(files) }, undefined, 1)}\n`);
  }
}
