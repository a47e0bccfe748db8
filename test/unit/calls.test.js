import { execFile } from 'node:child_process';
import fs from 'node:fs';
import https from 'node:https';
import path from 'node:path';
import { promisify } from 'node:util';
import { deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { send } from '../../client/src/node/send';
import { describeMatch } from '../../server/src/shared/calls/answer';
import { asCurl } from '../../server/src/shared/calls/curl';
import { indented } from '../../server/src/shared/calls/indenting';
import { buildCall } from '../../server/src/shared/calls/request';
import { sampleEdit } from '../../server/src/features/sample';
import { applyEdits } from '../../server/src/syntax/edits';
import { load, modelOf, problemsOf } from '../support/catalog';
import { folderWith, inSynopsis } from '../support/fixture';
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
    ['https://h/{+p}', '', { p: '50%done/%41' }, 'https://h/50%25done/%41'],
    ['https://h{/v:1,v}', '', { v: 'abc' }, 'https://h/a/abc'],
    ['https://h/{?a%C3%A5}', '', { 'a%C3%A5': '1' }, 'https://h/?a%C3%A5=1'],
    [
      'https://h/{p}{?t*}',
      '<param name="q"/>',
      { p: ['1', '2'], t: ['a', '', 'b'], q: ['c', 'd'] },
      'https://h/1,2?t=a&t=b&q=c&q=d',
    ],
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
    [
      'action="https://h/" method="PUT" content-type="text/plain; charset=latin1"',
      { body: '😀' },
      "which is the body's charset",
    ],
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

test('a default that only describes is not sent', () => {
  expect(
    call(serviceOf('action="https://h/{term}"', '<param name="term" default="current semester"/>')).faults,
  ).toEqual([{ param: 'term', message: expect.stringContaining('only describes') }]);
});

test('whatever is filled in, curl puts the same request on the wire', async () => {
  const server = await loopback();
  const content = Buffer.of(0, 255, 13, 10, 45);
  const file = { name: "a 'b';ø.bin", type: 'image/png', base64: content.toString('base64') };
  const cwd = folderWith({ [file.name]: content });
  const text = fc
    .array(fc.constantFrom(...'a0 \'"`$\\%&=;@<[{+#/?-\n\r\tø', '%41'), { minLength: 1, maxLength: 5 })
    .map((letters) => letters.join(''));
  const texts = fc.array(text, { minLength: 1, maxLength: 2 });
  const calls = fc.record({
    attributes: fc.constantFrom(
      ...['GET', 'HEAD', 'DELETE', 'PUT', 'POST', 'REPORT'].map((method) => `method="${method}"`),
      ...['multipart/form-data', 'application/json', 'text/plain'].map((type) => `method="POST" enctype="${type}"`),
      'method="PUT" content-type="text/plain; charset=ISO-8859-1"',
    ),
    values: fc.record({
      id: text,
      rest: text,
      tags: texts,
      v: fc.oneof(
        texts,
        texts.map((all) => [...all, file]),
      ),
    }),
    body: fc.oneof(fc.constant(''), fc.constant(''), text, fc.constant(file)),
    headers: fc.subarray([
      'Content-Type: multipart/form-data',
      'Accept: a/b',
      'User-Agent: me',
      'X-Empty:',
      'X-A: 1',
      'Transfer-Encoding: chunked',
    ]),
  });
  const onWire = ({ method, url, headers, bytes }) => {
    const boundary = /boundary=(.*)/.exec(headers['content-type'])?.[1];
    if (!boundary) return { method, url, headers, bytes };
    // The boundary is each sender's own, and so is the length that follows from it.
    return {
      method,
      url,
      headers: { ...headers, 'content-type': 'multipart', 'content-length': '' },
      bytes: bytes.toString('latin1').replaceAll(boundary, ''),
    };
  };
  const property = fc.asyncProperty(calls, async ({ attributes, values, body, headers }) => {
    const service = serviceOf(
      `${attributes} action="/{id}/{+rest}{?tags*}"`,
      '<httpheader name="Content-Length">9</httpheader><param name="v"/>',
    );
    const { request } = call(service, values, { server: server.url, body, headers: headers.join('\n') });
    await send(request, options());
    await promisify(execFile)('sh', ['-c', asCurl(request)], { cwd, env: { PATH: process.env.PATH } });
    const [ours, curls] = server.requests.splice(0).map(onWire);
    expect(curls).toEqual(ours);
    expect(ours.headers['user-agent']).toMatch(/^(?:apidoc\/|me$)/);
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 20261220),
    numRuns: 80 * Number(process.env.RUNS ?? 1),
  });
});

test('https works with a certificate that is trusted, and says so of one that is not', async () => {
  const cwd = folderWith();
  const subject = ['-subj', '/CN=127.0.0.1', '-addext', 'subjectAltName=IP:127.0.0.1'];
  await promisify(execFile)(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', 'key', '-out', 'cert', ...subject],
    { cwd },
  );
  const [key, cert] = ['key', 'cert'].map((name) => fs.readFileSync(path.join(cwd, name)));
  const { url } = await loopback((_, response) => response.end('safe'), { key, cert });
  await expect(send({ method: 'GET', url, headers: [] }, options())).rejects.toThrow('is not trusted');
  https.globalAgent.options.ca = cert;
  onTestFinished(() => delete https.globalAgent.options.ca);
  expect((await send({ method: 'GET', url, headers: [] }, options())).body).toBe('safe');
});

