import { absence, type FileBytes, type FileKind, type FileSystem, type FolderEntry, withinLimit } from './file-system';
import { isInside, nameOf, parentOf } from './paths';

/** Fetches folder listings and file contents. Each one that fails gives an `Error`. */
export type Fetch = (
  folders: readonly string[],
  files: readonly string[],
) => Promise<{ folders: readonly (readonly FolderEntry[] | Error)[]; files: readonly (Uint8Array | Error)[] }>;

/** Files per request. More would hold up the editor's other messages. */
const BATCH = 200;

/**
 * A cache of files that must be fetched asynchronously, such as the editor's. The engine reads synchronously, so a file
 * that is not cached yet is noted and reported as absent. See `retryUntilFetched`.
 */
export class FetchedFiles implements FileSystem {
  private readonly listings = new Map<string, ReadonlyMap<string, FolderEntry> | Error>();
  private readonly contents = new Map<string, Uint8Array | Error>();
  private readonly missed = { folders: new Set<string>(), files: new Set<string>() };
  /** Paths forgotten during a fetch. Its answer may be stale, so they are forgotten again when it ends. */
  private readonly forgotten: (readonly string[] | undefined)[] = [];
  private underWay = 0;

  /** `onMiss` is called at the first miss since the last fetch. */
  constructor(
    private readonly fetch: Fetch,
    private readonly onMiss?: () => void,
  ) {}

  get hasMissed(): boolean {
    return this.missed.folders.size + this.missed.files.size > 0;
  }

  kindOf(path: string): FileKind | undefined {
    if (parentOf(path) === path) return 'folder';
    const around = this.listing(parentOf(path));
    if (!(around instanceof Error)) return around?.get(nameOf(path))?.kind;
    // The editor may be allowed to read a folder, and not the one around it.
    return this.listings.get(path) instanceof Map ? 'folder' : undefined;
  }

  list(folder: string): FolderEntry[] {
    const listing = this.listing(folder) ?? absence();
    if (listing instanceof Error) throw listing;
    return [...listing.values()];
  }

  read(file: string): FileBytes {
    if (!this.contents.has(file)) this.miss(this.missed.files, file);
    const bytes = this.contents.get(file) ?? absence();
    if (bytes instanceof Error) throw bytes;
    return withinLimit(bytes);
  }

  realPath(path: string): string {
    return path;
  }

  readLink(): string {
    throw absence();
  }

  fetchMissed(): Promise<void> | undefined {
    if (!this.hasMissed) return undefined;
    const [folders, files] = [[...this.missed.folders], [...this.missed.files]];
    this.missed.folders.clear();
    this.missed.files.clear();
    return this.fetchAll(folders, files);
  }

  forget(paths?: readonly string[]): void {
    if (this.underWay > 0) this.forgotten.push(paths);
    if (!paths) for (const known of [this.listings, this.contents]) known.clear();
    for (const path of paths ?? []) {
      if (this.listings.has(path))
        for (const known of [this.listings, this.contents])
          for (const each of known.keys()) if (isInside(each, path)) known.delete(each);
      this.contents.delete(path);
      // Its ancestor folders may be new too.
      for (let inner = path; parentOf(inner) !== inner; inner = parentOf(inner)) {
        const around = this.listings.get(parentOf(inner));
        if (inner !== path && around instanceof Map && around.has(nameOf(inner))) break;
        this.listings.delete(parentOf(inner));
      }
    }
  }

  private miss(missed: Set<string>, path: string): void {
    if (!this.hasMissed) this.onMiss?.();
    missed.add(path);
  }

  private listing(folder: string): ReadonlyMap<string, FolderEntry> | Error | undefined {
    if (!this.listings.has(folder)) this.miss(this.missed.folders, folder);
    return this.listings.get(folder);
  }

  private async fetchAll(folders: string[], files: string[]): Promise<void> {
    this.underWay++;
    try {
      for (let start = 0; start < Math.max(folders.length, files.length); start += BATCH) {
        const asked = { folders: folders.slice(start, start + BATCH), files: files.slice(start, start + BATCH) };
        const answer = await this.fetch(asked.folders, asked.files).catch((error: Error) => ({
          folders: asked.folders.map(() => error),
          files: asked.files.map(() => error),
        }));
        answer.folders.forEach((entries, index) =>
          this.listings.set(
            asked.folders[index],
            entries instanceof Error ? entries : new Map(entries.map((entry) => [entry.name, entry])),
          ),
        );
        answer.files.forEach((bytes, index) => this.contents.set(asked.files[index], bytes));
      }
    } finally {
      if (--this.underWay === 0) for (const paths of this.forgotten.splice(0)) this.forget(paths);
    }
  }
}
