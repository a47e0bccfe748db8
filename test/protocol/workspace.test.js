import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderWith, inSystem, write } from '../support/fixture';
import { provider, serverWith, user } from '../support/server';

const UNRESOLVED = ['user.md unresolved-ref'];

/** Changes the disk, and tells the server only what a watcher would. */
function onDisk(client) {
  const at = (name) => path.join(client.folder, name);
  const then = async (...names) => {
    await client.touched(...names);
    return client.codes();
  };
  return {
    write: (files, ...names) => (write(client.folder, files), then(...(names.length > 0 ? names : Object.keys(files)))),
    remove: (name) => (fs.rmSync(at(name), { recursive: true }), then(name)),
    move: (from, to) => (fs.renameSync(at(from), at(to)), then(from, to)),
    replace: (name, by) => (fs.rmSync(at(name), { recursive: true }), fs.renameSync(at(by), at(name)), then(name)),
    link: (target, name) => (fs.symlinkSync(target, at(name)), then(name)),
  };
}

describe('nothing stale stays when', () => {
  test('a file is created, changed, moved and deleted', async () => {
    const disk = onDisk(await serverWith({ 'user.md': user('hr') }));
    expect(await disk.write({ 'hr.MD': provider('hr') })).toEqual([]);
    expect(await disk.write({ 'hr.MD': '# Now a readme' })).toEqual(UNRESOLVED);
    expect(await disk.write({ 'hr.MD': user('nope', 'hr') })).toEqual(['hr.MD unresolved-ref']);
    expect(await disk.move('hr.MD', 'hr.markdown')).toEqual(['hr.markdown unresolved-ref']);
    expect(await disk.remove('hr.markdown')).toEqual(UNRESOLVED);
  });

  test('a whole folder is created, moved, replaced and deleted', async () => {
    const client = await serverWith({ 'user.md': user('hr') });
    const disk = onDisk(client);
    expect(await disk.write({ 'a/deep/hr.md': user('nope', 'hr') }, 'a')).toEqual(['a/deep/hr.md unresolved-ref']);
    expect(await disk.move('a', 'b.md')).toEqual(['b.md/deep/hr.md unresolved-ref']);
    fs.rmSync(path.join(client.folder, 'b.md/deep'), { recursive: true });
    expect(await disk.write({ 'b.md/other.md': provider('hr') }, 'b.md')).toEqual([]);
    expect(await disk.remove('b.md')).toEqual(UNRESOLVED);
    expect(client.published.flatMap(({ diagnostics }) => diagnostics).map(({ code }) => code)).not.toContain(
      'duplicate-system',
    );
  });

  test('a branch switch swaps many files at once, one of them open', async () => {
    const client = await serverWith({ 'user.md': user('hr'), 'old/hr.md': provider('hr'), 'x.md': provider('x') });
    await client.open('old/hr.md');
    await client.settled();
    fs.rmSync(path.join(client.folder, 'old'), { recursive: true });
    expect(
      await onDisk(client).write(
        { 'new/hr.xml': inSystem('', 'hr'), 'x.md': user('hr', 'y'), 'user.md': user('y') },
        'old',
        'new',
        'x.md',
        'user.md',
      ),
    ).toEqual([]);
  });

  test('an open file is deleted, until someone types in it again', async () => {
    const client = await serverWith({ 'user.md': user('nope') });
    await client.open('user.md');
    expect(await client.codes()).toEqual(UNRESOLVED);
    expect(await onDisk(client).remove('user.md')).toEqual([]);
    await client.replace('user.md', 'x', 'y');
    expect(await client.codes()).toEqual(UNRESOLVED);
  });

  test('a document is closed unsaved', async () => {
    const client = await serverWith({ 'user.md': user('hr'), 'hr.md': provider('hr') });
    await client.open('hr.md');
    await client.replace('hr.md', 'hr[1]', 'other[x]');
    expect(await client.codes()).toEqual(['hr.md malformed-heading', ...UNRESOLVED]);
    await client.close('hr.md');
    expect(await client.codes()).toEqual([]);
  });

  test('a root is added and removed', async () => {
    const client = await serverWith({ 'one/user.md': user('hr'), 'two/hr.md': user('nope', 'hr') }, { roots: ['one'] });
    const change = async (event) => {
      await client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: [], ...event } });
      return client.codes();
    };
    const two = [{ uri: client.uri('two'), name: 'two' }];
    expect(await change({ added: two })).toEqual(['two/hr.md unresolved-ref']);
    expect(await change({ removed: two })).toEqual(['one/user.md unresolved-ref']);
  });

  test('the configuration comes, changes, breaks and goes', async () => {
    const client = await serverWith({
      'user.md': user('hr'),
      'sub/hr.md': provider('hr'),
      'README.md': '# tool -- x\n## Install',
    });
    const disk = onDisk(client);
    await client.open('user.md');
    expect(await disk.write({ 'sub/.apidocrc.json': '{}' })).toEqual(UNRESOLVED);
    expect(await disk.remove('sub/.apidocrc.json')).toEqual([]);
    expect(await disk.write({ '.apidocrc.json': '{"exclude":["sub"],"include":["README.md"]}' })).toEqual([
      'README.md malformed-heading',
      ...UNRESOLVED,
    ]);
    await disk.write({ '.apidocrc.json': '{"exclude":["sub"],"rules":{"unresolved-ref":"hint"}}' });
    expect((await client.shown()).map(({ severity }) => severity)).toEqual([4]);
    expect(await disk.write({ '.apidocrc.json': '{"exclude":["sub"], oops' })).toEqual([
      '.apidocrc.json invalid-config',
      ...UNRESOLVED,
    ]);
    expect(await disk.remove('.apidocrc.json')).toEqual([]);
  });

  test('.gitignore changes', async () => {
    const client = await serverWith({
      'user.md': user('hr'),
      'hr.md': provider('hr'),
      'out/hr.md': provider('hr'),
      '.gitignore': 'out/',
      'node_modules/x/hr.md': provider('hr'),
    });
    const disk = onDisk(client);
    await client.open('out/hr.md');
    expect(await disk.write({ 'out/more.md': provider('hr') })).toEqual([]);
    expect(await disk.write({ '.gitignore': 'more.md' })).toEqual([
      'hr.md duplicate-system',
      'out/hr.md duplicate-system',
    ]);
    expect(await disk.write({ '.gitignore': '*.md\n!user.md' })).toEqual(UNRESOLVED);
  });

  test('what a link leads to changes, or a folder gives way to a file', async () => {
    const disk = onDisk(await serverWith({ 'user.md': user('hr'), '.gitignore': 'v', 'v/x.txt': '' }));
    expect(await disk.link('v/hr.md', 'hr.md')).toEqual(UNRESOLVED);
    expect(await disk.write({ 'v/hr.md': provider('hr') })).toEqual([]);
    expect(await disk.remove('v')).toEqual(UNRESOLVED);
    expect(await disk.write({ 'a/hr.md': provider('hr') }, 'a')).toEqual([]);
    expect(await disk.write({ file: '' })).toEqual([]);
    expect(await disk.replace('a', 'file')).toEqual(UNRESOLVED);
  });

  test('the source of a generated copy goes, and comes back', async () => {
    const disk = onDisk(
      await serverWith({
        'hr.md': provider('hr'),
        'out/x.xml': `<!-- Generated from ../hr.md -->${inSystem('<uses ref="nope"/>', 'hr')}`,
      }),
    );
    expect(await disk.remove('hr.md')).toEqual(['out/x.xml unresolved-ref']);
    expect(await disk.write({ 'hr.md': provider('hr') })).toEqual([]);
  });
});

