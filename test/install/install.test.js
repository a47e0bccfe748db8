import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { EXAMPLES, folderWith, ROOT } from '../support/fixture';

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?:config_local_prefix|package_|lifecycle_)/.test(name)),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

/** A repository of the source as it stands, with nothing built or installed. */
function freshRepository() {
  const folder = folderWith();
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files)
    if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), path.join(folder, file));
  run(folder, 'git', 'init', '-q');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-qm', 'Source');
  return folder;
}

function expectToWork(command) {
  expect(run(EXAMPLES, command, 'check')).toContain('No problems in 8 files');
  expect(run(EXAMPLES, command, 'build', '-o', folderWith())).toContain('Built 23 pages');
  expect(run(EXAMPLES, command, 'schema')).toContain('<xs:schema');
}

test('the command works when installed from npm pack', { timeout: 600_000 }, () => {
  const [repository, prefix] = [freshRepository(), folderWith()];
  const tarball = run(repository, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, path.join(repository, tarball));
  expectToWork(path.join(prefix, 'bin/apidoc'));
});

test('the command works when installed globally from a git URL', { timeout: 600_000 }, () => {
  const prefix = folderWith();
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, `git+${pathToFileURL(freshRepository())}`);
  expectToWork(path.join(prefix, 'bin/apidoc'));
});

test('the command works when installed into a project from a git URL', { timeout: 600_000 }, () => {
  const project = folderWith({ 'package.json': '{}' });
  run(project, 'npm', 'install', `git+${pathToFileURL(freshRepository())}`);
  expectToWork(path.join(project, 'node_modules/.bin/apidoc'));
});
