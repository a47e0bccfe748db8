import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { apidoc, check } from '../support/cli';
import { folderWith, inService } from '../support/fixture';
import { provider, user } from '../support/server';
import { shell } from '../support/shell';

test.each([
  ['cd link/a', '"$PWD/p.md"', { 'real/a/hr.md': provider('hr') }],
  ['cd link', '"$PWD/a"', { 'real/hr.md': provider('hr') }],
  ['cd link; mv a ../moved; ln -s ../moved a', '"$PWD/a/p.md"', { 'real/hr.md': provider('hr') }],
  ['cd inner', '"$PWD/p.md"', { 'real/hr.md': provider('hr'), 'real/.apidocrc.json': '{}' }],
  ['mkdir away; cd away', '../inner/p.md', { 'real/hr.md': provider('hr'), 'real/.apidocrc.json': '{}' }],
])('a path through a link finds its catalog: %s; check %s', (script, named, files) => {
  const folder = folderWith({ 'real/a/p.md': user('hr'), ...files });
  expect(shell(folder, `ln -s real link; ln -s real/a inner; ${script}; apidoc check ${named}`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No problems'),
  });
});

test('duplicate-system gives the way to the other files', () => {
  const folder = folderWith({ 'a/x.md': provider('s'), 'b/x.md': provider('s'), 'x.md': provider('s') });
  expect(check(folder).diagnostics.map(({ message }) => /defined in (.*)\. Rename/.exec(message)[1])).toEqual([
    '../b/x.md, ../x.md',
    '../a/x.md, ../x.md',
    'a/x.md, b/x.md',
  ]);
});

test.each([[['check', '--format', 'json']], [['build', '-o', 'site']], [['format', '--check']]])(
  '%j remarks on a guessed encoding',
  (args) => {
    const folder = folderWith({
      'a.md': Buffer.from(provider('lønn'), 'latin1'),
      'b.xml': Buffer.from(
        '<?xml version="1.0" encoding="ISO-8859-1"?>\n<apidoc>\n  <system refname="å"/>\n</apidoc>\n',
        'latin1',
      ),
      'README.md': Buffer.from('# Blåbær', 'latin1'),
    });
    const { status, stdout, stderr } = apidoc(folder, ...args);
    expect([status, stderr.match(/.*Windows-1252/g)]).toEqual([0, ['a.md: read as Windows-1252']]);
    expect(stdout).not.toContain('1252');
  },
);

describe('for GitHub', () => {
  test.each([
    ['git init -q repo; cd repo/docs', ''],
    ['git init -q repo', 'repo/docs'],
    ['git init -q repo; ln -s repo/docs link; cd link', '"$PWD/a.md"'],
    ['git init -q repo; git init -q repo/docs; cd repo', ''],
    ['export GITHUB_WORKSPACE="$PWD/repo"; cd repo/docs', ''],
  ])("paths go from the repository's root: %s", (script, named) => {
    const run = (format) =>
      shell(folderWith({ 'repo/docs/a.md': user('nope') }), `${script}; apidoc check --format ${format} ${named}`)
        .stdout;
    expect(run('github')).toContain('::error file=docs/a.md,');
    expect(JSON.parse(run('sarif')).runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(
      'docs/a.md',
    );
  });

  test('json keeps its paths from the current folder', () => {
    const folder = folderWith({ '.git/HEAD': '', 'docs/a.md': user('nope') });
    expect(check(path.join(folder, 'docs')).diagnostics[0].file).toBe('a.md');
  });

  test('sarif describes each rule, and doubles braces', () => {
    const folder = folderWith({ 'a.xml': inService('').replace('/x', '/{id}') });
    const [{ tool, results }] = JSON.parse(apidoc(folder, 'check', '--format', 'sarif').stdout).runs;
    for (const { id, shortDescription, fullDescription, help } of tool.driver.rules) {
      expect(fullDescription.text).toContain(shortDescription.text);
      expect(help.text).toContain(id);
    }
    expect(results[0].message.text).toContain('{{id}}');
  });
});
