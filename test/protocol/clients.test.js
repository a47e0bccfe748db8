import { expect, test } from 'vitest';
import { inService } from '../support/fixture';
import { CAPABILITIES } from '../support/lsp';
import { provider, serverWith, user } from '../support/server';

const FILES = { 'a.xml': inService('<param name="p_q" type="int">a *b*</param>'), 'u.md': user('a') };

async function started(options, files = FILES) {
  const client = await serverWith(files, options);
  await client.open('a.xml');
  const ask = (method, marked, more) =>
    client.request(`textDocument/${method}`, { ...client.at('a.xml', marked), ...more });
  return { client, ask, offered: client.initialized.capabilities };
}
const sent = (list, method) => list.filter((each) => each.method === method).map(({ params }) => params);

test('a client with no capabilities gets only what every client knows', async () => {
  const { ask, offered } = await started({ capabilities: {} });
  const { items } = await ask('completion', '<synopsis>|');
  expect(items.map(({ textEdit }) => textEdit.newText).join()).not.toMatch(/\$|\|/);
  expect(items.find(({ label }) => label === 'apidoc-httpservice').textEdit.newText).toContain(
    'method="GET" action="https://example.org/path/{id}"',
  );
  expect(items[0]).toMatchObject({ documentation: { kind: 'plaintext' } });
  expect((await ask('hover', 'p|_q')).contents).toEqual({
    kind: 'plaintext',
    value: 'p_q: int · required · in the query\n\na *b*',
  });
  expect(
    (await ask('documentSymbol', '|')).map(({ name, containerName, location }) => [
      name,
      containerName,
      Boolean(location),
    ]),
  ).toEqual([
    ['a', undefined, true],
    ['b', 'a', true],
    ['GET /x', 'b', true],
    ['p_q', 'GET /x', true],
  ]);
  expect(offered).toMatchObject({
    renameProvider: true,
    codeActionProvider: true,
    documentRangeFormattingProvider: true,
  });
});

test.each([
  [{}, 'window/showMessageRequest', { message: 'Used in u.md:2' }],
  [{ window: { showDocument: { support: true } } }, 'window/showDocument', { selection: { start: { line: 1 } } }],
])('with %j, a lens is run by the server', async (capabilities, method, params) => {
  const { client, ask, offered } = await started({ capabilities });
  const { command } = await client.request('codeLens/resolve', (await ask('codeLens', '|'))[0]);
  expect(offered.executeCommandProvider.commands).toContain(command.command);
  await client.request('workspace/executeCommand', command);
  expect(sent(client.requests, method)).toMatchObject([params]);
});

test('a client that knows no code actions gets commands that apply the fix', async () => {
  const { client, ask } = await started({ capabilities: { workspace: { applyEdit: true } } });
  const { position } = client.at('a.xml', 'i|nt');
  const [command] = await ask('codeAction', '|', {
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  await client.request('workspace/executeCommand', command);
  expect(sent(client.requests, 'workspace/applyEdit')[0].edit.changes[client.uri('a.xml')]).toMatchObject([
    { newText: 'integer' },
  ]);
});

test.each([
  ['formatting', 'documentRangeFormattingProvider'],
  ['rangeFormatting', 'documentFormattingProvider'],
])('where only %s is dynamic, the other is offered at once, and closing takes none back', async (dynamic, other) => {
  const { client, offered } = await started({
    capabilities: { textDocument: { [dynamic]: { dynamicRegistration: true } } },
  });
  await client.close('a.xml');
  await client.settled();
  expect([offered[other], [...client.registrations.values()].map(({ method }) => method)]).toEqual([
    true,
    [`textDocument/${dynamic}`],
  ]);
});

test('after shutdown, every request is refused', async () => {
  const { client, ask } = await started();
  await client.request('shutdown');
  await expect(ask('hover', 'p|_q')).rejects.toMatchObject({ code: -32600 });
  await expect(client.request('apidoc/catalog', {})).rejects.toMatchObject({ code: -32600 });
  const ended = new Promise((resolve) => client.process.on('exit', resolve));
  await client.notify('exit');
  expect(await ended).toBe(0);
});

test('an editor hears no notification of ours until it makes a request of ours', async () => {
  const { client, ask } = await started(
    { capabilities: CAPABILITIES, clientInfo: { name: 'emacs' } },
    { ...FILES, 'p.md': provider('p') },
  );
  const ours = () => client.notifications.map(({ method }) => method).filter((method) => method.startsWith('apidoc/'));
  await client.replace('a.xml', 'int', 'date');
  await ask('hover', 'p|_q');
  expect(ours()).toEqual([]);
  await client.request('apidoc/catalog', {});
  await client.replace('a.xml', 'date', 'year');
  await client.settled();
  expect(ours()).toEqual(['apidoc/status', 'apidoc/changed']);
});
