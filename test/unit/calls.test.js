import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { send } from '../../client/src/node/send';
import { describeMatch } from '../../server/src/calls/answer';
import { asCurl } from '../../server/src/calls/curl';
import { buildCall } from '../../server/src/calls/request';
import { modelOf } from '../support/catalog';
import { inSynopsis } from '../support/fixture';
import { loopback } from '../support/loopback';

const serviceOf = (attributes, inner = '') =>
  modelOf(inSynopsis(`<httpservice ${attributes}>${inner}</httpservice>`)).systems[0].apis[0].synopsis[0];
const call = (service, values = {}, rest = {}) =>
  buildCall(service, { values: new Map(Object.entries(values)), ...rest });
const options = (rest) => ({ timeoutSeconds: 30, maxBytes: 1000, signal: new AbortController().signal, ...rest });

describe('the request', () => {
  test.each([
    ['https://h/{årstall}', '', { årstall: 'a/b ø!' }, 'https://h/a%2Fb%20%C3%B8%21'],
    [
      'https://h{+p}{/s}{.e}{;m}{?å}{&amp;r}',
      '',
      { p: '/a/b', s: 'c d', e: 'json', m: '1', å: '&', r: '2' },
      'https://h/a/b/c%20d.json;m=1?%C3%A5=%26&r=2',
    ],
    ['https://h/{s:2}', '', { s: '😀😀😀' }, 'https://h/%F0%9F%98%80%F0%9F%98%80'],
    [
      'https://h/p?id={id}#top',
      '<param name="q"/><param name="o" default="1"/>',
      { id: '1', q: 'a b&' },
      'https://h/p?id=1&q=a+b%26',
    ],
    ['https://h/{f}/x{?g}', '<param name="f" default="xml"/><param name="g" default="1"/>', {}, 'https://h/xml/x'],
    ['https://h/{constructor}', '', { constructor: 'c' }, 'https://h/c'],
  ])('%s', (action, inner, values, url) => {
    expect(call(serviceOf(`action="${action}"`, inner), values).request.url).toBe(url);
  });

  test.each([
    ['https://{host}/v1/a', 'http://localhost:1', 'http://localhost:1/v1/a'],
    ['https://h/v1/a', 'https://t/v1/', 'https://t/v1/a'],
    ['https://h/v1/a', 'https://t/v', 'https://t/v/v1/a'],
    ['a', 'https://t', 'https://t/a'],
  ])('%s on the server %s', (action, server, url) => {
    expect(call(serviceOf(`action="${action}"`), {}, { server }).request.url).toBe(url);
  });

  test.each([
    ['', 'application/x-www-form-urlencoded', 'n=1&s=%22x%22'],
    ['enctype="application/json"', 'application/json', '{"n":1,"s":"\\"x\\""}'],
    ['content-type="application/json"', 'application/json', '{"n":1,"s":"\\"x\\""}'],
    ['enctype="text/plain"', 'text/plain', 'n=1\r\ns="x"\r\n'],
  ])('a POST with %j', (enctype, type, body) => {
    const { request } = call(
      serviceOf(`method="POST" action="https://h/" ${enctype}`, '<param name="n" type="integer"/><param name="s"/>'),
      { n: '1', s: '"x"' },
    );
    expect([request.url, request.headers, request.body]).toEqual([
      'https://h/',
      [{ name: 'Content-Type', value: type }],
      body,
    ]);
  });

  test.each([
    ['action="https://h/{id}"', {}, '"id" is required.'],
    ['action="file:///etc/passwd"', {}, 'Only http:// and https://'],
    ['action="/relative"', {}, 'Name a server'],
    ['action="https://h/" method="GET /x"', {}, 'cannot be sent'],
    ['action="https://h/"', { headers: 'no colon' }, 'Name: value'],
    ['action="https://h/"', { headers: 'A B: c' }, '"A B" holds a character'],
  ])('%s is not made', (attributes, rest, message) => {
    const { request, faults } = call(serviceOf(attributes), {}, rest);
    expect([request, faults[0].message]).toEqual([undefined, expect.stringContaining(message)]);
  });
});

