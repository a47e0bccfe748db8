import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { apidoc, check, CLI } from '../support/cli';
import { folderWith, inSystem, listFiles } from '../support/fixture';
import { provider, user } from '../support/server';
import { shell } from '../support/shell';

test.each([
  'schema',
  'convert a.xml --to json',
  'check',
  'check --format sarif',
  'format',
  'build -o site',
  '--help',
  '-v',
])('%s says so when its output is cut short', (command) => {
  const limit = 4096;
  const folder = folderWith({ 'a.xml': inSystem(''), log: Buffer.alloc(limit * 1024 - 2) });
  expect(shell(folder, `ulimit -f ${limit}; apidoc ${command} >> log`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the output cannot be written: file too large'),
  });
});

test.each([[['stderr']], [['stderr', 'stdout']]])('a build goes on when nobody reads %j', async (streams) => {
  const folder = folderWith({ 'a.md': `${provider('a')}![](gone.png)`, 'README.md': '# tool -- x' });
  const child = spawn(process.execPath, [CLI, 'build', '-o', 'site'], { cwd: folder });
  for (const stream of streams) child[stream].destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(listFiles(folder)).toContain('site/system/a.html');
});

const NAME = 'a\x1b[2J\x9b\x7f\u202e\n::error::b.md';
const HOSTILE = {
  [NAME]: user('no\x9b\x1bpe', 's\x1b\x9b'),
  'c.md': provider('s\x1b\x9b'),
  [`${NAME}.xml`]: inSystem(''),
};

test.each([
  ...['pretty', 'github', 'json', 'sarif'].map((format) => [['check', '--format', format]]),
  [['format', '--check']],
  [['build', '--force', '-o', `site${NAME}`]],
  [['convert', NAME, '--to', 'man']],
  [['check', `missing${NAME}`]],
])('names cannot steer the terminal or start a line in %j', (args) => {
  const { stdout, stderr } = apidoc(folderWith(HOSTILE), ...args);
  expect(stdout + stderr).toMatch(/2J|\.TH/);
  expect(args[0] === 'convert' ? stderr : stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e|^::error::/mu);
});

test('json output keeps the control characters of a file name', () => {
  expect(check(folderWith(HOSTILE)).diagnostics[0].file).toBe(NAME);
});

test('a converted text keeps its characters, except on a terminal', () => {
  const folder = folderWith({ 'a.md': `${provider('a')}\nb\x9bc\n` });
  const args = ['convert', 'a.md', '--to', 'md'];
  const terminal = ['--import', 'data:text/javascript,process.stdout.isTTY=true'];
  expect(apidoc(folder, ...args).stdout).toContain('\nb\x9bc\n');
  expect(String(spawnSync(process.execPath, [...terminal, CLI, ...args], { cwd: folder }).stdout)).toContain(
    '\nb\uFFFDc\n',
  );
});
