import type { Connection, ConnectionOptions } from 'vscode-languageserver';
import type { FileSystem } from '../files/file-system';
import type { Graphviz } from '../shared/map/graphviz';
import type { Revision } from '../workspace/snapshot';

export interface Unseen {
  readonly path: string;
  readonly message: string;
}

/** Reads a git repository's history. If a call fails, it throws an error whose message is meant for the user. */
export interface History {
  commitOf(folder: string, revision: string): Promise<string>;
  /** The commit, but for what is not on the disk, which the editor cannot see now. `unseen` says what that is. */
  revisionAt(
    folder: string,
    commit: string,
    knownText: (path: string) => string | undefined,
  ): Promise<{ revision: Revision; unseen: Unseen[] }>;
  /** Calls back when a revision may have come to mean another commit. */
  watch(folder: string, onChange: () => void): Promise<void>;
}

/** What the server needs of the place where it runs: a Node process, or a browser's worker. */
export interface Host {
  connect(options: ConnectionOptions): Connection;
  /** Without a disk, the server asks the editor for all files. */
  readonly disk?: FileSystem;
  readonly history?: History;
  /** `assets` is the URL of `dist/web`, which a worker cannot find by itself. */
  loadGraphviz(assets: string | undefined): Promise<Graphviz>;
  /** Runs the work later, after the messages that are already waiting. */
  later(work: () => void): void;
}
