import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc, CLI } from '../support/cli';
import { folderWith, ROOT, write } from '../support/fixture';

const system = (name) =>
  `# ${name} -- x\n\n## v -- y\n\n<synopsis>\n<dbview><column name="a" type="int"/><column name="b" type="date">Day</column></dbview>\n</synopsis>\n`;
const WITHOUT_B = 'CREATE TABLE v (a int);';
const catalog = (sources, more = {}) =>
  folderWith({
    '.apidocrc.json': JSON.stringify({ sources, owners: { user: ['@team'] } }),
    'hr.md': system('hr'),
    'pay.md': system('pay'),
    'user.md': '# user -- x\n<uses ref="hr/v"/>\n',
    'v.sql': WITHOUT_B,
    ...more,
  });
const read = (folder, name) => fs.readFileSync(path.join(folder, name), 'utf8');
const from = (ref, path = 'v.sql') => ({ ref, path });

test('--check tells who breaks and writes nothing, an update writes, and then there is nothing to do', () => {
  const folder = catalog([from('hr')]);
  const checked = apidoc(folder, 'update', '--check', '--format', 'json');
  expect([checked.status, read(folder, 'hr.md')]).toEqual([1, system('hr')]);
  expect(JSON.parse(checked.stdout)).toMatchObject({
    changes: [{ code: 'column-removed', ref: 'hr/v', name: 'b', users: ['user'], owners: ['@team'] }],
    notes: [{ kind: 'note', ref: 'hr/v', file: 'hr.md', line: 3, message: expect.stringContaining('"Day"') }],
  });
  expect(apidoc(folder, 'update')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('used by user'),
    stderr: 'Updated hr.md.\n',
  });
  expect([read(folder, 'hr.md'), read(folder, 'pay.md')]).toEqual([
    system('hr').replace(/<column name="b".*column>/, ''),
    system('pay'),
  ]);
  expect(apidoc(folder, 'update', '--check')).toEqual({ status: 0, stdout: 'No changes.\n', stderr: '' });
});

test('a source may come on standard input, or be a folder of migrations or of feeds', () => {
  const folder = catalog([], {
    'db/V1__a.sql': WITHOUT_B,
    'db/V2__b.sql': 'ALTER TABLE v ADD c int',
    'feeds/a.csv': 'id,name\n1,x\n',
    'feeds/b.tsv': 'id\tname\n1\tx\n',
  });
  expect(
    spawnSync(process.execPath, [CLI, 'update', 'hr', '-', '--from', 'sql'], { cwd: folder, input: WITHOUT_B }).status,
  ).toBe(0);
  expect(read(folder, 'hr.md')).not.toContain('"b"');
  for (const source of ['db', 'feeds']) expect(apidoc(folder, 'update', 'hr', source, '--add', '*').status).toBe(0);
  expect(read(folder, 'hr.md')).toMatch(/name="c"[^]*## a\.csv[^]*## b\.tsv/);
});

test('a missing source exits 2, and the others still run', () => {
  const folder = catalog([from('hr', 'no.sql'), from('pay')]);
  expect(apidoc(folder, 'update')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('no.sql: there is no such file'),
  });
  expect([read(folder, 'hr.md'), read(folder, 'pay.md')]).toEqual([system('hr'), expect.not.stringContaining('"b"')]);
});

test('a configured path leaves the repository only with a flag, also through a link', () => {
  const outside = folderWith({ 'v.sql': WITHOUT_B });
  for (const source of [path.join(outside, 'v.sql'), 'db']) {
    const folder = catalog([from('hr', source)], { 'db/a.txt': '' });
    fs.symlinkSync(path.join(outside, 'v.sql'), path.join(folder, 'db/v.sql'));
    expect(apidoc(folder, 'update')).toMatchObject({ status: 2, stdout: expect.stringContaining('--allow-outside') });
    expect(apidoc(folder, 'update', '--allow-outside').status).toBe(0);
  }
});

test('if one file cannot be written, none is', () => {
  const folder = catalog([from('hr'), from('pay')]);
  fs.chmodSync(path.join(folder, 'pay.md'), 0o444);
  expect(apidoc(folder, 'update')).toMatchObject({ status: 1, stderr: expect.stringContaining('nothing was written') });
  expect(read(folder, 'hr.md')).toBe(system('hr'));
});

test('a dump over the limit is refused with the way to dump the schema alone, and check reads no source', () => {
  const folder = write(catalog([from('hr')]), { 'v.sql': WITHOUT_B });
  fs.truncateSync(path.join(folder, 'v.sql'), 200 * 1024 * 1024);
  expect(apidoc(folder, 'update')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('pg_dump --schema-only'),
  });
  expect(apidoc(folder, 'convert', 'v.sql', '--to', 'md').stderr).toContain('mysqldump --no-data');
  expect(apidoc(folder, 'check').status).toBe(0);
});

test.each([
  [[], 'the catalog has no source'],
  [['v.sql'], 'Name the system first'],
  [['hrr', 'v.sql'], 'Did you mean "hr"?'],
  [['hr/w', 'v.sql'], '"hr" has no API "w"'],
])('update %j says what is wrong', (args, words) => {
  expect(apidoc(catalog([]), 'update', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

test('the examples are in line with their source', () => {
  expect(apidoc(path.join(ROOT, 'examples'), 'update', '--check')).toMatchObject({ status: 0, stderr: '' });
});

test('a source that is named in the call is told of --add', () => {
  const folder = folderWith({ 'hr.apidoc.md': '# hr -- x\n', 'hr.sql': 'CREATE TABLE t (a int);' });
  expect(apidoc(folder, 'update', 'hr', 'hr.sql').stdout).toContain('does not list: t. To add some, use --add.');
});
