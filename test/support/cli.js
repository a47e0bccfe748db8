import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ROOT } from './fixture';

export const CLI = path.join(ROOT, 'dist/cli.js');

/** Runs the built command in a folder, within the heap that the limits are stated for. */
export function apidoc(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=1024', CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

export function check(cwd, ...args) {
  return JSON.parse(apidoc(cwd, 'check', '--format', 'json', ...args).stdout);
}

export const codesIn = (cwd, ...args) => check(cwd, ...args).diagnostics.map(({ file, code }) => `${file} ${code}`);
