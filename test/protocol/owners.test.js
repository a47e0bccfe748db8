import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderWith } from '../support/fixture';
import { Client } from '../support/lsp';
import { user } from '../support/server';

const CONFIG = '{ "owners": { "hr": ["@people"], "hr.pay": ["*Pay*"], "hrx": [] } } // hr';

async function started() {
  const client = new Client(
    folderWith({
      '.apidocrc.json': CONFIG,
      'hr.md': user('hr.pay', 'hr') + user('hrx', 'hr.pay'),
      'x.md': user('hr', 'hrx'),
    }),
  );
  onTestFinished(() => client.stop());
  await client.start();
  await client.open('hr.md');
  return client;
}

test('a hover names the owners as text', async () => {
  const client = await started();
  expect((await client.request('textDocument/hover', client.at('hr.md', '"hr.p|ay'))).contents.value).toContain(
    'Owned by `*Pay*`',
  );
});

test('a rename takes along the keys of the system and its subsystems', async () => {
  const client = await started();
  const edit = await client.request('textDocument/rename', { ...client.at('hr.md', '# h|r'), newName: 'staff' });
  const { edits } = edit.documentChanges.find(({ textDocument }) => textDocument.uri === client.uri('.apidocrc.json'));
  expect(TextDocument.applyEdits(TextDocument.create('', '', 0, CONFIG), edits)).toBe(
    '{ "owners": { "staff": ["@people"], "staff.pay": ["*Pay*"], "hrx": [] } } // hr',
  );
});

test('a key is reported as its system is typed away, and no longer once it is back', async () => {
  const client = await started();
  const inConfig = async () => (await client.codes()).filter((each) => each.startsWith('.apidocrc'));
  await client.replace('hr.md', '# hr.pay', '# hr.pa');
  expect(await inConfig()).toEqual(['.apidocrc.json unknown-name-in-config']);
  await client.replace('hr.md', '# hr.pa', '# hr.pay');
  expect(await inConfig()).toEqual([]);
});
