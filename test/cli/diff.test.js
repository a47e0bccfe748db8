import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { apidoc, CLI } from '../support/cli';
import { folderWith, listFiles, write } from '../support/fixture';
import { commitAll, git } from '../support/git';

const hr = (params = '', name = 'hr') =>
  `# ${name} -- x\n\n## person -- y\n\n<synopsis>\n<httpservice action="/${name}">\n${params}\n</httpservice>\n</synopsis>\n`;
const YEAR = '<param name="year"/>';
const FILES = { 'hr.md': hr(), 'library.md': '# library -- x\n<uses ref="hr/person">Borrowers</uses>\n' };
const repository = (files = FILES) => commitAll(folderWith(files));

function changes(cwd, ...args) {
  const { stdout, stderr } = apidoc(cwd, 'diff', ...args, '--format', 'json');
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout).changes.map(({ code, ref }) => `${code} ${ref}`);
}

test('a break is told with its place and its users in every format, and the repository is left as it was', () => {
  const folder = write(repository(), { 'hr.md': hr(YEAR) });
  const state = () => listFiles(folder).map((name) => `${name} ${fs.statSync(path.join(folder, name)).mtimeMs}`);
  const before = state();
  const run = (format) => apidoc(folder, 'diff', 'HEAD', '--format', format);
  const message = 'The new param "year" is required.';
  expect(JSON.parse(run('json').stdout)).toEqual({
    changes: [
      {
        code: 'param-added',
        level: 'breaking',
        ref: 'hr/person',
        name: 'year',
        message,
        file: 'hr.md',
        line: 7,
        users: ['library'],
        accepted: false,
      },
    ],
  });
  expect(run('pretty')).toMatchObject({
    status: 1,
    stderr: '',
    stdout: expect.stringContaining(
      `hr.md:7: breaking param-added hr/person\n  ${message}\n  used by library: Borrowers\n`,
    ),
  });
  expect(run('markdown').stdout).toContain(
    '### Breaking\n\n- `hr/person`: The new param "year" is required. (param-added, `hr.md:7`)\n  - Used by `library`: Borrowers\n',
  );
  expect(run('github').stdout).toContain(
    `::error file=hr.md,line=7,title=param-added::hr/person: ${message}%0AUsed by library: Borrowers\n`,
  );
  expect(state()).toEqual(before);
});

test('--fail-on, and an acceptance that expires once it is committed', () => {
  const folder = repository({ ...FILES, 'hr.md': hr('<param name="q"/>'), 'idle.md': hr('', 'idle') });
  const statuses = () =>
    ['risky', 'breaking', 'used', 'never'].map((level) => apidoc(folder, 'diff', 'HEAD', '--fail-on', level).status);
  write(folder, { 'hr.md': hr() });
  expect(statuses()).toEqual([1, 0, 0, 0]);
  write(folder, { 'idle.md': hr(YEAR, 'idle') });
  expect(statuses()).toEqual([1, 1, 0, 0]);
  write(commitAll(folder), {
    'hr.md': hr(YEAR),
    '.apidocrc.json': '{"accept": [{"code": "param-added", "ref": "hr/person", "name": "year"}]}',
  });
  expect(statuses()).toEqual([0, 0, 0, 0]);
  write(commitAll(write(folder, { 'hr.md': hr() })), { 'hr.md': hr(YEAR) });
  expect(statuses()).toEqual([1, 1, 1, 0]);
});

test('two revisions, a merge base, and a revision against one file', () => {
  const folder = repository();
  git(folder, 'switch', '-qc', 'topic');
  commitAll(write(folder, { 'hr.md': hr(YEAR) }));
  git(folder, 'switch', '-q', 'main');
  commitAll(write(folder, { 'rooms.md': hr('', 'rooms') }));
  git(folder, 'switch', '-q', 'topic');
  for (const args of [['main...'], ['main...topic'], ['main...', 'topic'], ['main', 'hr.md']])
    expect(changes(folder, ...args)).toEqual(['param-added hr/person']);
  for (const args of [['main'], ['main', 'topic'], ['main..topic'], ['main..']])
    expect(changes(folder, ...args)).toEqual(['param-added hr/person', 'system-removed rooms']);
});

test('a revision is read under its own configuration, with our encodings, its links and its submodules', () => {
  const latin1 = Buffer.from(
    '<?xml version="1.0" encoding="ISO-8859-1"?><apidoc><system refname="lønn"><abstract>x</abstract></system></apidoc>',
    'latin1',
  );
  const folder = folderWith({
    'api/.apidocrc.json': '{"exclude": ["draft.md"]}',
    'api/draft.md': hr('', 'draft'),
    'api/deep/ø "x".xml': latin1,
    'common/hr.md': hr(),
  });
  fs.symlinkSync('../common', path.join(folder, 'api/linked'));
  git(commitAll(folder), 'submodule', 'add', '-q', repository({ 'rooms.md': hr('', 'rooms') }), 'api/sub');
  commitAll(folder);
  expect(changes(path.join(folder, 'api/deep'), 'HEAD')).toEqual([]);
  write(folder, { 'api/.apidocrc.json': '{}', 'common/hr.md': hr(YEAR), 'api/sub/rooms.md': hr(YEAR, 'rooms') });
  expect(changes(path.join(folder, 'api'), 'HEAD')).toEqual([
    'param-added hr/person',
    'param-added rooms/person',
    'system-added draft',
  ]);
});

