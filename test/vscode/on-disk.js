/** The suite for an extension host in Node, with files on a disk. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { assert } from 'chai';
import { becomes, execute, has, problems, read, run as runAll, show, test, uriOf, write, remove } from './harness.js';
import './suite.js';

const fileOf = (name) => uriOf(name).fsPath;

test('another program moves folders in and out', async () => {
  await becomes(() => has('directory/lock'), true);
  fs.mkdirSync(fileOf('../outside/deep'), { recursive: true });
  await write('../outside/deep/x.md', '# x -- y\n<uses ref="nope"/>\n');
  fs.renameSync(fileOf('../outside'), fileOf('inside'));
  await becomes(problems, ['inside/deep/x.md unresolved-ref']);
  fs.renameSync(fileOf('inside'), fileOf('moved'));
  await becomes(problems, ['moved/deep/x.md unresolved-ref']);
  await remove('moved');
  await becomes(problems, []);
  fs.renameSync(fileOf('studies'), fileOf('../studies'));
  await becomes(() => problems().includes('portal.md unresolved-ref'), true);
  fs.renameSync(fileOf('../studies'), fileOf('studies'));
  await becomes(problems, []);
});

test('a symbol is found in a closed file', async () => {
  const found = await execute('vscode.executeWorkspaceSymbolProvider', 'hr/organisation');
  assert.deepEqual(
    found.map(({ name }) => name),
    ['hr/organisation.xml'],
  );
});

test('a site is built', async () => {
  await execute('apidoc.buildSite', uriOf('site'));
  assert.match(await read('site/system/library/loans.html'), /what one person has borrowed/);
  assert.deepEqual(problems(), []);
});

test('a server that dies is restarted', async () => {
  const { editor, position } = await show('portal.md', 'library/loans|');
  const query = `Get-CimInstance Win32_Process -Filter "ParentProcessId=${process.pid}" | % { "$($_.ProcessId) ${process.pid} $($_.CommandLine)" }`;
  const processes =
    process.platform === 'win32'
      ? execFileSync('powershell', ['-Command', query])
      : execFileSync('ps', ['-axww', '-o', 'pid=,ppid=,args=']);
  const [, pid] = new RegExp(`^\\s*(\\d+)\\s+${process.pid} .*dist.server\\.js`, 'm').exec(processes);
  process.kill(Number(pid), 'SIGKILL');
  await editor.edit((edit) => edit.insert(position, 'x'));
  await becomes(problems, ['portal.md unresolved-ref']);
});

export async function run() {
  await runAll();
  fs.writeFileSync(fileOf('../passed'), '');
}
