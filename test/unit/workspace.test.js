import { describe, expect, test } from 'vitest';
import { FetchedFiles } from '../../server/src/files/fetched';
import { finishWaiting } from '../../server/src/files/file-system';
import { OpenDocument } from '../../server/src/workspace/open-document';
import { roleOf } from '../../server/src/workspace/role';
import { rootAt } from '../../server/src/workspace/walk';
import { Workspace } from '../../server/src/workspace/workspace';
import { inMemory, problemsIn } from '../support/memory';

const system = (name, uses) => `# ${name}[1] -- x\n${uses ? `<uses ref="${uses}"/>\n` : ''}`;

test.each([
  [{}, 'member'],
  [{ verdict: 'quiet' }, 'member'],
  [{ origin: 'untitled' }, 'member'],
  [{ verdict: 'other', isIgnored: true }, 'other'],
  [{ origin: 'version' }, 'unchecked'],
  [{ isDeleted: true }, 'unchecked'],
  [{ isDeleted: true, isEditedSince: true }, 'detached'],
  [{ isIgnored: true }, 'detached'],
  [{ isSecondView: true }, 'detached'],
  [{ isDecodedWrongly: true, isSecondView: true }, 'misdecoded'],
])('an open document with %j has the role %s', (circumstances, role) => {
  expect(roleOf({ verdict: 'apidoc', origin: 'file', ...circumstances })).toBe(role);
});

/** The same files, as they come from an editor: only on request, and later. `asked` gets each request's files. */
function slowly(memory, asked = []) {
  const attempt = (read) => (path) => {
    try {
      return read(path);
    } catch (error) {
      return error;
    }
  };
  return new FetchedFiles(async (folders, files) => {
    asked.push(files);
    return {
      folders: folders.map(attempt((path) => memory.list(path))),
      files: files.map(attempt((path) => memory.read(path).bytes)),
    };
  });
}

async function start(fixture, wrap = (files) => files) {
  const memory = inMemory(fixture);
  const workspace = new Workspace(wrap(memory));
  workspace.setRoots([rootAt(workspace.files, '/work', 'tree')]);
  const settle = async () => {
    while (workspace.needsScan) await finishWaiting(workspace.scan());
  };
  await settle();
  return {
    workspace,
    /** A check may ask for a folder that the scan has not been in. */
    problems: async () => (problemsIn(workspace), await settle(), problemsIn(workspace)),
    async change(changes) {
      for (const [name, text] of Object.entries(changes))
        memory[text === undefined ? 'delete' : 'set'](`/work/${name}`, text);
      await finishWaiting(workspace.update(Object.keys(changes).map((name) => `/work/${name}`)));
    },
    async open(name, text, origin = 'file') {
      const path = `/work/${name}`;
      const id = origin === 'file' ? workspace.files.realPath(path) : `${origin}:${name}`;
      const opened = new OpenDocument(id, { uri: name, form: 'markdown', version: 1, text, origin, path });
      workspace.open(opened);
      await settle();
      return opened;
    },
  };
}