test('catalogs in one repository are compared each with its own past, wherever they have moved', () => {
  const folder = repository({
    'a/.apidocrc.json': '{}',
    'a/hr.md': hr(),
    'b/.apidocrc.json': '{}',
    'b/hr.md': hr(YEAR),
  });
  fs.renameSync(path.join(folder, 'b'), path.join(folder, 'c'));
  expect(changes(folder, 'HEAD')).toEqual([]);
});

test('a folder that has moved, a file that is gone, and a mistake outside the path', () => {
  const folder = repository({
    'a/hr.md': hr(),
    'a/rooms.md': hr('', 'rooms'),
    'other/x.md': hr('', 'x'),
    'other/y.md': hr('', 'y'),
  });
  fs.renameSync(path.join(folder, 'a'), path.join(folder, 'b'));
  fs.rmSync(path.join(folder, 'other/y.md'));
  write(folder, { 'b/hr.md': hr(YEAR), 'other/x.md': hr('<oops', 'x') });
  expect(changes(path.join(folder, 'b'), 'HEAD')).toEqual(['param-added hr/person']);
  expect(changes(folder, 'HEAD', 'other/y.md')).toEqual(['system-removed y']);
  expect(apidoc(folder, 'diff', 'HEAD', 'b/rooms.md')).toEqual({ status: 0, stdout: 'No changes.\n', stderr: '' });
});

test("a folder's users may lie outside it", () => {
  const folder = folderWith({
    'old/hr.md': hr(),
    'new/.apidocrc.json': '{}',
    'new/part/hr.md': hr(YEAR),
    'new/library.md': FILES['library.md'],
  });
  expect(apidoc(folder, 'diff', 'old', 'new/part').stdout).toContain('used by library');
});

test('folders and files are compared without git, side by side in one catalog', () => {
  const folder = folderWith({
    '.apidocrc.json': '{}',
    'old/hr.md': hr(),
    'new/hr.md': hr(YEAR),
    'new/library.md': FILES['library.md'],
  });
  expect(changes(folder, 'old', 'new')).toEqual(['param-added hr/person', 'system-added library']);
  expect(changes(folder, 'old')).toEqual(['param-added hr/person', 'system-added library']);
  expect(changes(folder, 'old/hr.md')).toEqual(['param-added hr/person']);
  expect(apidoc(folder, 'diff', 'old/hr.md', 'new/hr.md').stdout).toContain(
    'new/hr.md:7: breaking param-added hr/person\n  The new param "year" is required.\n  used by library',
  );
});

test('two OpenAPI files are compared as they import, though the title has changed', () => {
  const openApi = (title, required) =>
    `openapi: 3.0.0\ninfo: {title: ${title}, version: "1"}\npaths:\n  /pets:\n    get:\n      operationId: listPets\n      parameters: [{name: n, in: query, required: ${required}}]\n`;
  const folder = folderWith({ 'a.yaml': openApi('Pets', false), 'b.yaml': openApi('Pet shop', true) });
  expect(apidoc(folder, 'diff', 'a.yaml', 'b.yaml').stdout).toMatch(
    /^b\.yaml:6: breaking param-required \S+listPets\n[^]*1 change/,
  );
});

test('a file that has lost content is named, and nothing in it counts as removed', () => {
  const folder = write(repository(), { 'hr.md': hr().replace('## person -- y', '## person y') });
  expect(apidoc(folder, 'diff', 'HEAD')).toMatchObject({
    status: 1,
    stdout: '1 file could be compared only in part.\n',
    stderr: expect.stringMatching(/^hr\.md:3: .*malformed-heading/),
  });
  expect(apidoc(write(commitAll(folder), FILES), 'diff', 'HEAD').status).toBe(0);
});

test('a wrong call says how to mend it', () => {
  const origin = commitAll(repository({ ...FILES, 'main/x.txt': '' }));
  git(origin, 'branch', 'stable');
  const shallow = folderWith({});
  git(shallow, 'clone', '-q', '--depth=1', pathToFileURL(origin).href, '.');
  for (const [cwd, args, words] of [
    [origin, [], 'diff takes the old state'],
    [origin, ['nope'], 'there is no revision, folder or file "nope"'],
    [origin, ['--', '--output=x'], 'there is no revision'],
    [origin, ['hr.md'], 'Did you mean "apidoc diff HEAD hr.md"?'],
    [origin, ['main'], 'both a revision and a path'],
    [origin, ['HEAD', '--fail-on', 'all'], '--fail-on must be one of'],
    [shallow, ['HEAD~1'], 'Run "git fetch --unshallow"'],
    [shallow, ['origin/stable...'], 'git fetch --unshallow origin stable:refs/remotes/origin/stable'],
    [folderWith(FILES), ['HEAD'], 'not a git repository'],
  ])
    expect(apidoc(cwd, 'diff', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  const withoutGit = spawnSync(process.execPath, [CLI, 'diff', 'HEAD'], {
    cwd: origin,
    env: { PATH: origin },
    encoding: 'utf8',
  });
  expect(withoutGit).toMatchObject({ status: 2, stderr: expect.stringContaining('git is not on the PATH') });
});
