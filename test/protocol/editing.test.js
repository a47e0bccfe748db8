import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CancellationTokenSource } from 'vscode-languageserver/node';
import { writeCatalog } from '../bench/catalogs';
import { anyEdit, placeEdit } from '../support/arbitraries';
import { check } from '../support/cli';
import { exampleFiles, folderWith, inService, inSystem, write } from '../support/fixture';
import { Client } from '../support/lsp';
import { provider, serverWith, user } from '../support/server';

test('diagnostics come for closed files, on opening, and after every edit with its version', async () => {
  const client = await serverWith({ 'a.md': user('hr'), 'hr.md': provider('hx') });
  expect(await client.codes()).toEqual(['a.md unresolved-ref']);
  await client.open('hr.md');
  await client.replace('hr.md', 'x\n', 'y\n');
  await client.replace('hr.md', 'hx', 'hr');
  expect(await client.codes()).toEqual([]);
  expect(client.published.filter(({ uri }) => uri.endsWith('hr.md')).map(({ version }) => version)).toEqual([1, 2, 3]);
});

test('ranges are right after emoji', async () => {
  const client = await serverWith({ 'a.md': '# a -- x\r\n😀😀 apidoc:nope\r\n' });
  expect((await client.shown())[0].range).toEqual({
    start: { line: 1, character: 12 },
    end: { line: 1, character: 16 },
  });
});

test('files that are not ours get nothing, and an open one that was ours stays so', async () => {
  const client = await serverWith(
    { 'pom.xml': '<project><', 'a.md': user('nope') },
    { initializationOptions: { isVsCode: true } },
  );
  await Promise.all([client.open('pom.xml'), client.open('a.md')]);
  expect(await client.request('textDocument/completion', client.at('pom.xml', '><|'))).toBeNull();
  await client.edit('a.md', 0, client.text('a.md').length, '# Title\n');
  expect(await client.codes()).toEqual(['a.md malformed-heading']);
  expect(client.published.some(({ uri }) => uri.endsWith('pom.xml'))).toBe(false);
  const formatters = () =>
    [...client.registrations.values()]
      .filter(({ method }) => method === 'textDocument/formatting')
      .map(({ registerOptions }) => registerOptions.documentSelector[0].pattern);
  expect(formatters()).toEqual([path.join(client.folder, 'a.md')]);
  await client.close('a.md');
  await expect.poll(formatters).toEqual([]);
});

test('an empty file is offered a start, and becomes ours with it', async () => {
  const client = await serverWith({ 'new.md': '' });
  await client.open('new.md');
  expect(
    (await client.request('textDocument/completion', client.at('new.md', '|'))).items.map(({ label }) => label),
  ).toEqual(['apidoc-document']);
  await client.edit('new.md', 0, 0, user('nope'));
  expect(await client.codes()).toEqual(['new.md unresolved-ref']);
  expect(
    client.notifications.filter(({ method }) => method === 'apidoc/status').map(({ params }) => params.kind),
  ).toEqual(['other', 'apidoc']);
});

test('every feature answers over the protocol', async () => {
  const client = await serverWith(exampleFiles());
  await client.open('hr.xml');
  const textDocument = { uri: client.uri('hr.xml') };
  const here = client.at('hr.xml', 'lønn/endr|inger');
  const ask = (method, params = here) => client.request(`textDocument/${method}`, params);
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  expect((await ask('hover')).contents.value).toContain('report a change');
  expect((await ask('definition'))[0]).toMatchObject({ uri: client.uri('payroll.xml'), range: { start: { line: 6 } } });
  expect((await ask('completion')).items[0]).toMatchObject({
    label: 'lønn/endringer',
    detail: 'report a change of position or pay',
  });
  expect(await ask('references', { ...here, context: { includeDeclaration: false } })).toHaveLength(1);
  expect(await ask('documentHighlight')).toHaveLength(1);
  expect((await ask('prepareRename')).placeholder).toBe('endringer');
  expect(
    (await ask('rename', { ...here, newName: 'n' })).documentChanges.map(({ textDocument: { version } }) => version),
  ).toEqual([null, 1]);
  await expect(ask('rename', { ...here, newName: 'a b' })).rejects.toThrow('"a b" holds white space');
  expect((await ask('documentSymbol', { textDocument }))[0].children).toHaveLength(2);
  expect((await ask('documentLink', { textDocument }))[0].target).toBe(`${client.uri('payroll.xml')}#L7,19`);
  expect(await ask('foldingRange', { textDocument })).toContainEqual({ startLine: 8, endLine: 9 });
  expect((await ask('selectionRange', { textDocument, positions: [here.position] }))[0].parent).toBeDefined();
  expect((await ask('linkedEditingRange', client.at('hr.xml', '<us|es'))).ranges).toHaveLength(2);
  expect((await ask('formatting', { textDocument, options: { insertSpaces: false } }))[0].newText).toBe('\n\t');
  expect((await client.request('codeLens/resolve', (await ask('codeLens', { textDocument }))[0])).command.title).toBe(
    'used by 2',
  );
  expect((await client.request('workspace/symbol', { query: 'loans' }))[0].name).toBe('library/loans');
  const [item] = await ask('prepareCallHierarchy');
  const [{ from }] = await client.request('callHierarchy/incomingCalls', { item });
  expect((await client.request('callHierarchy/incomingCalls', { item: from })).map((call) => call.from.name)).toEqual([
    'directory',
    'portal',
  ]);
  expect((await client.request('callHierarchy/outgoingCalls', { item: from })).map(({ to }) => to.detail)).toEqual([
    'closes a cycle',
  ]);
  expect((await ask('inlayHint', { textDocument, range })).map(({ label }) => label)).toEqual(['push']);
  await client.notify('workspace/didChangeConfiguration', { settings: { apidoc: { inlayHints: false } } });
  expect(await ask('inlayHint', { textDocument, range })).toEqual([]);
});

