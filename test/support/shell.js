import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CLI } from './cli';
import { folderWith, ROOT } from './fixture';

export const IS_ROOT = process.getuid?.() === 0;
/** The user and the group "nobody". */
export const NOBODY = 65534;

/** Runs a bash script in which `apidoc` is the built command. A command that hangs is ended, and has no status. */
export function shell(cwd, script, { cli = CLI, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync('bash', ['-c', `apidoc() { "$NODE" "$CLI" "$@"; }\n${script}`], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, CLI: cli },
    timeout: 50_000,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Gives a `shell` in the folder for a user whom permissions bind. Under root that is nobody, who gets the folder. */
export function ordinaryUserIn(folder) {
  if (!IS_ROOT) return (script) => shell(folder, `trap 'chmod -R u+rwX .' EXIT\n${script}`);
  // The checkout may lie where only root can read.
  const copy = folderWith({ 'package.json': '{ "type": "module" }' });
  fs.cpSync(path.join(ROOT, 'dist'), path.join(copy, 'dist'), { recursive: true });
  spawnSync('chown', ['-hR', `${NOBODY}:${NOBODY}`, folder, copy]);
  return (script) => shell(folder, script, { cli: path.join(copy, 'dist/cli.js'), uid: NOBODY, gid: NOBODY });
}
