import path from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../support/cli';
import { folderWith, write } from '../support/fixture';
import { user } from '../support/server';
import { shell } from '../support/shell';

const GIT = 'git -c core.excludesFile=/dev/null -c core.ignoreCase=false -c user.name=t -c user.email=t@example.org';
const FOLDERS = ['', 'build/', 'a/', 'a/build/', 'a/build/build/', 'a/build/deep/', 'a/[b] */build/', 'c/build/'];
/** Each has a problem, so that the report lists the files that were read. */
const FILES = Object.fromEntries(
  FOLDERS.flatMap((folder) => [`${folder}x.md`, `${folder}y.md`]).map((name, index) => [
    name,
    user('nope', `s${index}`),
  ]),
);

function expectTheFilesOfGit(folder) {
  const listed = shell(folder, `${GIT} ls-files -z --others --exclude-standard`).stdout.split('\0');
  const ofGit = listed.filter((name) => name.endsWith('.md')).sort();
  expect(ofGit.length).toBeLessThan(Object.keys(FILES).length);
  expect(check(folder).diagnostics.map(({ file }) => file)).toEqual(ofGit);
}

test.each([
  { '.gitignore': 'build/', 'a/.gitignore': '!build/' },
  { '.gitignore': 'build/\ny.md', 'a/.gitignore': '!/build/' },
  { '.gitignore': 'build\ndeep', 'a/.gitignore': '!build', 'a/build/.gitignore': 'x.md' },
  { '.gitignore': 'build/', 'a/build/.gitignore': '!*' },
  { '.gitignore': 'a/**', 'a/.gitignore': '!build/\n!x.md' },
  { '.gitignore': '*\n!*/\n!x.md', 'a/.gitignore': 'build/\n!y.md' },
  { '.git/info/exclude': 'build/\n/x.md' },
  { '.git/info/exclude': 'build/\ny.md', '.gitignore': '!/c/build/', 'a/.gitignore': '!y.md' },
  { '.git/info/exclude': '!y.md', '.gitignore': 'y.md' },
])('a scan reads what git lists, with %j', (rules) => {
  const folder = folderWith(FILES);
  shell(folder, 'git init -q');
  expectTheFilesOfGit(write(folder, rules));
});

test.each([
  `git init -q main && cd main && ${GIT} commit -q --allow-empty -m x && git worktree add -q ../work`,
  'mkdir main && git init -q --separate-git-dir main/.git work',
])('info/exclude is found after %s', (script) => {
  const folder = folderWith();
  expect(shell(folder, script).status).toBe(0);
  write(folder, { 'main/.git/info/exclude': 'build/\n/x.md' });
  expectTheFilesOfGit(write(path.join(folder, 'work'), FILES));
});

test('a pattern with many stars does not hold up the scan', () => {
  const folder = folderWith({ '.gitignore': `${'*a'.repeat(12)}*b`, [`${'a'.repeat(80)}.md`]: user('user') });
  expect(shell(folder, 'apidoc check').status).toBe(0);
});
