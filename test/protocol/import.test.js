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

test.each(['md', 'xml'])('an import by tag to %s gives the main file first, and then one for each tag', async (to) => {
  const client = await serverWith({
    'source.json': openApi({ '/pets': { get: { tags: ['Pets'] } }, '/orders': { get: { tags: ['Orders'] } } }),
  });
  const { files } = await client.request('apidoc/importByTag', { uri: client.uri('source.json'), to });
  expect(files.map(({ name }) => name)).toEqual([`pet-shop.${to}`, `pet-shop.pets.${to}`, `pet-shop.orders.${to}`]);
  expect(files.map(({ text }) => text.includes('/orders'))).toEqual([false, false, true]);
});

test('an import by tag refuses what is not OpenAPI', async () => {
  const client = await serverWith({ 'a.sql': 'CREATE TABLE book (id int);' });
  expect(await client.request('apidoc/importByTag', { uri: client.uri('a.sql'), to: 'md' })).toEqual({
    refusal: 'a.sql: only OpenAPI has tags to split by',
  });
});
