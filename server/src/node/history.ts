import path from 'node:path';
import type { History } from '../lsp/host';
import { realPath } from './disk';
import { Git } from './git';
import { RefWatcher } from './ref-watcher';
import { filesAt } from './revision';

/** Git history for the editor. It never makes git use the network. */
export const GIT_HISTORY: History = {
  commitOf: (folder, revision) => new Git(folder, false).commitOf(revision),
  filesAt: (folder, commit, knownText) => filesAt(new Git(folder, false), commit, knownText),
  async watch(folder, onChange) {
    const git = new Git(folder, false);
    // A linked worktree has its HEAD in a folder of its own, and its branches in the main one.
    const own = await git.line('rev-parse', '--absolute-git-dir');
    const shared = path.resolve(realPath(folder), await git.line('rev-parse', '--git-common-dir'));
    for (const gitFolder of new Set([own, shared].map((each) => realPath(each)))) new RefWatcher(gitFolder, onChange);
  },
};
