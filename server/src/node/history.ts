import fs from 'node:fs';
import type { History } from '../lsp/host';
import { Git } from './git';
import { filesAt } from './revision';

/** For an editor, which must never make git go to the network. */
export const GIT_HISTORY: History = {
  commitOf: (folder, revision) => new Git(folder, false).commitOf(revision),
  filesAt: (folder, commit, knownText) => filesAt(new Git(folder, false), commit, knownText),
  async watch(folder, onChange) {
    // A commit, a switch, a reset and a fetch all write a file right in this folder. Editors hide it from their watchers.
    const watcher = fs.watch(
      await new Git(folder, false).line('rev-parse', '--absolute-git-dir'),
      { persistent: false },
      onChange,
    );
    watcher.on('error', onChange);
  },
};