describe('one file is one document', () => {
  test('under other spellings of its URI', async () => {
    const name = 'c:/a #1 (100%)/lønn.md';
    const client = await serverWith({ [name]: user('nope', 'hr') });
    const other = client
      .uri(name)
      .replace('c%3A', 'c:')
      .replace('%28', '(')
      .replace('%C3%B8', '%c3%b8')
      .replace('nn.md', '%6En.md');
    await client.open(other, user('hr', 'hr'));
    expect(await client.codes()).toEqual([]);
    expect((await client.request('textDocument/definition', client.at(other, '"h|r'))).map(({ uri }) => uri)).toEqual([
      other,
    ]);
  });

  test('under both cases of a drive letter', async () => {
    const client = await serverWith({});
    await client.open('file:///C:/x/hr.md', provider('hr'));
    await client.open('file:///c%3A/x/hr.md', provider('hr'));
    expect(await client.codes()).toEqual([]);
    expect(await client.request('workspace/symbol', { query: 'hr' })).toHaveLength(1);
  });

  test('through symbolic links, loops and all', async () => {
    const outside = folderWith({ 'far.md': provider('far') });
    const client = await serverWith({ 'a/hr.md': provider('hr'), 'user.md': user('far') });
    const disk = onDisk(client);
    for (const [target, name] of [
      ['a/hr.md', 'same.md'],
      ['a', 'b'],
      ['..', 'a/up'],
      ['self', 'self'],
    ])
      expect(await disk.link(target, name)).toEqual(UNRESOLVED);
    expect(await disk.link(outside, 'out1')).toEqual([]);
    expect(await disk.link(outside, 'out2')).toEqual([]);
    await Promise.all([client.open('a/hr.md'), client.open('b/hr.md')]);
    expect(await disk.remove('out1')).toEqual([]);
    expect(await disk.remove('out2')).toEqual(UNRESOLVED);
  });
});

