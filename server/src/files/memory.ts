import { absence, type FileBytes, type FileKind, type FileSystem, type FolderEntry, withinLimit } from './file-system';
import { childPath, isInside, nameOf, parentOf, resolvePath } from './paths';

/** A function is called when the bytes are first needed. */
export type Content = string | Uint8Array | (() => Uint8Array) | { readonly link: string };

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** Files in memory: for tests, and for a git revision. A folder exists as long as something is in it. */
export class MemoryFiles implements FileSystem {
  private readonly contents = new Map<string, Content>();
  private readonly folders = new Map<string, Set<string>>();

  set(file: string, content: Content): void {
    this.contents.set(file, content);
    for (let path = file; parentOf(path) !== path; path = parentOf(path)) {
      const names = this.folders.get(parentOf(path));
      if (names) return void names.add(nameOf(path));
      this.folders.set(parentOf(path), new Set([nameOf(path)]));
    }
  }

  /** Deletes a file, or a folder and its contents. */
  delete(path: string): void {
    for (const known of [this.contents, this.folders])
      for (const each of known.keys()) if (isInside(each, path)) known.delete(each);
    this.folders.get(parentOf(path))?.delete(nameOf(path));
  }

  kindOf(path: string, followLinks: boolean = true): FileKind | undefined {
    const real = followLinks ? this.realPath(path) : childPath(this.realPath(parentOf(path)), nameOf(path));
    const kind = this.kindAt(real);
    return kind === 'link' && followLinks ? undefined : kind;
  }

  list(folder: string): FolderEntry[] {
    const real = this.realPath(folder);
    const names = this.folders.get(real);
    if (!names) throw absence();
    return [...names].map((name) => ({ name, kind: this.kindAt(childPath(real, name))! }));
  }

  read(file: string): FileBytes {
    const content = this.contents.get(this.realPath(file));
    if (content === undefined || isLink(content)) throw absence();
    const bytes =
      typeof content === 'function'
        ? content()
        : typeof content === 'string'
          ? new TextEncoder().encode(content)
          : content;
    return withinLimit(bytes);
  }

  realPath(path: string, links: { left: number } = { left: MAX_LINKS }): string {
    if (this.folders.has(path) || parentOf(path) === path) return path;
    const direct = childPath(this.realPath(parentOf(path), links), nameOf(path));
    const content = this.contents.get(direct);
    return isLink(content) && links.left-- > 0
      ? this.realPath(resolvePath(parentOf(direct), content.link), links)
      : direct;
  }

  readLink(link: string): string {
    const content = this.contents.get(childPath(this.realPath(parentOf(link)), nameOf(link)));
    if (!isLink(content)) throw absence();
    return content.link;
  }

  private kindAt(path: string): FileKind | undefined {
    const content = this.contents.get(path);
    return content === undefined ? (this.folders.has(path) ? 'folder' : undefined) : isLink(content) ? 'link' : 'file';
  }
}

function isLink(content: Content | undefined): content is { readonly link: string } {
  return typeof content === 'object' && 'link' in content;
}