test.each([
  [200, { 'Content-Encoding': 'x-gzip' }, gzipSync('text'), 'text'],
  [200, { 'Content-Encoding': 'deflate' }, deflateRawSync('text'), 'text'],
  [
    200,
    { 'Content-Type': 'text/xml' },
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>blå</a>', 'latin1'),
    expect.stringContaining('blå'),
  ],
  [200, { 'Content-Type': 'text/plain; charset=latin1' }, Buffer.from('\uFEFFblå', 'utf16le'), 'blå'],
  [200, { 'Content-Type': 'text/plain; charset=windows-1252' }, Buffer.of(0x80), '€'],
  [101, { Connection: 'Upgrade', Upgrade: 'websocket' }, '', ''],
])('an answer of %i with %j is read', async (status, headers, bytes, body) => {
  const { url } = await loopback((_, response) => response.writeHead(status, headers).end(bytes));
  expect(await send({ method: 'GET', url, headers: [] }, options())).toMatchObject({ status, body, truncated: false });
});

test.each([
  [
    'json',
    '{"id":12345678901234567890123,"a":[1.10]}',
    '{\n  "id": 12345678901234567890123,\n  "a": [\n    1.10\n  ]\n}',
  ],
  ['json', '{"cut":', undefined],
  [
    'xml',
    '<?xml version="1.0"?><a><b x=">">1</b><p>a <i>b</i></p> <c/></a>',
    '<?xml version="1.0"?>\n<a>\n  <b x=">">1</b>\n  <p>a <i>b</i></p>\n  <c/>\n</a>',
  ],
  ['xml', '<a><b>', undefined],
])('%s %s is indented', (language, text, expected) => {
  expect(indented(text, language)).toBe(expected);
});

describe.each([
  ['on one line', (inner) => inSynopsis(`<httpservice action="/x">${inner}</httpservice>`), 0],
  [
    'in Markdown',
    (inner) =>
      `# a -- x\r\n## b -- y\r\n<synopsis>\r\n  <httpservice action="/x">\r\n    ${inner}\r\n  </httpservice>\r\n</synopsis>\r\n`,
    3,
  ],
])('an answer becomes the sample, %s', (_, around, line) => {
  test.each([
    ['', 1],
    ['<httpresponse/>', 1],
    ['<httpresponse content-type="text/xml"><content>old</content></httpresponse>', 1],
    ['<httpresponse content-type="text/csv"/>', 2],
  ])('of %j', (inner, count) => {
    const text = '<a>\n  <![CDATA[x]]> &amp;\n## b -- c\n</synopsis>\n</a>';
    const edit = sampleEdit(load(around(inner)), line, '/x', {
      code: 200,
      contentType: 'text/xml; charset=utf-8',
      text,
    });
    const result = applyEdits(around(inner), [edit]);
    const { responses } = modelOf(result).systems[0].apis[0].synopsis[0];
    expect([problemsOf(result), responses.length, responses.at(-1).content]).toEqual([[], count, text]);
  });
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

describe('as curl would', () => {
  test('a blank in a header must be filled in, and a dot is no value for a path', () => {
    const service = serviceOf('action="https://h/{p}"', '<httpheader name="Authorization">Bearer {token}</httpheader>');
    const blanks = new Map([['token', 'abc']]);
    expect(call(service, { p: 'a' }).faults).toEqual([{ blank: 'token', message: '"token" is required.' }]);
    expect(call(service, { p: 'a' }, { blanks }).request.headers).toEqual([
      { name: 'Authorization', value: 'Bearer abc' },
    ]);
    for (const p of ['.', '..']) expect(call(service, { p }, { blanks }).faults[0].message).toContain('another URL');
  });

  test.each([
    ['(form) A', 'application/x-www-form-urlencoded'],
    ['(file) A', 'multipart/form-data; boundary=apidoc-boundary'],
  ])('a PUT whose param says %s sends %s', (text, value) => {
    const service = serviceOf('method="PUT" action="https://h/"', `<param name="a">${text}</param>`);
    expect(call(service, { a: '1' }).request.headers).toEqual([{ name: 'Content-Type', value }]);
  });

  test('a form is written in its charset', () => {
    const type = 'application/x-www-form-urlencoded; charset=ISO-8859-1';
    const service = serviceOf(`method="POST" action="https://h/" enctype="${type}"`, '<param name="a"/>');
    expect(call(service, { a: 'å b' }).request.body).toBe('a=%E5+b');
    expect(call(service, { a: '中' }).faults[0].message).toContain('charset');
  });

  test("a URL's password is decoded, and gives way to an Authorization header", async () => {
    const { url, requests } = await loopback();
    for (const header of ['', '<httpheader name="Authorization">Mine</httpheader>'])
      await send(call(serviceOf(`action="${url.replace('//', '//u:a%40b@')}"`, header)).request, options());
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa('u:a@b')}`, 'Mine']);
  });

  test.each([
    [gzipSync('Some words').subarray(0, -9), 'cut short'],
    [Buffer.from('Some words'), 'but it is not'],
  ])('bad gzip is told, with the status: %#', async (bytes, words) => {
    const { url } = await loopback((_, response) => response.writeHead(503, { 'Content-Encoding': 'gzip' }).end(bytes));
    expect(await send(call(serviceOf(`action="${url}"`)).request, options())).toMatchObject({
      status: 503,
      fault: expect.stringContaining(words),
    });
  });
});
