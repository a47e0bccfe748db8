/** The suite for an extension host in Node, with files on a disk. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { assert } from 'chai';
import * as vscode from 'vscode';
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

test('the protocol is traced on request', async () => {
  const settings = vscode.workspace.getConfiguration('apidoc');
  const log = () =>
    fs
      .readdirSync(fileOf('../data/logs'), { recursive: true })
      .filter((name) => name.endsWith('apidoc.log'))
      .map((name) => fs.readFileSync(fileOf(`../data/logs/${name}`), 'utf8'))
      .join('');
  assert.notInclude(log(), 'Sent ');
  await settings.update('trace.server', 'messages', true);
  await has('library');
  await settings.update('trace.server', undefined, true);
  await becomes(() => log().includes('Sent textDocument/completion ('), true);
});

/** The ids of our server's processes. */
function servers() {
  const query = `Get-CimInstance Win32_Process -Filter "ParentProcessId=${process.pid}" | % { "$($_.ProcessId) ${process.pid} $($_.CommandLine)" }`;
  const processes =
    process.platform === 'win32'
      ? execFileSync('powershell', ['-Command', query])
      : execFileSync('ps', ['-axww', '-o', 'pid=,ppid=,args=']);
  const lines = String(processes).matchAll(new RegExp(`^\\s*(\\d+)\\s+${process.pid} .*dist.server\\.js`, 'gm'));
  return [...lines].map(([, pid]) => Number(pid));
}

test('a server that dies with messages on their way is restarted', async () => {
  const { editor, position, uri } = await show('portal.md', 'library/loans|');
  process.kill(servers()[0], 'SIGKILL');
  const hovers = Array.from({ length: 10 }, () => execute('vscode.executeHoverProvider', uri, position));
  await editor.edit((edit) => edit.insert(position, 'x'));
  await Promise.all(hovers);
  await becomes(problems, ['portal.md unresolved-ref']);
});

test('a server comes back however often it dies, also while it starts', async () => {
  await execute('apidoc.restartServer');
  const killed = new Set();
  while (killed.size < 6) {
    await becomes(() => servers().some((pid) => !killed.has(pid)), true);
    const pid = servers().find((each) => !killed.has(each));
    killed.add(pid);
    process.kill(pid, 'SIGKILL');
  }
  await becomes(() => has('library/loans'), true);
  assert.lengthOf(servers(), 1);
});

if (process.platform !== 'win32')
  test('a server that hangs is ended by a restart, and what waited for it goes on', async () => {
    const { editor, position, uri } = await show('portal.md', 'library/loans|');
    const [hung] = servers();
    process.kill(hung, 'SIGSTOP');
    const hover = execute('vscode.executeHoverProvider', uri, position);
    await editor.edit((edit) => edit.insert(position, 'x'));
    await Promise.all([execute('apidoc.restartServer'), execute('apidoc.restartServer'), hover]);
    await becomes(problems, ['portal.md unresolved-ref']);
    await becomes(() => servers().map((pid) => pid === hung), [false]);
  });

export async function run() {
  await runAll();
  fs.writeFileSync(fileOf('../passed'), '');
}
