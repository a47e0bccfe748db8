import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../../model/group-by';
import { foldedPath } from '../../render/site/addresses';
import { describeError } from '../../files/file-system';
import { isInside } from '../../files/paths';
import { realPath, statOf } from '../disk';
import { Staging } from './staging';
import { destinationOf } from '../write';

const MANIFEST = '.apidoc-site.json';

function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

function readManifest(file: string): Map<string, string> {
  const stat = statOf(file);
  if (!stat) return new Map();
  let text: string;
  try {
    text = stat.isFile() ? fs.readFileSync(file, 'utf8') : '';
  } catch (error) {
    throw new Error(`${file} cannot be read: ${describeError(error)}`, { cause: error });
  }
  try {
    return new Map(Object.entries((JSON.parse(text) as { files: Record<string, string> }).files));
  } catch {
    throw new Error(
      `${file} is damaged, so there is no telling which files are the site's. Build into an empty folder`,
    );
  }
}

/**
 * The folder that a site is built into. A manifest says which files there are ours. New ones wait in a staging
 * folder until all are made, so a build that fails leaves the site as it was.
 */
export class SiteFolder {
  private readonly after = new Map<string, string>();
  /** Maps each new or changed file to its path in the staging folder. */
  private readonly staged = new Map<string, string>();
  private readonly safeFolders = new Set<string>();
  private readonly spellingsBefore: ReadonlyMap<string, readonly string[]>;
  /** Old files whose names changed only in case, on a file system that ignores case. */
  private readonly respelled = new Set<string>();

  private constructor(
    private readonly root: string,
    private readonly isNew: boolean,
    private readonly staging: Staging,
    private readonly before: ReadonlyMap<string, string>,
  ) {
    this.spellingsBefore = groupBy([...before.keys()], foldedPath);
  }

  /** Keeps other builds out of the folder until `commit` or `abandon`. */
  static async open(folder: string): Promise<SiteFolder> {
    const root = destinationOf(folder);
    const stat = statOf(root);
    if (stat && !stat.isDirectory()) throw new Error(`${folder} is a file, and the site needs a folder`);
    const staging = await Staging.claim(root);
    try {
      return new SiteFolder(root, !stat, staging, readManifest(path.join(root, MANIFEST)));
    } catch (error) {
      staging.remove();
      throw error;
    }
  }

  has(file: string): boolean {
    return this.after.has(file);
  }

  add(file: string, content: string | Uint8Array): void {
    const digest = digestOf(content);
    this.after.set(file, digest);
    if (!this.staysInside(file)) throw new Error(`${this.at(file)} lies behind a link that leaves the site's folder`);
    this.staging.showLife();
    const existing = statOf(this.at(file), false);
    const oldSpelling = existing?.isFile() ? this.oldSpellingOf(file) : undefined;
    if (oldSpelling !== undefined) this.respelled.add(oldSpelling);
    else if (existing?.isFile() && existing.size === Buffer.byteLength(content) && this.holds(file, digest)) return;
    else if (existing && (!existing.isFile() || !this.before.has(file))) {
      throw new Error(
        `${this.at(file)} is not from an earlier build, and is not overwritten. Move it, or build into another folder`,
      );
    }
    this.staged.set(file, this.staging.add(content));
  }

  /** Moves the new files into place. Returns the stale files that were kept because someone edited them. */
  commit(): string[] {
    // List old and new files first, so that the next build recognizes both if this one is interrupted.
    this.writeManifest(new Map([...this.before, ...this.after]));
    const kept: string[] = [];
    for (const [file, digest] of this.before) {
      this.staging.showLife();
      if (this.after.has(file) || !this.staysInside(file) || !statOf(this.at(file), false)?.isFile()) continue;
      if (this.respelled.has(file) || this.holds(file, digest)) this.remove(file);
      else kept.push(file);
    }
    const made = new Set<string>();
    for (const [file, waiting] of this.staged) {
      const folder = path.dirname(this.at(file));
      if (made.size < made.add(folder).size) fs.mkdirSync(folder, { recursive: true });
      fs.renameSync(waiting, this.at(file));
    }
    this.writeManifest(this.after);
    this.staging.remove();
    return kept;
  }

  abandon(): void {
    this.staging.remove();
    if (this.isNew && fs.readdirSync(this.root).length === 0) fs.rmdirSync(this.root);
  }

  private at(file: string): string {
    return path.join(this.root, file);
  }

  /** The last build's name for this same file, if it differs only in case, like `getUser` and `getuser`. */
  private oldSpellingOf(file: string): string | undefined {
    const inodeOf = (name: string): bigint | undefined =>
      fs.lstatSync(this.at(name), { bigint: true, throwIfNoEntry: false })?.ino;
    return this.spellingsBefore.get(foldedPath(file))?.find((old) => old !== file && inodeOf(old) === inodeOf(file));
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
      // Stop at the first folder that is not empty.
    }
  }

  private writeManifest(files: ReadonlyMap<string, string>): void {
    const text = `${JSON.stringify({ files: Object.fromEntries(files) }, undefined, 1)}\n`;
    fs.renameSync(this.staging.add(text), this.at(MANIFEST));
  }
}
