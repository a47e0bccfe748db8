import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { apidoc, CLI } from '../support/cli';
import { folderWith, write } from '../support/fixture';
import { commitAll, git } from '../support/git';

const api = (system, name) =>
  `## ${name} -- y\n\n<synopsis>\n<httpservice action="/${system}/${name}"/>\n</synopsis>\n\n`;
const system = (name, ...apis) => `# ${name} -- About ${name}\n\n${apis.map((each) => api(name, each)).join('')}`;
const user = (ref) => `# library -- x\n<uses ref="${ref}"/>\n`;
const repository = (files) => commitAll(folderWith(files));
const CLEAN = { status: 0, stdout: 'No changes.\n', stderr: '' };

function changes(cwd, ...args) {
  const { stdout, stderr } = apidoc(cwd, 'diff', ...args, '--format', 'json');
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout).changes.map(({ code, ref, users }) => [code, ref, ...users].join(' '));
}

function cloneOf(origin, ...options) {
  const folder = folderWith({});
  git(folder, 'clone', '-q', ...options, pathToFileURL(origin).href, '.');
  return folder;
}

/** A catalog whose user is in the repository, and whose provider is in the submodule `sub`. */
function withSubmodule() {
  const inner = repository({ 'hr.md': system('hr', 'a', 'b') });
  const outer = repository({ 'library.md': user('hr/a') });
  git(outer, 'submodule', 'add', '-q', pathToFileURL(inner).href, 'sub');
  return { inner, outer: commitAll(outer) };
}

test('a path narrows the report to what lay there in either state, and users are found outside it', () => {
  const folder = repository({
    'a/hr.md': system('hr', 'a', 'b') + system('pay', 'c'),
    'library.md': user('hr/a'),
    'x.md': system('x', 'a'),
  });
  git(folder, 'mv', 'a', 'b');
  git(folder, 'mv', 'b/hr.md', 'b/staff.md');
  write(folder, { 'b/staff.md': system('hr', 'b'), 'x.md': system('x', 'b', 'c') });
  for (const given of ['b/staff.md', 'a/hr.md', 'b', 'a'])
    expect(changes(folder, 'HEAD', given), given).toEqual(['api-removed hr/a library', 'system-removed pay']);
  expect(apidoc(folder, 'diff', 'HEAD', 'c').stderr).toContain('there is no revision, folder or file "c"');
});

test.each([
  ['old', 'new', {}],
  ['Docs', 'docs', { 'Docs/.apidocrc.json': '{}' }],
])('a catalog with subfolders that has moved from %s to %s is compared from inside', (from, to, more) => {
  const folder = repository({
    [`${from}/a/hr.md`]: system('hr', 'a'),
    [`${from}/b/library.md`]: user('hr/a'),
    'other/x.md': system('x', 'a'),
    ...more,
  });
  git(folder, 'mv', from, to);
  git(folder, 'rm', '-qf', `${to}/a/hr.md`, 'other/x.md');
  expect(changes(path.join(folder, to), 'HEAD')).toEqual(['system-removed hr library']);
});

test('a folder that gets a configuration of its own has not lost the systems outside it', () => {
  const folder = repository({ '.apidocrc.json': '{}', 'a/hr.md': system('hr', 'a'), 'x.md': system('x', 'a') });
  expect(apidoc(path.join(write(folder, { 'a/.apidocrc.json': '{}' }), 'a'), 'diff', 'HEAD')).toEqual(CLEAN);
});

test('a submodule that is moved or removed is read from what git keeps of it', () => {
  const { outer } = withSubmodule();
  git(outer, 'mv', 'sub', 'moved');
  expect(apidoc(outer, 'diff', 'HEAD')).toEqual(CLEAN);
  write(outer, { 'moved/hr.md': system('hr', 'b') });
  for (const args of [[], ['moved']]) expect(changes(outer, 'HEAD', ...args)).toEqual(['api-removed hr/a library']);
  git(outer, 'add', '.gitmodules');
  git(outer, 'rm', '-qf', 'moved');
  expect(changes(outer, 'HEAD')).toEqual(['system-removed hr library']);
});

test('a submodule that cannot be read fails the gate if it has changed, and says how to mend that', () => {
  const { inner, outer } = withSubmodule();
  commitAll(write(inner, { 'hr.md': system('hr', 'b') }));
  git(path.join(outer, 'sub'), 'pull', '-q');
  const clone = cloneOf(commitAll(outer));
  expect(apidoc(clone, 'diff', 'HEAD')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('sub is not checked out'),
  });
  expect(apidoc(clone, 'diff', 'HEAD~')).toMatchObject({
    status: 1,
    stdout: '1 file could be compared only in part.\n',
  });
  git(clone, 'submodule', 'update', '-q', '--init', '--depth=1');
  const { status, stdout, stderr } = apidoc(clone, 'diff', 'HEAD~');
  expect([status, stdout]).toEqual([1, '1 file could be compared only in part.\n']);
  git(clone, .../^The submodule sub lacks the commit \w+\. Run "git (.*)"/.exec(stderr)[1].split(' '));
  expect(changes(clone, 'HEAD~')).toEqual(['api-removed hr/a library']);
});

