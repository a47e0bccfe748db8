import { expect, test } from 'vitest';
import { serverWith } from '../support/server';

const openApi = (paths) => JSON.stringify({ openapi: '3.0.0', info: { title: 'Pet shop' }, paths });

async function imported(text, to) {
  const client = await serverWith({ 'source.json': text });
  return client.request('apidoc/import', { uri: client.uri('source.json'), to });
}

test.each([
  [{ '/pets': { get: {} } }, 'md', '.md'],
  [{}, 'md', '.apidoc.md'],
  [{}, 'xml', '.xml'],
])('an import of %j to %s names its file', async (paths, to, extension) => {
  expect(await imported(openApi(paths), to)).toMatchObject({ stem: 'pet-shop', extension });
});

test.each(['plain words', '<html/>', '{ "name": "x" }'])('%j is refused without a flag', async (text) => {
  expect((await imported(text, 'xml')).refusal).toMatch(/^source\.json(?!.*--\w)/s);
});
