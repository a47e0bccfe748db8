import type { Connection, ConnectionOptions } from 'vscode-languageserver';
import type { FileSystem } from '../files/file-system';
import type { Graphviz } from '../shared/map/graphviz';

/** A repository's past. Each call throws why it cannot be had, in words for the user. */
export interface History {
  commitOf(folder: string, revision: string): Promise<string>;
  filesAt(folder: string, commit: string, knownText: (path: string) => string | undefined): Promise<FileSystem>;
  /** Calls back when a revision may have come to mean another commit. */
  watch(folder: string, onChange: () => void): Promise<void>;
}

/** What the server needs of the place where it runs: a Node process, or a browser's worker. */
export interface Host {
  connect(options: ConnectionOptions): Connection;
  /** Without one, the editor is asked for all files. */
  readonly disk?: FileSystem;
  readonly history?: History;
  /** `assets` is the URL of `dist/web`, which a worker cannot find by itself. */
  loadGraphviz(assets: string | undefined): Promise<Graphviz>;
  /** Calls back once the messages that are waiting have been let in. */
  later(work: () => void): void;
}