describe('documents that are no plain file in a folder', () => {
  test('a git view makes no duplicates and no problems, and still answers', async () => {
    const client = await serverWith({ 'hr.md': provider('hr') });
    const view = `${client.uri('hr.md').replace('file://', 'git:')}?%7B%22ref%22%3A%22~%22%7D`;
    await client.open(view, `${user('nope', 'hr')}apidoc:hr`);
    expect(await client.codes()).toEqual([]);
    expect(await client.request('textDocument/hover', client.at(view, 'apidoc:h|r'))).not.toBeNull();
  });

  test('an untitled one works, and leaves no twin once saved', async () => {
    const client = await serverWith({ '.apidocrc.json': '{}', 'user.md': user('new') });
    await client.open('untitled:Untitled-1', user('user/nope', 'new'), 'markdown');
    expect(await client.codes()).toEqual(['untitled:Untitled-1 unresolved-ref']);
    await onDisk(client).write({ 'new.md': client.text('untitled:Untitled-1') });
    await Promise.all([client.open('new.md'), client.close('untitled:Untitled-1')]);
    expect(await client.codes()).toEqual(['new.md unresolved-ref']);
  });

  test('a file that is opened with no folder sees those beside it', async () => {
    const client = await serverWith({ 'user.md': user('hr'), 'hr.md': user('nope', 'hr') }, { roots: [] });
    await client.open('user.md');
    expect(await client.codes()).toEqual([]);
    expect(
      [...client.registrations.values()].map(
        ({ registerOptions }) => registerOptions.watchers?.[0].globPattern.baseUri,
      ),
    ).toContain(client.uri('.'));
    expect(await onDisk(client).remove('hr.md')).toEqual(UNRESOLVED);
  });

  test('a copy from outside the workspace is no duplicate, and no rename reaches it', async () => {
    const client = await serverWith({ 'in/hr.md': provider('hr'), 'out/hr.md': provider('hr') }, { roots: ['in'] });
    await Promise.all([client.open('out/hr.md'), client.open('in/hr.md')]);
    expect(await client.codes()).toEqual([]);
    expect(
      (await client.request('textDocument/rename', { ...client.at('in/hr.md', 'h|r'), newName: 'n' })).documentChanges,
    ).toHaveLength(1);
  });

  test('an ignored draft cannot rename what the catalog has', async () => {
    const client = await serverWith({ '.gitignore': 'draft.md', 'draft.md': user('hr'), 'hr.md': provider('hr') });
    await client.open('draft.md');
    await expect(
      client.request('textDocument/rename', { ...client.at('draft.md', 'h|r'), newName: 'n' }),
    ).rejects.toThrow('no part of its catalog');
  });

  test('a folder inside a catalog sees all of it', async () => {
    const client = await serverWith(
      { '.apidocrc.json': '{}', 'a/user.md': user('hr'), 'b/hr.md': user('nope', 'hr') },
      { roots: ['a'] },
    );
    expect(await client.codes()).toEqual([]);
  });

  test('a quiet file is adopted by the configuration, or else by its name', async () => {
    const client = await serverWith({ 'a/.apidocrc.json': '{}', 'a/[x].md': '# a -- x', 'b.md': '# b -- x' });
    const [edits] = Object.values((await client.request('apidoc/adopt', { uri: client.uri('a/[x].md') })).changes);
    await onDisk(client).write({
      'a/.apidocrc.json': TextDocument.applyEdits(TextDocument.create('', '', 0, '{}'), edits),
    });
    expect((await client.request('workspace/symbol', { query: '' })).map(({ name }) => name)).toEqual(['a']);
    expect((await client.request('apidoc/adopt', { uri: client.uri('b.md') })).documentChanges[0].newUri).toBe(
      client.uri('b.apidoc.md'),
    );
  });
});

