import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc, check } from '../support/cli';
import { folderWith, inSystem, listFiles } from '../support/fixture';
import { user } from '../support/server';

const read = (folder, name) => fs.readFileSync(path.join(folder, name), 'utf8');

test('json is the model with derived values, the same for both forms', () => {
  const folder = folderWith({ 'a.md': user('nope', 'a'), 'b.xml': inSystem('<uses ref="nope"/>') });
  const { status, stdout } = apidoc(folder, 'convert', 'a.md', '--to', 'json');
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    {
      systems: [
        {
          refname: 'a',
          abstract: 'x',
          classes: ['client'],
          uses: [{ ref: 'nope', dataflow: 'both', text: '' }],
          links: [],
          apis: [],
        },
      ],
    },
  ]);
  expect(apidoc(folder, 'convert', 'b.xml', '--to', 'json').stdout).toBe(stdout);
});

test('generated XML is marked, and is not ours while its source exists', () => {
  const folder = folderWith({ 'src/a--b.md': user('a', 'a') });
  expect(apidoc(folder, 'convert', 'src/a--b.md', '--to', 'xml', '-o', 'out/x.xml')).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(read(folder, 'out/x.xml')).toContain('<!-- Generated from ../src/a-%2Db.md -->');
  expect(check(folder)).toMatchObject({ files: 1, diagnostics: [] });
  fs.rmSync(path.join(folder, 'src'), { recursive: true });
  expect(check(folder)).toMatchObject({ files: 1, systems: 1, diagnostics: [] });
});

test('an error that would lose content stops a conversion, and the old output stays', () => {
  const folder = folderWith({ 'a.xml': inSystem('<nonsense/>'), 'out.json': 'old' });
  expect(apidoc(folder, 'convert', 'a.xml', '--to', 'json', '-o', 'out.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.xml:1:52: There is no element <nonsense>'),
  });
  expect([read(folder, 'out.json'), listFiles(folder)]).toEqual(['old', ['a.xml', 'out.json']]);
});

test('-o never writes over the input, by any name', () => {
  const folder = folderWith({ 'a.xml': inSystem(''), 'api/m.xml': '<method uri="/"/>' });
  fs.symlinkSync('a.xml', path.join(folder, 'link.xml'));
  for (const [input, output] of [
    ['a.xml', './a.xml'],
    ['a.xml', 'link.xml'],
    ['api', 'api/m.xml'],
  ]) {
    expect(apidoc(folder, 'convert', input, '--to', 'md', '-o', output).stderr).toContain('not overwritten');
  }
  expect([read(folder, 'a.xml'), read(folder, 'api/m.xml')]).toEqual([inSystem(''), '<method uri="/"/>']);
});

test('--from overrides detection, and remarks go to standard error', () => {
  const folder = folderWith({ 'a.md': 'x-note: 1\nopenapi: 3.0.0\ninfo: { title: T }' });
  expect(apidoc(folder, 'convert', 'a.md', '--to', 'md').status).toBe(1);
  expect(apidoc(folder, 'convert', 'a.md', '--to', 'md', '--from', 'openapi')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^# t -- T/),
    stderr: expect.stringContaining('left out "x-note"'),
  });
});

test.each([
  [['convert']],
  [['convert', 'a.xml']],
  [['convert', 'a.xml', '--to', 'pdf']],
  [['convert', 'nope.xml', '--to', 'xml']],
  [['schema', 'a.xml']],
])('%j is a wrong call', (args) => {
  expect(apidoc(folderWith({ 'a.xml': inSystem('') }), ...args).status).toBe(2);
});

test('"markdown" is another name for "md"', () => {
  const folder = folderWith({ 'b.xml': inSystem('<uses ref="nope"/>') });
  const [long, short] = ['markdown', 'md'].map((to) => apidoc(folder, 'convert', 'b.xml', '--to', to));
  expect([long.status, long.stdout]).toEqual([0, short.stdout]);
});
