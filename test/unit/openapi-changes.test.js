import fc from 'fast-check';
import { dump } from 'js-yaml';
import { expect, test } from 'vitest';
import { Catalog } from '../../server/src/catalog/catalog';
import { Comparison } from '../../server/src/changes/comparison';
import { notComparedIn } from '../../server/src/changes/not-compared';
import { readLoneFile } from '../../server/src/cli/input/lone-file';
import { namedLike } from '../../server/src/cli/input/snapshots';
import { MemoryFiles } from '../../server/src/files/memory';
import { holds } from '../support/arbitraries';

function stateOf(description) {
  const files = new MemoryFiles();
  files.set('/a/api', typeof description === 'string' ? description : JSON.stringify(description, undefined, 1));
  const { document, imported } = readLoneFile(files, '/a/api', 'api');
  return { catalogs: [Catalog.of([document])], imported };
}

function told(before, after) {
  const now = stateOf(after);
  const old = namedLike(stateOf(before), now);
  const contracts = now.imported.contractsSince(old.imported);
  const comparison = new Comparison(old.catalogs[0], now.catalogs[0], undefined, undefined, contracts);
  return [
    ...comparison.all().map(({ code, level, name }) => [code, level, name].filter(Boolean).join(' ')),
    ...notComparedIn(comparison).flatMap(({ parts }) => parts.map((part) => `? ${part}`)),
  ];
}

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const fields = (properties, ...required) => ({ type: 'object', properties, required });
const [STRING, INTEGER, NUMBER] = ['string', 'integer', 'number'].map((type) => ({ type }));
const among = (...values) => ({ type: 'string', enum: values });
const describing = (operation, schemas = {}, method = 'post') => ({
  openapi: '3.0.3',
  info: { title: 'Pets', version: '1' },
  servers: [{ url: 'https://h' }],
  paths: { '/pets': { [method]: { operationId: 'op', responses: { 204: { description: 'Done' } }, ...operation } } },
  components: { schemas },
});
const asRequest = (schema) => describing({ requestBody: json(ref('A')) }, { A: schema });
const asResponse = (schema) =>
  describing({ responses: { 200: { description: 'OK', ...json(ref('A')) } } }, { A: schema });
const a = (schema) => fields({ a: schema });

/** Two schemas, the change, and its level in a request and in a response. */
test.each([
  [fields({ a: STRING }, 'a'), fields({}), 'field-removed a', 'risky', 'breaking'],
  [a(a(STRING)), fields({}), 'field-removed a', 'risky', 'risky'],
  [fields({}), a(fields({ b: STRING }, 'b')), 'field-added a', 'safe', 'safe'],
  [fields({}), fields({ a: STRING }, 'a'), 'field-added a', 'breaking', 'safe'],
  [a(STRING), fields({ a: STRING }, 'a'), 'field-required a', 'breaking', 'safe'],
  [fields({ a: STRING }, 'a'), a(STRING), 'field-optional a', 'safe', 'breaking'],
  [a(INTEGER), a(STRING), 'field-retyped a', 'breaking', 'breaking'],
  [a(INTEGER), a(NUMBER), 'field-retyped a', 'safe', 'breaking'],
  [a(among('x', 'y')), a(among('x')), 'field-retyped a', 'breaking', 'safe'],
  [a(among('x')), a({ oneOf: [{ const: 'x' }, { const: 'y' }] }), 'field-retyped a', 'safe', 'breaking'],
  [a(STRING), a({ ...STRING, nullable: true }), 'field-retyped a', 'safe', 'breaking'],
  [a({ anyOf: [STRING, { type: 'null' }] }), a(STRING), 'field-retyped a', 'breaking', 'safe'],
  [a(a(STRING)), a({ type: 'array', items: a(STRING) }), 'field-retyped a', 'breaking', 'breaking'],
  [{ items: a(STRING) }, { items: a(INTEGER) }, 'field-retyped [].a', 'breaking', 'breaking'],
  [{ additionalProperties: a(STRING) }, { additionalProperties: fields({}) }, 'field-removed *.a', 'risky', 'risky'],
  [a(STRING), { allOf: [a(STRING), { required: ['a'] }] }, 'field-required a', 'breaking', 'safe'],
  [fields({ next: ref('A'), a: STRING }), fields({ next: ref('A') }), 'field-removed a', 'risky', 'risky'],
  [
    { ...a(STRING), oneOf: [STRING, INTEGER] },
    { ...fields({}), oneOf: [STRING, INTEGER] },
    'field-removed a',
    'risky',
    'risky',
  ],
])('from the schema %j to %j', (before, after, change, ...levels) => {
  const expected = levels.map((level) => [change.replace(' ', ` ${level} `)]);
  expect([asRequest, asResponse].map((wrap) => told(wrap(before), wrap(after)))).toEqual(expected);
});