test.each([
  'method="POST"',
  'method="POST" enctype="multipart/form-data"',
  'method="POST" enctype="application/json"',
  'method="DELETE"',
])('curl sends what we send, for %s', async (attributes) => {
  const server = await loopback();
  const service = serviceOf(
    `${attributes} action="https://h/[1-2]/{id}"`,
    '<httpheader name="X-A">it\'s $(echo a)</httpheader><httpheader name="X-B">old</httpheader><param name="v"/>',
  );
  const { request } = call(
    service,
    { id: "'; echo b", v: '@/etc/hostname `echo c` ø' },
    { server: server.url, headers: 'x-b: new' },
  );
  await send(request, options());
  await promisify(execFile)('sh', ['-c', asCurl(request)], { env: { PATH: process.env.PATH } });
  const [ours, curls] = server.requests.map(({ method, url, headers, body }) => {
    const boundary = /boundary=(.*)/.exec(headers['content-type'])?.[1] ?? '\0';
    return {
      method,
      url,
      a: headers['x-a'],
      b: headers['x-b'],
      type: headers['content-type']?.replace(boundary, ''),
      body: body.replaceAll(boundary, ''),
    };
  });
  expect(curls).toEqual(ours);
  expect(ours).toMatchObject({ a: "it's $(echo a)", b: 'new' });
});

describe('sending', () => {
  const get = (url, rest) => send({ method: 'GET', url, headers: [] }, options(rest));

  test('a redirect is shown, and not followed', async () => {
    const server = await loopback((_, response) => response.writeHead(302, { Location: '/next' }).end());
    expect(await get(server.url)).toMatchObject({
      status: 302,
      headers: expect.arrayContaining([{ name: 'Location', value: '/next' }]),
    });
    expect(server.requests).toHaveLength(1);
  });

  test('a body is cut at the cap, and read in its own charset', async () => {
    const server = await loopback((_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/plain; charset=iso-8859-1' }).write(Buffer.alloc(5000, 0xf8)),
    );
    expect(await get(server.url)).toMatchObject({ body: 'ø'.repeat(1000), truncated: true });
  });

  test('a packed body is unpacked, a typed Host is sent, and a stream shows what it has given', async () => {
    const server = await loopback(({ url }, response) =>
      url === '/'
        ? response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync('text'))
        : response.write('so far'),
    );
    const answer = await send(
      { method: 'GET', url: server.url, headers: [{ name: 'Host', value: 'v.example' }] },
      options(),
    );
    expect([answer.body, server.requests[0].headers.host]).toEqual(['text', 'v.example']);
    expect(await get(`${server.url}/stream`, { timeoutSeconds: 2 })).toMatchObject({ body: 'so far', truncated: true });
  });

  test('silence, cancelling and a refused connection each get a plain message', async () => {
    const server = await loopback(() => {});
    await expect(get(server.url, { timeoutSeconds: 0.05 })).rejects.toThrow('No answer came within 0.05 seconds.');
    await expect(get(server.url, { signal: AbortSignal.timeout(10) })).rejects.toThrow('Cancelled.');
    await server.close();
    await expect(get(server.url)).rejects.toThrow('refused the connection');
  });
});

test.each([
  [200, 'text/xml; charset=utf-8', 'Matches the documented response 200 OK (found).'],
  [
    200,
    'text/html',
    'Matches no documented response: 200 is documented as text/xml or text/plain, and this is text/html.',
  ],
  [404, 'text/html', 'Matches the documented response 404 Not Found.'],
  [201, 'image/png', 'Matches the documented response 201 Created.'],
  [500, 'text/html', 'Matches no documented response.'],
])('an answer of %i and %s', (status, value, text) => {
  const service = serviceOf(
    'action="/"',
    '<httpresponse label="found" content-type="text/xml"/><httpresponse content-type="text/plain"/><httpresponse code="404"/><httpresponse code="201" content-type="image/*"/>',
  );
  expect(describeMatch(service, { status, headers: [{ name: 'Content-Type', value }] }).text).toBe(text);
});
