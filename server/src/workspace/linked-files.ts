import type { Document } from '../catalog/document';
import type { Files, FoundFile } from '../catalog/files';
import type { FileSystem } from '../files/file-system';
import { childPath, isAbsolute, isInside, nameOf, parentOf, relativePath, resolvePath } from '../files/paths';
import { pathsByName } from './file-names';
import type { SavedFiles } from './saved-files';

interface Listed {
  readonly name: string;
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

/** A folder's entries, by their names in NFC. A folder that cannot be read counts as empty. */
function listingOf(files: FileSystem, folder: string): Map<string, Listed> {
  const listing = new Map<string, Listed>();
  try {
    for (const { name, kind } of files.list(folder)) {
      const isLink = kind === 'link';
      const target = isLink ? files.kindOf(childPath(folder, name)) : kind;
      if (target) listing.set(name.normalize(), { name, isFolder: target === 'folder', isLink });
    }
  } catch {
    // A link into this folder is then reported as dead.
  }
  return listing;
}

/**
 * Finds the files that links point to, by listing each folder on the path. That makes letter case matter on every
 * operating system, as it does on GitHub and on a web server.
 */
export class LinkedFiles implements Files {
  private readonly listings = new Map<string, Map<string, Listed>>();
  /** Made when a fix first needs it, and dropped at any change. */
  private byName: Map<string, string[]> | undefined = undefined;

  constructor(
    private readonly files: FileSystem,
    private readonly saved: SavedFiles,
  ) {}

  hasFolder(document: Document): boolean {
    return isAbsolute(document.id);
  }

  find(document: Document, written: string): FoundFile | undefined {
    let [id, isFolder] = [parentOf(document.id), true];
    const names: string[] = [];
    for (const part of resolvePath('.', `./${written}`).split('/')) {
      if (part === '' || part === '.') continue;
      const entry: Listed | undefined =
        part === '..'
          ? { name: part, isFolder: true, isLink: false }
          : isFolder
            ? this.listing(id).get(part.normalize())
            : undefined;
      if (!entry) return undefined;
      id = entry.isLink
        ? this.files.realPath(childPath(id, entry.name))
        : part === '..'
          ? parentOf(id)
          : childPath(id, entry.name);
      isFolder = entry.isFolder;
      names.push(entry.name);
    }
    return { id, path: names.join('/'), isFolder };
  }

  list(document: Document, folder: string): Listed[] {
    const found = this.find(document, folder);
    return found?.isFolder ? [...this.listing(found.id).values()] : [];
  }

  named(document: Document, name: string): string[] {
    this.byName ??= pathsByName(this.files, this.saved);
    return (this.byName.get(name.normalize()) ?? [])
      .map((file) => relativePath(parentOf(document.id), file))
      .filter((path) => !isAbsolute(path));
  }

  /** Lists again the folders that these paths may affect, or all if none are given. Returns true if any has changed. */
  refresh(changed?: readonly string[]): boolean {
    this.byName = undefined;
    if (this.listings.size === 0) return false;
    const places = changed?.map((file) => childPath(this.files.realPath(parentOf(file)), nameOf(file)));
    let differs = false;
    for (const [folder, before] of this.listings) {
      if (places && !places.some((place) => isInside(place, folder) || isInside(folder, place))) continue;
      const now = listingOf(this.files, folder);
      differs ||= JSON.stringify([...now.values()]) !== JSON.stringify([...before.values()]);
      this.listings.set(folder, now);
    }
    return differs;
  }

  private listing(folder: string): Map<string, Listed> {
    if (!this.listings.has(folder)) this.listings.set(folder, listingOf(this.files, folder));
    return this.listings.get(folder)!;
  }
}
