import type { Decoded } from '../../files/encoding';
import type { FileSystem } from '../../files/file-system';
import { describeError, type FolderEntry } from '../../files/file-system';
import { childPath, extensionOf, nameOf, resolvePath } from '../../files/paths';
import type { Apidoc } from '../../model/types';
import { ConversionError, Notes } from '../outcome';
import { slug } from './drafting';

/** A file or folder: its absolute path, and its name in messages, which is as the user gave it. */
export interface Named {
  readonly path: string;
  readonly shown: string;
}

/** The file or folder at a relative path from another. */
export function near({ path, shown }: Named, name: string): Named {
  return { path: resolvePath(path, name), shown: resolvePath(shown, name) };
}

export interface ImportOptions {
  /** Whether a CSV file's first row is a header. By default that is guessed. */
  readonly header?: boolean;
  /** For OpenAPI: whether a tag becomes a subsystem. It gets the last part of that subsystem's name. */
  readonly splits?: (name: string) => boolean;
}

export interface ImportSource {
  readonly input: Named;
  /** The text of `input`, or empty if that is a folder. */
  readonly text: string;
  readonly files: FileSystem;
  /** Gives the text of another file, and throws a `ConversionError` if that cannot be read. */
  readonly read: (file: Named) => string;
  /** The same for only the first lines of a file, with their encoding. */
  readonly readStart: (file: Named) => Decoded;
  readonly options: ImportOptions;
}

export interface Importer {
  /**
   * Whether a text is in this format. `root` is the name of its root element, and is absent if it is not XML. A format
   * that is known by its extensions needs none.
   */
  recognises?(text: string, root: string | undefined): boolean;
  /** True if `apidoc update` can keep its imports up to date. Their prose and samples then get checksums. */
  readonly isUpdated?: true;
  /**
   * Bad input gets a `ConversionError` that starts with `input.shown`. Whatever is left out or guessed gets a remark in
   * `notes`. drafting.ts has helpers that build a valid model.
   */
  read(source: ImportSource, notes: Notes): Apidoc;
}

export function entriesOf(files: FileSystem, { path, shown }: Named): readonly FolderEntry[] {
  try {
    return files.list(path);
  } catch (error) {
    throw new ConversionError(`${shown}: the folder cannot be read: ${describeError(error)}`);
  }
}

const MAX_DEPTH = 4;

/** The relative paths of the files with these extensions, in a folder and below it. */
export function filesIn(files: FileSystem, folder: string, extensions: readonly string[], depth: number = 0): string[] {
  return entriesOf(files, { path: folder, shown: folder })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, kind }) => {
      const path = childPath(folder, name);
      if (kind === 'folder' && depth < MAX_DEPTH)
        return filesIn(files, path, extensions, depth + 1).map((inner) => `${name}/${inner}`);
      return extensions.includes(extensionOf(name).toLowerCase()) && files.kindOf(path) === 'file' ? name : [];
    });
}

/** A system's name for a format that gives none: that of its file or folder. */
export function systemNameOf({ path }: Named): string {
  return slug(nameOf(path).replace(/(?<=.)\.\w+$/, ''));
}
