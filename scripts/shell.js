import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** A backslash right before the closing quote would escape that quote, unless it is doubled. */
export function quoteForWindows(arg) {
  return `"${arg.replace(/\\+$/, '$&$&')}"`;
}

/** Runs a command with its output shown, and exits if it fails. */
export function run(command, args, options = {}) {
  // On Windows, npm and code are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && !command.endsWith('.exe');
  const words = shell ? args.map(quoteForWindows) : args;
  const { status, error } = spawnSync(command, words, { cwd: ROOT, stdio: 'inherit', shell, ...options });
  if (status !== 0) fail(`Failed: ${command} ${args.join(' ')}${error ? ` (${error.message})` : ''}`);
}

export function runNode(script, ...args) {
  run(process.execPath, [path.join(ROOT, script), ...args]);
}

/** The path of the first of these programs that is on the PATH. */
export function which(...names) {
  const extensions = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = names.flatMap((name) =>
    folders.flatMap((folder) => extensions.map((extension) => path.join(folder, name + extension))),
  );
  return candidates.find((file) => fs.existsSync(file));
}