test('a request has no read-only field, and a response no write-only one', () => {
  const [readOnly, writeOnly] = ['readOnly', 'writeOnly'].map((key) => fields({ a: { ...STRING, [key]: true } }, 'a'));
  expect(told(asRequest(fields({})), asRequest(readOnly))).toEqual(['? readOnly fields for the request']);
  expect(told(asResponse(writeOnly), asResponse(fields({})))).toEqual(['? writeOnly fields for the response 200']);
});

test.each([
  [a({ ...STRING, maxLength: 9 }), a({ ...STRING, maxLength: 5 }), 'maxLength for "a" in the request'],
  [{ ...a(STRING), example: { a: 'x' } }, { ...a(STRING), example: {} }, 'example for the request'],
  [{ oneOf: [a(STRING), INTEGER] }, { oneOf: [fields({}), INTEGER] }, 'oneOf or anyOf for the request'],
  [a({ $ref: 'https://h/a' }), a({ $ref: 'https://h/b' }), '$ref for "a" in the request'],
])('from %j to %j is only named', (before, after, part) => {
  expect(told(asRequest(before), asRequest(after))).toEqual([`? ${part}`]);
});

const param = (place, schema, required = false) => ({ parameters: [{ name: 'n', in: place, schema, required }] });
const list = (items) => ({ type: 'array', items });
const form = (schema) => ({ requestBody: { content: { 'multipart/form-data': { schema } } } });
const body = (required, ...types) => ({
  requestBody: { required, content: Object.fromEntries(types.map((type) => [type, { schema: a(STRING) }])) },
});

test.each([
  [{}, param('header', STRING, true), 'header-added breaking n'],
  [{}, param('header', STRING), 'header-added risky n'],
  [param('header', STRING), param('header', STRING, true), 'param-required breaking n'],
  [{}, param('cookie', STRING, true), 'param-added breaking n'],
  [param('query', STRING), param('header', STRING), 'param-moved breaking n'],
  [param('query', list(among('x', 'y'))), param('query', list(among('x'))), 'type-changed breaking n'],
  [param('query', list(STRING)), param('query', STRING), 'type-changed breaking n'],
  [param('query', STRING), param('query', list(STRING)), 'type-changed safe n'],
  [param('query', INTEGER), param('query', STRING), 'type-changed safe n'],
  [
    param('query', { ...INTEGER, default: 1 }),
    param('query', { ...INTEGER, default: 2 }),
    'default-changed breaking n',
  ],
  [param('query', a(STRING)), param('query', fields({})), 'field-removed risky n.a'],
  [param('query', { ...INTEGER, maximum: 9 }), param('query', INTEGER), '? maximum for "n" in the request'],
  [{}, body(false, 'application/json'), 'body-changed safe'],
  [{}, body(true, 'application/json'), 'body-changed breaking'],
  [body(false, 'application/json'), {}, 'body-changed breaking'],
  [body(false, 'text/xml'), body(true, 'text/xml'), 'body-changed breaking'],
  [body(true, 'text/xml'), body(true, 'text/xml', 'application/json'), 'body-changed safe'],
  [body(true, 'application/json', 'text/xml'), body(true, 'application/json'), 'body-changed breaking'],
  [form(a(STRING)), form(fields({ a: STRING, b: STRING }, 'b')), 'param-added breaking b'],
  [{}, form(fields({ a: STRING }, 'a')), 'param-added safe a'],
  [{}, { security: [{ key: [] }] }, '? security'],
  [{}, { deprecated: true }, 'deprecated safe'],
])('the operation %j to %j, for any method', (before, after, change) => {
  for (const method of ['post', 'put'])
    expect(told(describing(before, {}, method), describing(after, {}, method))).toEqual([change]);
});

test('operations are paired by method and path, whatever becomes of their ids and servers', () => {
  const moved = {
    ...describing({ operationId: 'other', ...param('query', STRING, true) }),
    servers: [{ url: 'https://i' }],
  };
  expect(told(describing({}), moved)).toEqual([
    'address-changed breaking',
    'param-added breaking n',
    'api-renamed safe pets/op',
    '? servers',
  ]);
  const two = (get, put) => ({
    ...describing({}),
    paths: { '/': { get: { operationId: get }, put: { operationId: put } } },
  });
  expect(told(two('a', 'b'), two('b', 'a'))).toEqual(['api-renamed safe pets/a', 'api-renamed safe pets/b']);
  const servers = [{ url: 'https://i' }, { url: 'https://h' }];
  expect(told(describing({}), { ...describing({}), servers })).toEqual(['? servers']);
});

