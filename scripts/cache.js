import os from 'node:os';
import path from 'node:path';
import { run } from './shell.js';

/** The folder for a large test tool, shared by all checkouts. */
export function cacheFolder(name) {
  return path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'apidoc', name);
}

/** The environment, without the variables that `npm run` sets for our own package. */
export function outerEnvironment() {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?:config_local_prefix|package_|lifecycle_)/.test(name)),
  );
}

/** Installs what the folder's package.json names, and runs none of its scripts. */
export function installInto(cwd) {
  run('npm', ['install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd,
    env: outerEnvironment(),
  });
}
