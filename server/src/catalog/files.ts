import type { Document } from './document';

export interface FoundFile {
  /** Its real path. */
  readonly id: string;
  /** The relative path from the document, with each name spelt as on disk. */
  readonly path: string;
  readonly isFolder: boolean;
}

/** The access to files that checking links needs. Paths are relative to the document's folder, and use `/`. */
export interface Files {
  /** False for a document that lies in no folder, such as an untitled one. */
  hasFolder(document: Document): boolean;
  /** Finds the file or folder at a path. Names are compared in Unicode NFC. */
  find(document: Document, path: string): FoundFile | undefined;
  list(document: Document, folder: string): readonly { readonly name: string; readonly isFolder: boolean }[];
  /** The paths to the files and folders of this name, anywhere in the workspace. The first call may take long. */
  named(document: Document, name: string): readonly string[];
}
