import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../files/paths';

/** Where git keeps refs, besides the files right in its folder, such as `HEAD` and `packed-refs`. */
const REF_FOLDERS = ['refs', 'reftable'];

/**
 * Watches one of git's own folders, and every folder of refs in it. Editors hide these from their watchers. Node's
 * recursive watcher is no use here: on Linux it loses a file that is replaced by a rename, as git does with each ref.
 */
export class RefWatcher {
  private readonly watchers = new Map<string, fs.FSWatcher>();

  /** Throws if the folder cannot be watched. */
  constructor(
    private readonly gitFolder: string,
    private readonly onChange: () => void,
  ) {
    this.watch(gitFolder);
  }

  private watch(folder: string): void {
    const watcher = fs.watch(folder, { persistent: false }, (event, name) => {
      if (event === 'rename' && name) this.follow(folder, name);
      this.onChange();
    });
    this.watchers.set(folder, watcher.on('error', this.onChange));
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }))
      if (!entry.isFile()) this.follow(folder, entry.name);
  }

  /** Updates the watchers for a folder that came or went. Git does that for refs such as `origin/team/topic`. */
  private follow(parent: string, name: string): void {
    if (parent === this.gitFolder && !REF_FOLDERS.includes(name)) return;
    const folder = path.join(parent, name);
    for (const [watched, watcher] of this.watchers.has(folder) ? this.watchers : []) {
      if (!isInside(watched, folder)) continue;
      watcher.close();
      this.watchers.delete(watched);
    }
    try {
      if (fs.statSync(folder).isDirectory()) this.watch(folder);
    } catch {
      // It has gone again, and the watcher on its parent will tell when it comes back.
    }
  }
}
