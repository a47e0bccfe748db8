import type { Connection, ConnectionOptions } from 'vscode-languageserver';
import type { FileSystem } from '../files/file-system';
import type { Graphviz } from '../render/map/layout';

/** What the server needs of the place where it runs: a Node process, or a browser's worker. */
export interface Host {
  connect(options: ConnectionOptions): Connection;
  /** Without one, the editor is asked for all files. */
  readonly disk?: FileSystem;
  /** `assets` is the URL of `dist/web`, which a worker cannot find by itself. */
  loadGraphviz(assets: string | undefined): Promise<Graphviz>;
  /** Calls back once the messages that are waiting have been let in. */
  later(work: () => void): void;
}