test('an operation without an id has its own line, in JSON and in YAML', () => {
  const description = { ...describing({}), paths: { '/a': { get: { summary: 'put' } }, '/b': { get: {}, put: {} } } };
  for (const text of [JSON.stringify(description, undefined, '\t'), dump(description)]) {
    const line = stateOf(text).imported.lineOf('put-b');
    expect(text.split('\n')[line - 1]).toMatch(/^\s+"?put"?: \{\}$/);
  }
});

const WHOLE = {
  ...describing(
    {
      summary: 'Adds',
      description: 'A pet',
      tags: ['pets'],
      security: [{ key: ['write'] }],
      'x-rate': 5,
      parameters: [
        {
          name: 'q',
          in: 'query',
          description: 'Words',
          style: 'form',
          example: 'x',
          schema: { ...list(among('x')), maxItems: 3 },
        },
        { name: 'n', in: 'header', required: true, schema: { ...INTEGER, default: 1, minimum: 1 } },
      ],
      requestBody: {
        description: 'The pet',
        required: true,
        content: {
          'application/json': { schema: ref('Pet'), examples: { one: { value: { id: 1 } } } },
          'multipart/form-data': { schema: { ...fields({ f: { ...STRING, format: 'binary' } }, 'f'), title: 'Form' } },
        },
      },
      responses: {
        200: { description: 'Made', headers: { Age: { schema: INTEGER } }, ...json(list(ref('Pet'))) },
        default: { description: 'Failed', ...json({ oneOf: [a(STRING), INTEGER] }) },
      },
      callbacks: { done: { '{$url}': { post: { summary: 'Tells' } } } },
    },
    {
      Pet: {
        allOf: [
          ref('Base'),
          fields({ kind: { ...among('cat', 'dog'), description: 'Sort' }, mate: ref('Pet') }, 'kind'),
        ],
      },
      Base: fields({ id: { ...INTEGER, readOnly: true }, tags: { additionalProperties: { ...STRING, pattern: 'a' } } }),
    },
  ),
};
WHOLE.components.securitySchemes = { key: { type: 'apiKey', in: 'header', name: 'Key' } };

/** The keys that lead to each plain value. */
const leavesOf = (value, keys = []) =>
  typeof value === 'object' ? Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...keys, key])) : [keys];

test('every single edit to an operation, or to what it refers to, shows up', () => {
  const leaves = leavesOf(WHOLE).filter(([first]) => first !== 'openapi');
  expect(leaves.length).toBeGreaterThan(50);
  const unseen = leaves.filter((keys) => {
    const copy = JSON.parse(JSON.stringify(WHOLE));
    const [holder, key] = [keys.slice(0, -1).reduce((each, step) => each[step], copy), keys.at(-1)];
    holder[key] = typeof holder[key] === 'boolean' ? !holder[key] : holder[key] + 1;
    return told(WHOLE, copy).length === 0;
  });
  expect(unseen).toEqual([]);
});

test("YAML, the order of keys and a schema's name or place show nothing", () => {
  const shuffled = (value, random) => {
    if (typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map((each) => shuffled(each, random));
    const entries = Object.entries(value).map(([key, each]) => [key, shuffled(each, random), random.next().value]);
    return Object.fromEntries(entries.sort((x, y) => x[2] - y[2]));
  };
  holds(
    fc.property(fc.infiniteStream(fc.nat()), fc.boolean(), fc.boolean(), (random, isYaml, isInline) => {
      const copy = JSON.parse(JSON.stringify(WHOLE).replaceAll('Pet"', 'Animal"'));
      const { schemas } = copy.components;
      if (isInline) [schemas.Animal.allOf[0], schemas.Base] = [schemas.Base, undefined];
      const after = shuffled(JSON.parse(JSON.stringify(copy)), random);
      expect(told(WHOLE, isYaml ? dump(after) : after)).toEqual([]);
    }),
    20,
  );
});

test('OpenAPI 2 is compared in the same terms', () => {
  const swagger = (schema, ...parameters) => ({
    swagger: '2.0',
    info: { title: 'Pets', version: '1' },
    host: 'h',
    paths: { '/pets': { post: { operationId: 'op', parameters, responses: { 200: { description: 'OK', schema } } } } },
  });
  expect(told(swagger(a(STRING)), asResponse(a(STRING)))).toEqual([]);
  expect(
    told(swagger(a(STRING)), swagger(fields({}), { name: 'f', in: 'formData', type: 'file', required: true })),
  ).toEqual(['param-added breaking f', 'field-removed risky a']);
});
