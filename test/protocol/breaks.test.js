import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { folderWith, write } from '../support/fixture';
import { commitAll, git } from '../support/git';
import { Client } from '../support/lsp';
import { user } from '../support/server';

const HR =
  '# hr -- x\n\n## person -- y\n\n<synopsis>\n<httpservice action="/p">\n<param name="q" optional="true"/>\n</httpservice>\n</synopsis>\n';
const FILES = {
  '.apidocrc.json': '{}',
  'hr.md': HR,
  'library.md': user('hr/person', 'library'),
  'portal.md': user('hr', 'portal'),
};
const BREAK = 'Breaks library and portal. The param "q" was optional, and is now required.';

/** A server in which the param has just been made required. */
async function breaking(folder, initializationOptions) {
  const client = new Client(folder);
  onTestFinished(() => client.stop());
  await client.start({ initializationOptions });
  await client.open('hr.md');
  await client.replace('hr.md', ' optional="true"', '');
  const shown = async () => (await client.shown()).filter(({ source }) => source === 'apidoc diff');
  return { client, shown, messages: () => expect.poll(async () => (await shown()).map(({ message }) => message)) };
}

test('a break shows as it is typed, links to its users, follows them, and can be accepted', async () => {
  const { client, shown, messages } = await breaking(commitAll(folderWith(FILES)));
  await messages().toEqual([BREAK]);
  const [diagnostic] = await shown();
  expect(diagnostic).toMatchObject({
    severity: 3,
    code: 'param-required',
    range: { start: { line: 6, character: 13 } },
  });
  expect(diagnostic.relatedInformation.map(({ location }) => location.uri)).toEqual(
    ['library.md', 'portal.md'].map((name) => client.uri(name)),
  );
  expect(await client.request('apidoc/changes', {})).toMatchObject({
    revision: 'HEAD',
    report: { changes: [{ file: 'hr.md', line: 7 }] },
    uris: { 'hr.md': client.uri('hr.md') },
  });

  await client.replace('hr.md', '</httpservice>', '<par</httpservice>');
  expect(await shown()).toEqual([]);
  await client.replace('hr.md', '<par<', '<');
  await client.open('portal.md');
  await client.replace('portal.md', '<uses ref="hr"/>', '<class name="x"/>');
  await messages().toEqual([BREAK.replace(' and portal', '')]);

  const [{ edit }] = await client.request('textDocument/codeAction', {
    textDocument: { uri: client.uri('hr.md') },
    range: diagnostic.range,
    context: { diagnostics: [] },
  });
  write(client.folder, {
    '.apidocrc.json': TextDocument.applyEdits(
      TextDocument.create('', '', 0, '{}'),
      edit.changes[client.uri('.apidocrc.json')],
    ),
  });
  await client.touched('.apidocrc.json');
  await expect.poll(() => client.codes()).toEqual([]);
});

test('the comparison follows commits, branch switches and the setting', async () => {
  const folder = commitAll(folderWith(FILES));
  git(folder, 'switch', '-qc', 'topic');
  const { client, messages } = await breaking(folder);
  const compareWith = (revision) =>
    client.notify('workspace/didChangeConfiguration', { settings: { apidoc: { compareWith: revision } } });
  await messages().toEqual([BREAK]);
  commitAll(write(folder, { 'hr.md': client.text('hr.md') }));
  await messages().toEqual([]);
  for (const [revision, expected] of [
    ['main...', [BREAK]],
    ['', []],
    ['main', [BREAK]],
    ['nope', []],
    ['main', [BREAK]],
    ['HEAD', []],
  ]) {
    await compareWith(revision);
    await messages().toEqual(expected);
  }
  git(folder, 'switch', '-q', 'main');
  await messages().toEqual([BREAK]);
});

test.each([
  ['without a repository', (folder) => folder, {}, 'not a git repository'],
  ['in an untrusted workspace', commitAll, { isTrusted: false }, 'only in a trusted workspace'],
])('the comparison is silently absent %s, and the report says why', async (_, prepare, options, reason) => {
  const { client } = await breaking(prepare(folderWith(FILES)), options);
  expect((await client.request('apidoc/changes', {})).refusal).toContain(reason);
  await pause(300);
  expect([await client.codes(), client.notifications.filter(({ method }) => method.startsWith('window/'))]).toEqual([
    [],
    [],
  ]);
});
