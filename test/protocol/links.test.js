import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { folderWith, inSystem, write } from '../support/fixture';
import { Client } from '../support/lsp';
import { serverWith } from '../support/server';

const markdown = (body, name = 'a') => `# ${name}[1] -- x\n${body}\n`;

/** The new text of each file that an edit changes. */
function applied(client, edit) {
  return Object.fromEntries(
    (edit?.documentChanges ?? []).map(({ textDocument: { uri }, edits }) => {
      const file = URI.parse(uri).fsPath;
      const document = client.documents.get(uri) ?? TextDocument.create('', '', 0, fs.readFileSync(file, 'latin1'));
      return [path.relative(client.folder, file).replaceAll(path.sep, '/'), TextDocument.applyEdits(document, edits)];
    }),
  );
}

async function moved(client, moves, { seen = [], canReopen } = {}) {
  const files = Object.entries(moves).map(([from, to]) => ({ oldUri: client.uri(from), newUri: client.uri(to) }));
  const seenByMarkdown = seen.map((name) => client.uri(name));
  return applied(client, await client.request('workspace/willRenameFiles', { files, seenByMarkdown, canReopen }));
}

test('every kind of link follows its file, in both forms and in other catalogs', async () => {
  const files = (file, inBrackets = file) => ({
    'a.md': markdown(
      `![a](./${file} "t") [b](<${inBrackets}>) [c](${file}?a&b#c) <img src='${file}'>\n\n[d]: ${file}\n\n\`[e](p.png)\` [f](/p.png) [g](gone.png)`,
    ),
    'b.xml': inSystem(
      `<link href="${file}?a&amp;b"/><description><a href="${file}#x"><img src="./${file}"/></a></description>` +
        `<api refname="c"><abstract>y</abstract><description>[a](${file})<![CDATA[ ![b](${file}?a&b)]]></description></api>`,
      'b',
    ),
    'other/c.md': markdown(`![a](../${file})`, 'c'),
  });
  const client = await serverWith({ ...files('p.png'), 'p.png': '', 'other/.apidocrc.json': '{}' });
  expect(await moved(client, { 'p.png': 'R&D/a (1)#.png' })).toEqual(
    files('R%26D/a%20%281%29%23.png', 'R%26D/a %281%29%23.png'),
  );
});

test.each([
  [
    '[a](b.txt) [b](d/) [c](.) [d](#a1----x) [e](a.md) [f](./b.txt)',
    { 'a.md': 'd/n.md' },
    '[a](../b.txt) [b](./) [c](..) [d](#a1----x) [e](n.md) [f](../b.txt)',
  ],
  ['[a](d) [b](./d/) [c](d/e.txt) [d](dd.txt)', { d: 'x/y' }, '[a](x/y) [b](./x/y/) [c](x/y/e.txt) [d](dd.txt)'],
  ['[a](b.txt) [b](d/e.txt)', { 'a.md': 'x/a.md', 'b.txt': 'x/b.txt', d: 'x/d' }, undefined],
  ['[a](b.txt) [b](dd.txt)', { 'b.txt': 'dd.txt', 'dd.txt': 'b.txt' }, '[a](dd.txt) [b](b.txt)'],
  ['[a](d/f\\(1\\)&amp;.txt) [b](d/%C3%A5.txt)', { d: 'ø' }, '[a](ø/f\\(1\\)&amp;.txt) [b](%C3%B8/%C3%A5.txt)'],
  ['[a](b.txt)', { 'b.txt': 'B.txt' }, '[a](B.txt)'],
  ['[a](b.txt)', { 'b.txt': 'c:d.txt' }, '[a](c%3Ad.txt)'],
])('%s through %j', async (before, moves, after) => {
  const others = ['b.txt', 'dd.txt', 'd/e.txt', 'd/f(1)&.txt', 'd/å.txt'].map((name) => [name, '']);
  const client = await serverWith({ 'a.md': markdown(before), ...Object.fromEntries(others) });
  expect(await moved(client, moves)).toEqual(after ? { 'a.md': markdown(after) } : {});
});

test('a move goes by the editor for an open file, and by the disk as it is now for a closed one', async () => {
  const client = await serverWith({ 'a.md': markdown(''), 'b.md': markdown('[a](p.png)', 'b'), 'p.png': '' });
  await client.open('a.md', markdown('[a](p.png)'));
  await client.settled();
  write(client.folder, { 'b.md': markdown('More. [a](p.png)', 'b') });
  expect(await moved(client, { 'p.png': 'q.png' })).toEqual({
    'a.md': markdown('[a](q.png)'),
    'b.md': markdown('More. [a](q.png)', 'b'),
  });
});

test('a file that an edit could damage is left out, unless the editor can reopen it', async () => {
  const latin = (file) =>
    `<?xml version="1.0" encoding="ISO-8859-1"?>${inSystem(`<link href="${file}">å</link>`, 'b')}`;
  const client = await serverWith({
    'a.md': markdown('[a](p.png)'),
    'b.xml': Buffer.from(latin('p.png'), 'latin1'),
    'c.xml': `<!DOCTYPE a [<!ENTITY p "p.png">]>${inSystem('<link href="&p;"/>', 'c')}`,
    'p.png': '',
  });
  expect(await moved(client, { 'p.png': 'q.png' })).toEqual({ 'a.md': markdown('[a](q.png)') });
  expect(client.notifications.find(({ method }) => method === 'window/showMessage').params.message).toContain(
    'c.xml, b.xml',
  );
  await expect(moved(client, { 'p.png': 'q.png' }, { canReopen: true })).rejects.toMatchObject({
    data: { reopen: [{ uri: client.uri('b.xml') }] },
  });
  await client.open('b.xml', latin('p.png'));
  expect((await moved(client, { 'p.png': 'я.png' }))['b.xml']).toBe(latin('%D1%8F.png'));
});

