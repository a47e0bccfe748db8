import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { writeCatalog } from '../bench/catalogs';
import { folderWith, inSystem, write } from '../support/fixture';
import { Client } from '../support/lsp';
import { provider, serverWith, user } from '../support/server';

/** What each file would hold after the edit, if that were applied to the disk as it is now. */
function applied({ documentChanges }) {
  return Object.fromEntries(
    documentChanges.map(({ textDocument, edits }) => {
      const file = URI.parse(textDocument.uri).fsPath;
      return [
        path.basename(file),
        TextDocument.applyEdits(TextDocument.create('', '', 0, fs.readFileSync(file, 'utf8')), edits),
      ];
    }),
  );
}

test('a rename goes by the files as they are on disk, though nobody said that they changed', async () => {
  const client = await serverWith({
    'hr.md': provider('hr'),
    'a.md': user('hr'),
    'b.md': provider('b'),
    'gone.md': user('hr', 'gone'),
  });
  await client.open('hr.md');
  await client.settled();
  const moved = (name) => `# user -- x\n<class name="core"/>\n<uses ref="${name}"/>\n`;
  write(client.folder, { 'a.md': moved('hr'), 'b.md': user('hr', 'b'), 'new.md': user('hr', 'new') });
  fs.rmSync(path.join(client.folder, 'gone.md'));
  expect(
    applied(await client.request('textDocument/rename', { ...client.at('hr.md', 'h|r'), newName: 'people' })),
  ).toEqual({
    'hr.md': provider('people'),
    'a.md': moved('people'),
    'b.md': user('people', 'b'),
    'new.md': user('people', 'new'),
  });
});

test('a fix that reaches into a closed file goes by that file as it is on disk', async () => {
  const client = await serverWith({ 'hr.xml': inSystem('', 'hr'), 'a.md': user('hr/new') });
  await client.open('a.md');
  await client.settled();
  write(client.folder, { 'hr.xml': `<!-- moved -->${inSystem('', 'hr')}` });
  const { textDocument, position } = client.at('a.md', 'hr/n|ew');
  const [{ edit }] = await client.request('textDocument/codeAction', {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  expect(applied(edit)['hr.xml']).toBe(
    `<!-- moved -->${inSystem('<api refname="new"><abstract>TODO</abstract></api>', 'hr')}`,
  );
});

test('what links lead to is watched, and a change there is taken in', async () => {
  const outside = folderWith({ 'one/a.md': user('hr', 'a'), 'many/b.md': user('hr', 'b') });
  const folder = folderWith({ 'hr.md': provider('hr') });
  fs.symlinkSync(path.join(outside, 'one/a.md'), path.join(folder, 'a.md'));
  fs.symlinkSync(path.join(outside, 'many'), path.join(folder, 'linked'));
  const client = new Client(folder);
  onTestFinished(() => client.stop());
  await client.start();
  await client.settled();
  const watched = [...client.registrations.values()].map(
    ({ registerOptions }) => registerOptions.watchers[0].globPattern,
  );
  expect(watched).toContainEqual({ baseUri: client.uri(path.join(outside, 'one')), pattern: '*' });
  expect(watched).toContainEqual({ baseUri: client.uri(path.join(outside, 'many')), pattern: '**/*' });
  write(outside, { 'one/a.md': user('nope', 'a') });
  await client.touched(path.join(outside, 'one/a.md'));
  expect(await client.codes()).toEqual(['a.md unresolved-ref']);
});

test('a request that waits for the scan is not answered from a later text', async () => {
  const folder = folderWith({ 'a.md': '# a -- x\n## one -- y\n## two -- y\n' });
  writeCatalog(folder, 2000);
  const client = new Client(folder);
  onTestFinished(() => client.stop());
  await client.start();
  await client.open('a.md');
  const here = client.at('a.md', 't|wo');
  const answers = ['rename', 'completion', 'definition'].map((method) =>
    client.request(`textDocument/${method}`, { ...here, newName: 'n' }).catch(({ code }) => code),
  );
  await client.replace('a.md', '## one', '## zero -- y\n## one');
  expect(await Promise.all(answers)).toEqual([-32801, -32801, -32801]);
});
