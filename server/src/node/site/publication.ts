import type { Catalog } from '../../catalog/catalog';
import type { Definition } from '../../catalog/targets';

export interface Publication {
  readonly catalog: Catalog;
  readonly systems: readonly Definition[];
  readonly title: string;
  readonly output: string;
  /** Images and other files are published from inside these folders only. */
  readonly roots: readonly string[];
  /** The day of each document's last change, by its path, where that is known. */
  readonly dates: ReadonlyMap<string, string>;
  /** Whether git, or `exclude`, keeps a file out of the catalog. */
  isIgnored(file: string): boolean;
  onProgress(done: number, total: number): void;
  onNote(note: string): void;
}