describe('a Latin-1 file', () => {
  const text = `<?xml version="1.0" encoding="ISO-8859-1"?>\n${inSystem('<uses ref="user"/><uses ref="user/nope"/>', 'lønn')}`;
  const files = { 'pay.xml': Buffer.from(text, 'latin1'), 'user.md': user('lønn') };

  test('that the editor has decoded wrongly keeps its names, and is offered nothing but to reopen', async () => {
    const client = await serverWith(files);
    await client.open('pay.xml');
    expect(await client.codes()).toEqual(['pay.xml unreadable-file']);
    const { textDocument, position } = client.at('pay.xml', 'no|pe');
    const actions = await client.request('textDocument/codeAction', {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
    expect(actions.map(({ title, edit }) => [title, edit])).toEqual([['Reopen as windows-1252', undefined]]);
    expect(await client.request('textDocument/formatting', { textDocument, options: {} })).toEqual([]);
    await client.edit('pay.xml', 0, client.text('pay.xml').length, text);
    expect(await client.codes()).toEqual(['pay.xml unresolved-ref']);
  });

  test('stops a rename until it is open in its own encoding', async () => {
    const client = await serverWith(files);
    await client.open('user.md');
    const rename = () => client.request('textDocument/rename', { ...client.at('user.md', '# u|ser'), newName: 'n' });
    const refusal = {
      message: expect.stringContaining('pay.xml'),
      data: { reopen: [{ uri: client.uri('pay.xml'), encoding: 'windows-1252' }] },
    };
    await expect(rename()).rejects.toMatchObject(refusal);
    await client.open('pay.xml');
    await expect(rename()).rejects.toMatchObject(refusal);
    await client.open('pay.xml', text);
    expect((await rename()).documentChanges).toHaveLength(2);
    await expect(
      client.request('textDocument/rename', { ...client.at('user.md', '# u|ser'), newName: 'кадры' }),
    ).rejects.toThrow('lacks some letters');
  });

  test('that claims to be UTF-8 stays an error when it is opened', async () => {
    const client = await serverWith({ 'pay.xml': Buffer.from(text.replace('ISO-8859-1', 'UTF-8'), 'latin1') });
    await client.open('pay.xml');
    expect(await client.codes()).toEqual(['pay.xml unreadable-file']);
    expect(client.notifications.findLast(({ method }) => method === 'apidoc/status').params.reopenAs).toBe(
      'windows-1252',
    );
  });
});

test('dead-link follows files, folders and headings that come and go', async () => {
  const client = await serverWith({
    'a.md': `${provider('a')}\n![p](img/p%C3%A5.png) [h](hr.md#notes)\n`,
    'hr.md': provider('hr'),
  });
  const dead = async () => (await client.shown()).map(({ message }) => /"([^"]*)"/.exec(message)[1]);
  expect(await dead()).toEqual(['img/på.png', 'hr.md']);
  write(client.folder, { ['img/på.png'.normalize('NFD')]: '' });
  await client.touched('img');
  await client.open('hr.md');
  await client.replace('hr.md', 'x\n', 'x\n### Notes\n');
  expect(await dead()).toEqual([]);
  fs.rmSync(path.join(client.folder, 'img'), { recursive: true });
  await client.touched('img');
  await client.close('hr.md');
  expect(await dead()).toEqual(['img/på.png', 'hr.md']);
});
