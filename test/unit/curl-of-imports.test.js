/** Runs the curl command of each imported operation, against a server that checks it by the description. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exampleCurl } from '../../server/src/shared/calls/example';
import { modelOf, problemsOf } from '../support/catalog';
import { folderWith } from '../support/fixture';
import { loopback } from '../support/loopback';
import { imported } from '../support/update';

/** Each way to log in, and how to see that a request has used it. Every placeholder is filled with 7. */
const SCHEMES = {
  bearer: [{ type: 'http', scheme: 'bearer' }, ({ headers }) => headers.authorization === 'Bearer 7'],
  basic: [{ type: 'http', scheme: 'basic' }, ({ headers }) => headers.authorization === 'Basic 7'],
  oauth: [{ type: 'oauth2', flows: {} }, ({ headers }) => headers.authorization === 'Bearer 7'],
  header: [{ type: 'apiKey', in: 'header', name: 'X-Key' }, ({ headers }) => headers['x-key'] === '7'],
  query: [{ type: 'apiKey', in: 'query', name: 'key' }, ({ query }) => query.get('key') === '7'],
  cookie: [{ type: 'apiKey', in: 'cookie', name: 'sid' }, ({ headers }) => /\bsid=7/.test(headers.cookie)],
};
const objectOf = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const UPLOAD = objectOf({ title: { type: 'string' }, doc: { type: 'string', format: 'binary' } });
const hasUpload = async (body) => {
  const form = await body.formData();
  return form.get('title') === '7' && (await form.get('doc').text()) === 'A file';
};
/** Each body's type and schema, and how to see that a request has it. */
const BODIES = [
  ['application/json', objectOf({ n: { type: 'integer' } }), async (body) => Number.isInteger((await body.json()).n)],
  [
    'application/xml',
    { ...objectOf({ n: { type: 'integer' } }), xml: { name: 'pet' } },
    async (body) => /<pet>\s*<n>\d/.test(await body.text()),
  ],
  [
    'application/x-www-form-urlencoded',
    objectOf({ count: { type: 'integer' } }),
    async (body) => (await body.text()) === 'count=7',
  ],
  ['multipart/form-data', UPLOAD, hasUpload],
  ['multipart/form-data', { oneOf: [UPLOAD, objectOf({ other: { type: 'string' } })] }, hasUpload],
  ['application/pdf', { type: 'string', format: 'binary' }, async (body) => (await body.text()) === 'A file'],
];

const PARAMETER = fc.record({
  name: fc.constantFrom('tenant', 'X-Trace', 'page_size', 'f.a'),
  in: fc.constantFrom('header', 'query', 'cookie'),
  required: fc.boolean(),
  schema: fc.constantFrom({ type: 'string' }, { type: 'integer' }),
});
const OPERATION = fc.record({
  method: fc.constantFrom('get', 'post', 'put', 'patch', 'delete'),
  parameters: fc.uniqueArray(PARAMETER, { selector: ({ name }) => name }),
  login: fc.constantFrom(undefined, [], ['header', 'bearer'], ...Object.keys(SCHEMES).map((name) => [name])),
  body: fc.constantFrom(undefined, ...BODIES),
});

function descriptionOf(url, operations) {
  const id = { name: 'id', in: 'path', required: true, schema: { type: 'integer' } };
  const paths = operations.map(({ method, parameters, login, body }, index) => [
    `/p${index}/{id}`,
    {
      parameters: [id],
      [method]: {
        parameters,
        security: login && [Object.fromEntries(login.map((name) => [name, []]))],
        requestBody: body && { required: true, content: { [body[0]]: { schema: body[1] } } },
        responses: { 204: { description: 'Done' } },
      },
    },
  ]);
  return JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'T', version: '1' },
    servers: [{ url }],
    security: [{ bearer: [] }],
    components: { securitySchemes: Object.fromEntries(Object.entries(SCHEMES).map(([name, [each]]) => [name, each])) },
    paths: Object.fromEntries(paths),
  });
}

/** What the description asks for and the request lacks. */
async function faultsOf(
  { method, url, headers, bytes },
  { parameters, login = ['bearer'], body, ...operation },
  index,
) {
  const { pathname, searchParams: query } = new URL(url, 'http://h');
  const cookies = new URLSearchParams(headers.cookie?.replaceAll('; ', '&'));
  const valueOf = ({ name, in: place }) =>
    place === 'header' ? headers[name.toLowerCase()] : (place === 'query' ? query : cookies).get(name);
  const checks = {
    address: `${method} ${pathname}` === `${operation.method.toUpperCase()} /p${index}/7`,
    parameters: parameters.every((each) => (each.required ? valueOf(each) === '7' : !valueOf(each))),
    login: login.every((name) => SCHEMES[name][1]({ headers, query })),
    body: body
      ? headers['content-type']?.startsWith(body[0]) && (await body[2](new Response(bytes, { headers })))
      : bytes.length === 0,
  };
  return Object.keys(checks).filter((name) => !checks[name]);
}

test.each(['md', 'xml'])('the server accepts the command of each operation, in the %s form', async (form) => {
  const server = await loopback();
  const seed = Number(process.env.SEED ?? 20261220) + form.length;
  const operations = fc
    .sample(OPERATION, { seed, numRuns: 60 })
    .map((each) => (each.method === 'get' ? { ...each, body: undefined } : each));
  const files = { [`a.${form}`]: imported('a.json', descriptionOf(server.url, operations), form) };
  expect(problemsOf(files)).toEqual([]);
  const cwd = folderWith({ 7: 'A file' });
  for (const [index, api] of modelOf(files).systems[0].apis.entries()) {
    const command = exampleCurl(api.synopsis[0]);
    const filled = command.replace(/<(?!\/|pet>|n>|\?)[\w.-]+>/g, '7');
    await promisify(execFile)('sh', ['-c', `${filled} --noproxy '*'`], { cwd });
    expect([command, await faultsOf(server.requests[index], operations[index], index)]).toEqual([command, []]);
  }
  expect(server.requests).toHaveLength(operations.length);
});