test('a submodule is compared from inside, and one that has moved out of sight has not lost its systems', () => {
  const outer = commitAll(write(withSubmodule().outer, { '.apidocrc.json': '{}' }));
  write(outer, { 'sub/hr.md': system('hr', 'b') });
  expect(changes(path.join(outer, 'sub'), 'HEAD')).toEqual(['api-removed hr/a library']);
  git(outer, 'mv', 'sub', 'moved');
  git(commitAll(outer), 'submodule', 'deinit', '-f', 'moved');
  expect(apidoc(outer, 'diff', 'HEAD~')).toMatchObject({
    status: 1,
    stdout: '1 file could be compared only in part.\n',
  });
});

test('what a sparse checkout leaves out is read from git', () => {
  const origin = repository({
    'a/hr.md': system('hr', 'a', 'b'),
    'b/library.md': user('hr/a'),
    'b/x.md': system('x', 'a'),
  });
  git(origin, 'rm', '-q', 'b/x.md');
  const clone = cloneOf(commitAll(origin));
  git(clone, 'sparse-checkout', 'set', 'a');
  expect(apidoc(clone, 'diff', 'HEAD')).toEqual(CLEAN);
  write(clone, { 'a/hr.md': system('hr', 'b') });
  expect(changes(clone, 'HEAD~')).toEqual(['api-removed hr/a library', 'system-removed x']);
});

test('links that git has written as files are still links', () => {
  const origin = folderWith({ 'api/library.md': user('hr/a'), 'common/hr.md': system('hr', 'a', 'b') });
  fs.symlinkSync('../common', path.join(origin, 'api/linked'));
  const clone = cloneOf(commitAll(origin), '-c', 'core.symlinks=false');
  expect(apidoc(path.join(clone, 'api'), 'diff', 'HEAD')).toEqual(CLEAN);
  write(clone, { 'common/hr.md': system('hr', 'b') });
  expect(changes(path.join(clone, 'api'), 'HEAD')).toEqual(['api-removed hr/a library']);
});

test("a linked worktree has the repository's excludes, and its hook gives what a shell does", () => {
  const { outer } = withSubmodule();
  commitAll(write(outer, { 'docs/x.md': system('x', 'a'), 'docs/draft.md': system('draft', 'a') }));
  write(outer, { '.git/info/exclude': 'draft.md\n' });
  const linked = path.join(folderWith({}), 'linked');
  git(outer, 'worktree', 'add', '-q', linked);
  git(linked, 'submodule', 'update', '-q', '--init');
  const run = `"${process.execPath}" "${CLI}" diff HEAD`;
  write(outer, { '.git/hooks/pre-commit': `#!/bin/sh\n${run} > ../log 2>&1 && cd docs && ${run} >> ../../log 2>&1\n` });
  fs.chmodSync(path.join(outer, '.git/hooks/pre-commit'), 0o755);
  git(linked, 'commit', '-q', '--allow-empty', '-m', 'Nothing');
  expect(fs.readFileSync(path.join(linked, '../log'), 'utf8')).toBe('No changes.\nNo changes.\n');
});

test('a file with an error is unchanged if git has only changed its line ends', () => {
  const origin = repository({ 'hr.md': system('hr', 'a').replace('/>', '>') });
  expect(apidoc(cloneOf(origin, '-c', 'core.autocrlf=true'), 'diff', 'HEAD')).toEqual(CLEAN);
});

test("a revision may be found by its message, and git's remedy is shown whole", () => {
  const folder = write(repository({ 'hr.md': system('hr', 'a', 'b') }), { 'hr.md': system('hr', 'a') });
  for (const revision of [':/A state', ':/A s...e']) expect(changes(folder, revision)).toEqual(['api-removed hr/b']);
  const env = {
    ...process.env,
    GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
  };
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'diff', 'HEAD'], { cwd: folder, env, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('git config --global --add safe.directory')]);
});

test('an OpenAPI file is compared with its own past, with the files that it refers to', () => {
  const folder = repository({
    'library.md': user('pets/list'),
    'api.yaml':
      'openapi: 3.1.0\ninfo: {title: Pets}\nx-a: 1\npaths:\n  /:\n    get:\n      operationId: list\n      responses: {200: {content: {application/json: {schema: {$ref: pet.yaml}}}}}\n',
    'pet.yaml': 'required: [id]\nproperties: {id: {}, name: {}}\n',
  });
  write(folder, { 'pet.yaml': 'properties: {name: {}}\n' });
  expect(apidoc(folder, 'diff', 'HEAD', 'api.yaml')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(
      'api.yaml:7: breaking field-removed pets/list\n  The field "id" is removed from the response 200.\n  used by library',
    ),
    stderr: 'api.yaml: left out "x-a" of the description\n',
  });
  fs.rmSync(path.join(folder, 'pet.yaml'));
  expect(apidoc(folder, 'diff', 'HEAD', 'api.yaml')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('only in part'),
  });
  expect(apidoc(write(folder, { 'spec/a.yaml': '' }), 'diff', 'HEAD', 'spec').stderr).toContain(
    'spec holds no apidoc file',
  );
});
