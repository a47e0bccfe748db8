import fs from 'node:fs';
import path from 'node:path';
import type { Document } from '../catalog/document';
import type { Files, FoundFile } from '../catalog/links';
import { childPath, isInside, realPath, statOf } from '../node/disk';

interface Listed {
  readonly name: string;
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

/** By their names in NFC. A folder that cannot be read is empty. */
function listingOf(folder: string): Map<string, Listed> {
  const listing = new Map<string, Listed>();
  try {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const isLink = entry.isSymbolicLink();
      const target = isLink ? statOf(childPath(folder, entry.name)) : entry;
      if (target) listing.set(entry.name.normalize(), { name: entry.name, isFolder: target.isDirectory(), isLink });
    }
  } catch {
    // Whoever links into it is told that the file is not there.
  }
  return listing;
}

/**
 * Finds what links name, in listings of the folders that they lead through. Letter case then counts on every system, as
 * it does on GitHub and on a web server.
 */
export class LinkedFiles implements Files {
  private readonly listings = new Map<string, Map<string, Listed>>();

  surround(document: Document): boolean {
    return path.isAbsolute(document.id);
  }

  find(document: Document, written: string): FoundFile | undefined {
    let [id, isFolder] = [path.dirname(document.id), true];
    const names: string[] = [];
    for (const part of path.posix.normalize(written).split('/')) {
      if (part === '' || part === '.') continue;
      const entry: Listed | undefined =
        part === '..'
          ? { name: part, isFolder: true, isLink: false }
          : isFolder
            ? this.listing(id).get(part.normalize())
            : undefined;
      if (!entry) return undefined;
      id = entry.isLink ? realPath(childPath(id, entry.name)) : path.join(id, entry.name);
      isFolder = entry.isFolder;
      names.push(entry.name);
    }
    return { id, path: names.join('/'), isFolder };
  }

  list(document: Document, folder: string): Listed[] {
    const found = this.find(document, folder);
    return found?.isFolder ? [...this.listing(found.id).values()] : [];
  }

  /** Lists again the folders that a change at these paths may concern, or else all. Gives whether any differs. */
  refresh(changed?: readonly string[]): boolean {
    if (this.listings.size === 0) return false;
    const places = changed?.map((file) => childPath(realPath(path.dirname(file)), path.basename(file)));
    let differs = false;
    for (const [folder, before] of this.listings) {
      if (places && !places.some((place) => isInside(place, folder) || isInside(folder, place))) continue;
      const now = listingOf(folder);
      differs ||= JSON.stringify([...now.values()]) !== JSON.stringify([...before.values()]);
      this.listings.set(folder, now);
    }
    return differs;
  }

  private listing(folder: string): Map<string, Listed> {
    if (!this.listings.has(folder)) this.listings.set(folder, listingOf(folder));
    return this.listings.get(folder)!;
  }
}