test('fix all is a source action', async () => {
  const client = await serverWith({ 'a.xml': inService('<param name="a" type="int">R&D</param>') });
  await client.open('a.xml');
  const { textDocument, position } = client.at('a.xml', '|<');
  const [action] = await client.request('textDocument/codeAction', {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [], only: ['source.fixAll'] },
  });
  expect(TextDocument.applyEdits(client.documents.get(textDocument.uri), action.edit.documentChanges[0].edits)).toBe(
    inService('<param name="a" type="integer">R&amp;D</param>'),
  );
});

test('the preview sends only the blocks that have changed, also through another file', async () => {
  const client = await serverWith(exampleFiles());
  await Promise.all([client.open('directory.md'), client.open('library.md')]);
  let known = [];
  const redrawn = async () => {
    const { blocks } = await client.request('apidoc/preview', { uri: client.uri('directory.md'), known });
    known = blocks.map(({ key }) => key);
    return blocks.flatMap(({ html }, index) => (html ? [index] : []));
  };
  expect(await redrawn()).toEqual([0, 1, 2, 3]);
  await client.replace('directory.md', 'Covers staff', 'It\n\ncovers staff');
  expect(await redrawn()).toEqual([1]);
  await client.replace('library.md', 'directory/person', 'directory/lock');
  expect(await redrawn()).toEqual([0, 1, 3]);
});

test('at most 1,000 problems a file are shown, the gravest first, and the rest are counted', async () => {
  const client = await serverWith({ 'a.xml': inSystem(`${'<class name="c" x=""/>'.repeat(1200)}<uses ref="nope"/>`) });
  const shown = await client.shown();
  expect([shown.length, shown[0].code, shown.at(-1).message]).toEqual([
    1001,
    'unresolved-ref',
    expect.stringMatching(/^201 more problems/),
  ]);
});

test('during a long first scan there is progress, no false alarm, no half answer, and cancelling works', async () => {
  const folder = folderWith({ 'a.md': `${user('archive9.sys1999')}<class/>` });
  writeCatalog(folder, 2000);
  const client = new Client(folder);
  onTestFinished(() => client.stop());
  await client.start();
  await client.open('a.md');
  const cancellation = new CancellationTokenSource();
  const cancelled = client.request('workspace/symbol', { query: 'a' }, cancellation.token);
  cancellation.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });
  expect(await client.request('textDocument/definition', client.at('a.md', 'sys|1999'))).toHaveLength(1);
  expect(await client.codes()).toEqual(['a.md missing-attribute']);
  expect(client.published.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))).not.toContain(
    'unresolved-ref',
  );
  const progress = client.notifications
    .filter(({ method }) => method === '$/progress')
    .map(({ params }) => params.value.kind);
  expect([progress[0], progress.at(-1)]).toEqual(['begin', 'end']);
});

test("after any edits, the editor's diagnostics are those of apidoc check", async () => {
  const files = Object.fromEntries(
    Object.entries(exampleFiles()).map(([name, text]) => [name.replace(/\.\w+$/, '.apidoc$&'), text]),
  );
  const edited = Object.keys(files).slice(0, 4);
  const client = await serverWith(files);
  const twin = folderWith(files);
  for (const name of edited) await client.open(name);
  const rounds = fc.sample(fc.array(fc.tuple(fc.constantFrom(...edited), anyEdit), { minLength: 6, maxLength: 6 }), {
    seed: Number(process.env.SEED ?? 7),
    numRuns: 12,
  });
  for (const round of rounds) {
    for (const [name, edit] of round) {
      const { start, end, text } = placeEdit(edit, client.text(name));
      const after = client.text(name).slice(0, start) + text + client.text(name).slice(end);
      // The protocol has no position inside a line end or a surrogate pair.
      if (after.isWellFormed() && !(after + text).includes('\r')) await client.edit(name, start, end, text);
    }
    write(twin, Object.fromEntries(edited.map((name) => [name, client.text(name)])));
    const inEditor = (await client.shown()).map(({ file, range: { start, end }, code, message }) =>
      [file, start.line + 1, start.character + 1, end.line + 1, end.character + 1, code, message].join(),
    );
    const inCheck = check(twin).diagnostics.map((each) =>
      [each.file, each.line, each.column, each.endLine, each.endColumn, each.code, each.message].join(),
    );
    expect(inEditor.sort()).toEqual(inCheck.sort());
  }
  expect(fs.readFileSync(path.join(twin, edited[0]), 'utf8')).not.toBe(files[edited[0]]);
});

test('the status tells a file that is excluded from one that may become apidoc', async () => {
  const client = await serverWith({ '.apidocrc.json': '{ "exclude": ["draft.md"] }', 'draft.md': '', 'new.md': '' });
  await client.open('draft.md');
  await client.open('new.md');
  await client.request('apidoc/catalog', {});
  const statuses = () =>
    client.notifications.flatMap(({ method, params }) => (method === 'apidoc/status' ? [params.isExcluded] : []));
  await expect.poll(statuses).toEqual([true, undefined]);
});
