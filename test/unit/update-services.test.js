import fc from 'fast-check';
import { expect, test } from 'vitest';
import { requestOf } from '../../server/src/changes/services';
import { format } from '../../server/src/features/format';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Notes } from '../../server/src/formats/outcome';
import { applyEdits } from '../../server/src/syntax/edits';
import { holds } from '../support/arbitraries';
import { load, modelOf, problemsOf } from '../support/catalog';
import { imported, update } from '../support/update';

const json = (schema) => ({ content: { 'application/json': { schema } } });
const fields = (names) => ({
  type: 'object',
  properties: Object.fromEntries(names.map((name) => [name, { type: 'integer' }])),
});
const PET = { $ref: '#/components/schemas/Pet' };
const describing = (operation, { method = 'post', pet = ['id'], about = 'Pets.' } = {}) =>
  JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'Pets', version: '1', description: about },
    servers: [{ url: 'https://h/v1' }],
    paths: {
      '/pets/{id}': {
        parameters: [{ name: 'id', in: 'path' }],
        [method]: { operationId: 'op', summary: 'Does', ...operation },
      },
      '/ping': { get: { summary: 'Pings' } },
    },
    components: { schemas: { Pet: fields(pet) } },
  });

const schema = fc.constantFrom(
  { type: 'string' },
  { type: 'integer', default: 1 },
  { type: 'string', format: 'date' },
  { enum: ['a', 'b'] },
);
const parameter = fc.record({
  name: fc.constantFrom(...'pqrs'),
  in: fc.constantFrom('query', 'header'),
  required: fc.boolean(),
  schema,
});
const names = fc.subarray(['a', 'b', 'c'], { minLength: 1 });
const message = fc.oneof(
  fc.constant({}),
  fc.constant(json(PET)),
  names.map((each) => json(fields(each))),
  fc.constant({ content: { 'text/xml': { example: '<a>\n  <b/>\n</a>' }, 'text/csv': {} } }),
);
const form = fc
  .tuple(fc.constantFrom('multipart/form-data', 'application/x-www-form-urlencoded'), names)
  .map(([type, each]) => ({ content: { [type]: { schema: fields(each) } } }));
const operations = fc.record({
  description: fc.constantFrom('', 'Long.\n\n- a\n  - b', 'Other words.\n\n```\n# code\n```'),
  parameters: fc.uniqueArray(parameter, { selector: ({ name }) => name, maxLength: 3 }),
  requestBody: fc.oneof(message, form),
  responses: fc.dictionary(
    fc.constantFrom('200', '201', '404', 'default'),
    fc
      .tuple(message, fc.constantFrom({}, { Age: {} }))
      .map(([body, headers]) => ({ description: '', headers, ...body })),
  ),
});

/** The facts and the prose. The order of params, headers and responses is no fact. */
function factsOf(text) {
  const [system] = modelOf(text).systems;
  const [{ description, examples, synopsis }] = system.apis;
  const sorted = (list) => list.map((each) => JSON.stringify(each)).sort();
  const messageOf = ({ code, contentType, headers, content }) => [code, contentType, sorted(headers), content];
  const params = requestOf(synopsis[0]).params.map(({ key, place, param }) => [
    key,
    place,
    param.type,
    param.optional,
    param.default,
  ]);
  return [
    system.description,
    description,
    examples,
    synopsis[0].enctype,
    messageOf(synopsis[0]),
    sorted(params),
    sorted(synopsis[0].responses.map(messageOf)),
  ];
}

test('after any edit of the source, an import agrees with a fresh one, its other API is as it was, and a second run does nothing', () => {
  holds(
    fc.property(
      operations,
      operations,
      names,
      fc.constantFrom('post', 'put'),
      fc.constantFrom('md', 'xml'),
      (before, after, pet, method, to) => {
        const [old, now] = [describing(before, { method }), describing(after, { method, pet })];
        const written = imported('a.json', old, to);
        expect(update(written, { 'a.json': old })).toEqual({ text: written, notes: [] });
        const { text } = update(written, { 'a.json': now });
        expect([factsOf(text), problemsOf(text)]).toEqual([factsOf(imported('a.json', now, to)), []]);
        expect(text.slice(text.indexOf('get-ping'))).toBe(written.slice(written.indexOf('get-ping')));
        expect(update(text, { 'a.json': now })).toEqual({ text, notes: [] });
      },
    ),
    120,
  );
});

const withPet = (description, options) =>
  describing({ description, responses: { 200: { description: 'OK', ...json(PET) } } }, options);

test('what an import wrote is still known as such after formatting and conversion', () => {
  const xml = imported('a.json', withPet('One.'), 'xml');
  const tabs = applyEdits(xml, format(load(xml).document.tree, '\t'));
  const markdown = convertApidoc(tabs, 'xml', 'a', false, { format: 'md' }, new Notes());
  const now = withPet('Two.', { pet: ['name'], about: 'Animals.' });
  for (const text of [tabs, markdown, convertApidoc(markdown, 'markdown', 'a', false, { format: 'xml' }, new Notes())])
    expect(update(text, { 'a.json': now }).text.replace(/\s+/g, ' ')).toMatch(/Animals\.[^]*"name": 0[^]*Two\./);
});

test('what an author has edited stays, and the notes say that its source has changed', () => {
  const edited = imported('a.json', withPet('One.'), 'md').replace('One.', 'Mine.').replace('"id": 0', '"id": 7');
  expect(update(edited, { 'a.json': withPet('One.') })).toEqual({ text: edited, notes: [] });
  const { text, notes } = update(edited, { 'a.json': withPet('Two.', { pet: ['name'] }) });
  expect(text.slice(text.indexOf('## op'))).toBe(edited.slice(edited.indexOf('## op')));
  expect(notes).toEqual([
    'todo: The sample of the response 200 has "id", which the source does not have. Fix the sample.',
    'note: The source of its description has changed. That has been edited here, so it stays.',
    'note: The source of its sample of the response 200 has changed. That has been edited here, so it stays.',
  ]);
});

test('a service that was written by hand keeps its server, its placeholder, its cases and its words', () => {
  const service = (action, more) => `# pets -- Mine

About us.

## mine -- Also mine

<synopsis>
  <httpservice method="post" action="${action}">
    <httpheader name="Accept">a/b</httpheader>
    <param name="key" type="year">Which</param>${more}
    <httpresponse label="found" content-type="application/json"><content>{"id": 1}</content></httpresponse>
    <httpresponse label="none" content-type="application/json"><content>{}</content></httpresponse>
  </httpservice>
</synopsis>
`;
  const source = describing({
    parameters: [
      { name: 'id', in: 'path', schema: { type: 'integer' } },
      { name: 'n', in: 'query', schema: { type: 'integer' } },
    ],
    responses: { 200: { description: 'OK', ...json(PET) } },
  });
  const { text, notes } = update(
    service('http://inside/api/Pets/{key}/?old={o}', '\n    <param name="o">Old</param>'),
    { 'a.json': source },
  );
  const [facts, words] = text.replace(/ *<!-- imported.*\n/, '').split(/(?<=<\/synopsis>\n)/);
  expect(facts).toBe(
    service('http://inside/api/Pets/{key}/{?n}', '\n    <param name="n" type="integer" optional="true"/>'),
  );
  expect([words, problemsOf(text)]).toEqual([expect.stringContaining('| 200 | Pet |'), []]);
  expect(notes).toEqual([
    expect.stringContaining('has 1 operation'),
    'note: The param "old" is gone. Its text was: "Old"',
  ]);
});
