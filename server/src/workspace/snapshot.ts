import type { FileSystem } from '../files/file-system';

export interface Submodule {
  /** Absent if it is checked out in the working tree, whose files then count. */
  readonly commit?: string;
  /** Why it cannot be read, and how to mend that. It follows "The submodule x". */
  readonly failure?: string;
}

/** A repository's files at one time: at a commit, or in the working tree. */
export interface Snapshot {
  readonly files: FileSystem;
  /** By their paths. */
  readonly submodules: ReadonlyMap<string, Submodule>;
}

/** A commit. At first it has the contents of only those Markdown and XML files that a scan of one folder may read. */
export interface Revision extends Snapshot {
  readonly top: string;
  /** Loads the files with these paths too. Returns false if there are none. */
  load(isWanted: (path: string) => boolean): Promise<boolean>;
}

/** A submodule that one of two snapshots cannot read. Nothing in it is compared. */
export interface Gap {
  readonly path: string;
  readonly state: 'old' | 'new';
  readonly failure: string;
  /** True if both have it at the same commit, so that it hides no change. */
  readonly isUnchanged: boolean;
}

export function gapsBetween(old: Snapshot['submodules'], now: Snapshot['submodules']): Gap[] {
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((path) => {
    const [before, after] = [old.get(path), now.get(path)];
    const failure = after?.failure ?? before?.failure;
    const state = after?.failure === undefined ? 'old' : 'new';
    return failure === undefined ? [] : { path, state, failure, isUnchanged: before?.commit === after?.commit };
  });
}
