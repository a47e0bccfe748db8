import path from 'node:path';
import { isInside } from '../files/paths';
import type { History } from '../lsp/host';
import { gapsBetween } from '../workspace/snapshot';
import { realPath } from './disk';
import { Git } from './git';
import { RefWatcher } from './ref-watcher';
import { isScanned, revisionAt } from './revision';
import { workingTree } from './working-tree';

/** Git history for the editor. It never makes git use the network. */
export const GIT_HISTORY: History = {
  commitOf: (folder, revision) => new Git(folder, false).commitOf(revision),
  async revisionAt(folder, commit, knownText) {
    const git = new Git(folder, false);
    const { notOnDisk, submodules } = await workingTree(git);
    const isHidden = (file: string): boolean => notOnDisk.has(file) || submodules.get(file)?.failure !== undefined;
    const revision = await revisionAt(git, commit, { knownText, isHidden });
    const unseen = gapsBetween(revision.submodules, submodules).map((gap) => ({
      path: gap.path,
      message: `The submodule ${gap.failure}`,
    }));
    const [first] = [...notOnDisk].filter((file) => isScanned(file) && isInside(file, realPath(folder)));
    const sparse = 'This file is not checked out, and others may not be. "apidoc diff" compares them too.';
    return { revision, unseen: first ? [...unseen, { path: first, message: sparse }] : unseen };
  },
  async watch(folder, onChange) {
    const git = new Git(folder, false);
    // A linked worktree has its HEAD in a folder of its own, and its branches in the main one.
    const own = await git.line('rev-parse', '--absolute-git-dir');
    const shared = path.resolve(realPath(folder), await git.line('rev-parse', '--git-common-dir'));
    for (const gitFolder of new Set([own, shared].map((each) => realPath(each)))) new RefWatcher(gitFolder, onChange);
  },
};
