import type { FileSystem } from '../../files/file-system';
import { resolvePath } from '../../files/paths';
import type { Apidoc } from '../../model/types';
import { Notes } from '../outcome';

/** A file or folder: its absolute path, and its name in messages, which is as the user gave it. */
export interface Named {
  readonly path: string;
  readonly shown: string;
}

/** The file or folder at a relative path from another. */
export function near({ path, shown }: Named, name: string): Named {
  return { path: resolvePath(path, name), shown: resolvePath(shown, name) };
}

export interface ImportSource {
  readonly input: Named;
  /** The text of `input`, or empty if that is a folder. */
  readonly text: string;
  readonly files: FileSystem;
  /** Gives the text of another file, and throws a `ConversionError` if that cannot be read. */
  readonly read: (file: Named) => string;
}

export interface Importer {
  /** Whether a text is in this format. `root` is the name of its root element, and is absent if it is not XML. */
  recognises(text: string, root: string | undefined): boolean;
  /**
   * Bad input gets a `ConversionError` that starts with `input.shown`. Whatever is left out or guessed gets a remark in
   * `notes`. drafting.ts has helpers that build a valid model.
   */
  read(source: ImportSource, notes: Notes): Apidoc;
}