describe.each([
  ['in memory', undefined],
  ['fetched', slowly],
])('a workspace %s', (_, wrap) => {
  test('follows files and folders that come and go', async () => {
    const { problems, change } = await start({ 'a.md': system('a', 'b') }, wrap);
    expect(await problems()).toEqual(['a.md unresolved-ref']);
    await change({ 'new/deep/b.md': system('b') });
    expect(await problems()).toEqual([]);
    await change({ 'new/deep/b.md': system('c') });
    expect(await problems()).toEqual(['a.md unresolved-ref']);
    await change({ 'new/b.md': system('b') });
    await change({ new: undefined });
    expect(await problems()).toEqual(['a.md unresolved-ref']);
  });

  test('obeys .gitignore and the configuration, as they change', async () => {
    const { problems, change } = await start(
      { '.gitignore': 'out\n', 'a.md': system('a'), 'out/a.md': system('a') },
      wrap,
    );
    expect(await problems()).toEqual([]);
    await change({ '.gitignore': '' });
    expect(await problems()).toEqual(['a.md duplicate-system', 'out/a.md duplicate-system']);
    await change({ 'out/.apidocrc.json': '{}' });
    expect(await problems()).toEqual([]);
  });

  test('finds what a link names, also where no scan goes', async () => {
    const { problems, change } = await start(
      { '.gitignore': 'out\n', 'a.md': `${system('a')}\n[x](out/deep/x.pdf)`, 'out/deep/x.pdf': '' },
      wrap,
    );
    expect(await problems()).toEqual([]);
    await change({ 'out/deep/x.pdf': undefined });
    expect(await problems()).toEqual(['a.md dead-link']);
  });

  test('counts a generated copy only once its source is gone', async () => {
    const copy =
      '<!-- Generated from ../a.md -->\n<apidoc><system refname="a"><abstract>x</abstract></system></apidoc>';
    const { workspace, change } = await start({ 'a.md': system('a'), 'xml/a.xml': copy }, wrap);
    expect(workspace.entries.map(({ path }) => path)).toEqual(['/work/a.md']);
    await change({ 'a.md': undefined });
    expect(workspace.entries.map(({ path }) => path)).toEqual(['/work/xml/a.xml']);
  });

  test('lets an open text stand in for its file, until that is deleted or the text is closed', async () => {
    const { workspace, problems, change, open } = await start(
      { 'a.md': system('a', 'new'), 'b.md': system('b') },
      wrap,
    );
    const opened = await open('b.md', system('new'));
    expect([opened.role, await problems()]).toEqual(['member', []]);
    await change({ 'b.md': undefined });
    expect([opened.role, await problems()]).toEqual(['unchecked', ['a.md unresolved-ref']]);
    opened.version++;
    workspace.updateDocument(opened);
    expect(opened.role).toBe('detached');
    await change({ 'b.md': system('b') });
    expect([opened.role, await problems()]).toEqual(['member', []]);
    workspace.close(opened);
    expect(await problems()).toEqual(['a.md unresolved-ref']);
  });

  test('takes no names from an old version, an ignored draft or a text that was decoded wrongly', async () => {
    const latin1 = Uint8Array.from(Buffer.from(system('ø'), 'latin1'));
    const { problems, open } = await start(
      { '.gitignore': 'tmp\n', 'a.md': system('a', 'ø'), 'tmp/a.md': '', 'l.md': latin1 },
      wrap,
    );
    const all = [
      await open('a.md', system('a'), 'version'),
      await open('tmp/a.md', system('a')),
      await open('l.md', system('\uFFFD')),
    ];
    expect(all.map(({ role }) => role)).toEqual(['unchecked', 'detached', 'misdecoded']);
    expect(await problems()).toEqual(['l.md unreadable-file']);
  });
});

test('links lead to each file once, loops and all', async () => {
  const { workspace, open } = await start({
    'a.md': system('a'),
    'same.md': { link: 'a.md' },
    loop: { link: '.' },
    self: { link: 'self' },
  });
  expect(workspace.entries.map(({ path }) => path)).toEqual(['/work/a.md']);
  const views = [await open('a.md', system('a')), await open('loop/same.md', system('a'))];
  expect(views.map(({ role }) => role)).toEqual(['detached', 'member']);
});

test('an editor is asked for each file once, many at a time, and for none that is ignored', async () => {
  const asked = [];
  const many = Object.fromEntries(
    Array.from({ length: 50 }, (_, index) => [`d${index % 5}/s${index}.md`, system(`s${index}`)]),
  );
  const { change } = await start({ ...many, '.gitignore': 'out\n', 'out/deep/a.md': '', 'big.bin': '' }, (files) =>
    slowly(files, asked),
  );
  expect(asked.flat().sort()).toEqual(['.gitignore', ...Object.keys(many)].map((name) => `/work/${name}`).sort());
  expect(asked.length).toBeLessThan(8);
  asked.length = 0;
  await change({ 'd0/s0.md': system('other') });
  expect(asked.flat()).toEqual(['/work/d0/s0.md']);
});
