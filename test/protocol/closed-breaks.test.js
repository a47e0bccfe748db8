import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, write } from '../support/fixture';
import { commitAll, git } from '../support/git';
import { Client } from '../support/lsp';
import { user } from '../support/server';

const COLUMN = '<column name="age"/>\n';
const HR = `# hr -- x\n\n## staff -- y\n\n<synopsis>\n<dbview database="d">\n<column name="id"/>\n${COLUMN}</dbview>\n</synopsis>\n`;
const BROKEN = { 'docs/hr.md': HR.replace(COLUMN, '') };
const MARK = 'docs/hr.md column-removed';

const repository = () =>
  commitAll(
    folderWith({ 'docs/.apidocrc.json': '{}', 'docs/hr.md': HR, 'docs/library.md': user('hr/staff', 'library') }),
  );

async function serve(folder, compareWith) {
  const client = new Client(folder);
  onTestFinished(() => client.stop());
  await client.start({ initializationOptions: { compareWith } });
  return { client, codes: () => expect.poll(() => client.codes()) };
}

test('a mark stays when its file is closed, follows its users, and goes with a commit', async () => {
  const folder = repository();
  const { client, codes } = await serve(folder);
  await client.open('docs/hr.md');
  await client.replace('docs/hr.md', COLUMN, '');
  await codes().toEqual([MARK]);
  write(folder, BROKEN);
  await client.close('docs/hr.md');
  expect(await client.codes()).toEqual([MARK]);
  await client.open('docs/library.md');
  await client.replace('docs/library.md', '<uses ref="hr/staff"/>', '<class name="c"/>');
  await codes().toEqual([]);
  await client.close('docs/library.md');
  await codes().toEqual([MARK]);
  commitAll(folder);
  await codes().toEqual([]);
});

test('closed files are marked at the start, and after a change on disk', async () => {
  const folder = write(repository(), BROKEN);
  const { client, codes } = await serve(folder);
  await codes().toEqual([MARK]);
  for (const [files, expected] of [
    [{ 'docs/hr.md': HR }, []],
    [{ 'docs/hr.md': '# hr -- x\n' }, ['docs/hr.md api-removed', 'docs/library.md unresolved-ref']],
  ]) {
    write(folder, files);
    await client.touched('docs/hr.md');
    await codes().toEqual(expected);
  }
});

test('a deleted file is marked where it is used', async () => {
  const folder = write(repository(), BROKEN);
  const { client, codes } = await serve(folder);
  await codes().toEqual([MARK]);
  fs.rmSync(path.join(folder, 'docs/hr.md'));
  await client.touched('docs/hr.md');
  await codes().toEqual(['docs/library.md system-removed', 'docs/library.md unresolved-ref']);
  commitAll(folder);
  await codes().toEqual(['docs/library.md unresolved-ref']);
});

test.each([
  [HR.replace(/<dbview.*dbview>\n/s, ''), ['empty-synopsis', 'synopsis-removed']],
  [`${BROKEN['docs/hr.md']}    ## c -- d\n`, ['column-removed', 'indented-markup']],
])('the warning in %j holds no mark back', async (text, expected) => {
  const { codes } = await serve(write(repository(), { 'docs/hr.md': text }));
  await codes().toEqual(expected.map((code) => `docs/hr.md ${code}`));
});

test('marks follow a catalog that is moved', async () => {
  const folder = write(repository(), BROKEN);
  const { client, codes } = await serve(folder);
  await codes().toEqual([MARK]);
  git(folder, 'mv', 'docs', 'apis');
  await client.touched('docs', 'apis');
  await codes().toEqual(['apis/hr.md column-removed']);
  await (await serve(path.join(folder, 'apis'))).codes().toEqual(['hr.md column-removed']);
});

test.each([
  ['a clone', 'main', false],
  ['a clone', 'team/deep/topic', false],
  ['a linked worktree', 'main', true],
])('in %s, marks follow origin/%s', async (_, branch, isLinked) => {
  const [main, remote] = [repository(), folderWith({})];
  git(remote, 'init', '-q', '--bare');
  git(main, 'remote', 'add', 'origin', remote);
  git(main, 'push', '-q', 'origin', `HEAD:refs/heads/${branch}`);
  git(main, 'pack-refs', '--all');
  const folder = isLinked ? path.join(folderWith({}), 'linked') : main;
  if (isLinked) git(main, 'worktree', 'add', '-q', folder);
  commitAll(write(folder, BROKEN));
  const { codes } = await serve(folder, `origin/${branch}`);
  await codes().toEqual([MARK]);
  git(folder, 'push', '-q', 'origin', `HEAD:refs/heads/${branch}`);
  await codes().toEqual([]);
  git(folder, 'pack-refs', '--all');
  git(folder, 'update-ref', `refs/remotes/origin/${branch}`, 'HEAD~');
  await codes().toEqual([MARK]);
  git(main, 'fetch', '-q');
  await codes().toEqual([]);
});
