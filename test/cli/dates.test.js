import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { apidoc } from '../support/cli';
import { folderWith, write } from '../support/fixture';
import { commitAll, git } from '../support/git';

const system = (name, words = '') => ({ [`docs/${name} ø.apidoc.md`]: `# ${name} -- x\n\n${words}\n` });

function commitOn(day, folder, files) {
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('GIT_COMMITTER_DATE', `${day}T23:30:00-05:00`);
  return commitAll(write(folder, files));
}

function built(folder, ...flags) {
  const site = folderWith();
  const { stderr } = apidoc(folder, 'build', '-o', site, ...flags);
  const dateOn = (page) => /<time>(.*)<\/time>/.exec(fs.readFileSync(path.join(site, 'system', page), 'utf8'))?.[1];
  return { stderr, dates: fs.readdirSync(path.join(site, 'system')).map(dateOn) };
}

test('a page has the day of its last change, which is not that of a move or of a merge', () => {
  const folder = commitOn('2010-01-01', folderWith(), { ...system('a'), ...system('b'), ...system('c') });
  git(folder, 'checkout', '-q', '-b', 'other');
  commitOn('2015-05-05', folder, system('b', 'New'));
  git(folder, 'checkout', '-q', 'main');
  git(folder, 'mv', 'docs/a ø.apidoc.md', 'docs/moved.apidoc.md');
  commitOn('2020-02-02', folder, system('c', 'New'));
  git(folder, 'merge', '-q', '--no-edit', 'other');
  expect(built(folder)).toEqual({ stderr: '', dates: ['2010-01-01', '2015-05-05', '2020-02-02'] });

  git(folder, 'checkout', '-q', 'other');
  commitOn('2021-01-01', folder, system('c', 'Other'));
  git(folder, 'checkout', '-q', 'main');
  expect(() => git(folder, 'merge', '-q', 'other')).toThrow();
  commitOn('2022-01-01', folder, system('c', 'Both'));
  expect(built(folder).dates).toEqual(['2010-01-01', '2015-05-05', '2022-01-01']);
  expect(built(folder, '--no-dates')).toEqual({ stderr: '', dates: [undefined, undefined, undefined] });
});

test('where the day is not known, a page has none and the build says why', () => {
  const folder = commitOn('2010-01-01', folderWith(), { ...system('a'), ...system('b') });
  const shallow = path.join(folderWith(), 'clone');
  git(folder, 'clone', '-q', '--depth=1', pathToFileURL(commitOn('2011-01-01', folder, {})).href, shallow);
  expect(built(shallow)).toEqual({ stderr: expect.stringContaining('shallow clone'), dates: [undefined, undefined] });
  expect(built(write(folder, { ...system('b', 'New'), ...system('c') }))).toEqual({
    stderr: 'The pages of 2 files have no date, as the last changes are not committed.\n',
    dates: ['2010-01-01', undefined, undefined],
  });
  expect(built(folderWith(system('a')))).toEqual({ stderr: '', dates: [undefined] });
});