test("no link is updated both by us and by VS Code's Markdown extension", async () => {
  const text = (first, second) => markdown(`[a](${first}) [b](${second})`);
  const client = await serverWith({ 'd/a.md': text('../p.txt', './../q.txt'), 'p.txt': '', 'q.txt': '' });
  expect(await moved(client, { 'd/a.md': 'a.md' }, { seen: ['d/a.md'] })).toEqual({});
  expect(await moved(client, { d: 'x/d' }, { seen: ['d'] })).toEqual({
    'd/a.md': text('./../../p.txt', './../../q.txt'),
  });
  expect(await moved(client, { d: 'x/d', 'p.txt': 'x/p.txt' }, { seen: ['d'] })).toEqual({
    'd/a.md': text('./../p.txt', './../../q.txt'),
  });
  expect(await moved(client, { d: 'e' }, { seen: ['d'] })).toEqual({});
  expect(await moved(client, { 'd/a.md': 'x/a.md', 'p.txt': 'x/p.txt' }, { seen: ['d/a.md'] })).toEqual({
    'd/a.md': text('../x/p.txt', './../q.txt'),
  });
});

test('links follow where the editor reads the files for us, into an ignored folder too', async () => {
  const client = new Client(
    folderWith({ 'a.md': markdown('![a](out/x/p.png)'), '.gitignore': 'out', 'out/x/p.png': '' }),
  );
  onTestFinished(() => client.stop());
  const attempt = (read) => (uri) => {
    try {
      return read(URI.parse(uri).fsPath);
    } catch ({ code, message }) {
      return { error: message, code };
    }
  };
  const kindOf = (entry) => ({ name: entry.name, kind: entry.isDirectory() ? 'folder' : 'file' });
  client.connection.onRequest('apidoc/readFiles', ({ folders, files }) => ({
    folders: folders.map(
      attempt((folder) => ({ entries: fs.readdirSync(folder, { withFileTypes: true }).map(kindOf) })),
    ),
    files: files.map(attempt((file) => ({ content: fs.readFileSync(file, 'base64') }))),
  }));
  await client.start({ initializationOptions: { readsFiles: ['file'] } });
  expect(await moved(client, { 'out/x/p.png': 'p.png' })).toEqual({ 'a.md': markdown('![a](p.png)') });
});

test('an anchor follows a rename from another catalog', async () => {
  const client = await serverWith({
    'a.md': markdown('## p -- y'),
    'o/.apidocrc.json': '{}',
    'o/b.md': markdown('[p](../a.md#p----y)', 'b'),
  });
  await client.open('a.md');
  const edit = await client.request('textDocument/rename', { ...client.at('a.md', '## |p'), newName: 'q' });
  expect(applied(client, edit)['o/b.md']).toBe(markdown('[p](../a.md#q----y)', 'b'));
});

test('the fix of a dead link offers the files of that name elsewhere', async () => {
  const text = (file) => inSystem(`<link href="${file}?a&amp;b#c"/>`);
  const client = await serverWith({
    'a.xml': text('img/plan.png'),
    'img/plans.png': '',
    'new docs/img/plan.png': '',
    'x/plan.png': '',
    'node_modules/plan.png': '',
  });
  await client.open('a.xml');
  const fixes = async () => {
    const { textDocument, position } = client.at('a.xml', 'im|g');
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
    const actions = await client.request('textDocument/codeAction', params);
    return actions.map(({ edit, isPreferred }) => [applied(client, edit)['a.xml'], isPreferred]);
  };
  expect(await fixes()).toEqual([
    [text('new%20docs/img/plan.png'), true],
    [text('x/plan.png'), undefined],
    [text('img/plans.png'), undefined],
  ]);
  fs.renameSync(path.join(client.folder, 'new docs/img'), path.join(client.folder, 'y'));
  await client.touched('new docs/img', 'y');
  expect((await fixes()).slice(0, 2)).toEqual([
    [text('x/plan.png'), undefined],
    [text('y/plan.png'), undefined],
  ]);
});

test.each([
  ['db/a.sql', { db: 'x/"y"' }, 'x/"y"/a.sql'],
  ['./db/', { db: 'data' }, './data/'],
  ['db/a.sql', { 'db/a.sql': 'b.sql' }, 'b.sql'],
  ['db/tonight.sql', { db: 'data' }, 'data/tonight.sql'],
  ['../top.sql', { '.': '../deep/c' }, '../../top.sql'],
  ['db/a.sql', { '.apidocrc.json': '../.apidocrc.json' }, 'c/db/a.sql'],
  ['db/a.sql', { '.': '../d' }, undefined],
  ['db/a.sql', { d: 'e' }, undefined],
])('the source %s follows %j', async (before, moves, after) => {
  const config = (path) => `{\n  // Nightly.\n  "sources": [{ "ref": "a", "path": ${JSON.stringify(path)} }]\n}`;
  const client = await serverWith({ 'c/.apidocrc.json': config(before), 'c/a.md': markdown(''), 'c/db/a.sql': '' });
  const inCatalog = Object.entries(moves).map((names) => names.map((name) => path.posix.join('c', name)));
  expect(await moved(client, Object.fromEntries(inCatalog))).toEqual(
    after ? { 'c/.apidocrc.json': config(after) } : {},
  );
});
