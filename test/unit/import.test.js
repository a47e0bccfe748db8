import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { Notes } from '../../server/src/formats/outcome';
import { convertPath } from '../../server/src/formats/convert-path';
import { modelOf, problemsOf } from '../support/catalog';
import { inMemory } from '../support/memory';

const toXml = (files, name, notes = new Notes()) =>
  convertPath(
    inMemory(files),
    { input: { path: path.posix.resolve('/work', name), shown: path.posix.resolve('/', name) }, to: 'xml' },
    notes,
  );

/** Imports the first file, or the folder. What comes in has no problem, and comes in the same way every time. */
function imported(files, input = Object.keys(files)[0]) {
  const notes = new Notes();
  const xml = toXml(files, input, notes);
  expect(problemsOf({ 'a.xml': xml }).filter((problem) => !problem.startsWith('undeclared-placeholder'))).toEqual([]);
  expect(toXml(files, input)).toBe(xml);
  const { systems } = modelOf({ 'a.xml': xml });
  return {
    systems,
    apis: systems.flatMap(({ apis }) => apis),
    notes: notes.lines,
  };
}
const names = (items) => items.map(({ refname }) => refname);

test('Apidox', () => {
  const { systems, apis, notes } = imported(
    {
      'config.xml':
        '<!DOCTYPE wrong SYSTEM "config.dtd">\r\n<config title="Book Shop" uri="shop.example/v1/" scheme="https://"/>',
      'errors.xml':
        '<errors><error code="7" description="Loose"/><category name="Stock"><error code="404" description="Sold | out"/></category></errors>',
      'index.xml': '<index><order name="stock"/><order name="gone"/></index>',
      'stock/index.xml': '<index><order name="list all"/><order name="add"/></index>',
      'stock/add.xml':
        '<method type="post" uri="/add" description="Adds." deprecated="Y" colour="red"><information><![CDATA[<b>Note</b> apidoc:x]]></information></method>',
      'stock/list all.xml': `<method type="GET" uri="list?a=1&b=2" description="Lists."><param name="kind" type="enumerated" required="Y" value="new"><option value="new" description="Unread"/><option value="used"/></param>
      <param name="n" type="int" value="1e3"/><param name="page" type="integer" default="007"/><errors><error code="404"/><error code="7"/><error code="9"/></errors><example><![CDATA[{"a": 1}]]></example></method>`,
      'admin/wipe.xml': '<method hidden="Y" type="GET" uri="/"/>',
    },
    '.',
  );
  expect([names(systems), names(apis)]).toEqual([
    ['book-shop', 'book-shop.stock'],
    ['list-all', 'add'],
  ]);
  expect(apis[0].synopsis[0]).toMatchObject({ action: 'https://shop.example/v1/list?a=1&b=2', responses: [] });
  expect(
    apis[0].synopsis[0].params.map(({ type, default: preset, optional, text }) => [type, preset, optional, text]),
  ).toEqual([
    ['enum(new,used)', undefined, false, '"new": Unread. Example: new.'],
    ['integer', undefined, true, 'Default: 1e3'],
    ['integer', '007', true, ''],
  ]);
  expect(apis[0].description.text).toContain('| 404 | Stock | Sold \\| out |\n| 7 |  | Loose |');
  expect([apis[0].examples.text, apis[1].description.text]).toEqual([
    '```json\n{"a": 1}\n```',
    '**Deprecated.**\n\n<div>\n<b>Note</b> apidoc&#58;x\n</div>',
  ]);
  expect(notes).toEqual([
    '/index.xml names "gone", which is not there',
    'list-all: the error code "9" is not in errors.xml',
    'left out the attribute method@colour',
    'left out 1 hidden method',
  ]);
});

test('Mozilla APIDOC', () => {
  const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE api [<!ENTITY who "Bø">]><API id="Toy API"><HEAD>By &who;</HEAD>
    <ENTRY id="open file"><TYPE value="Function"/><DEPRECATED/><SUMMARY>Opens a <B>file</B>.</SUMMARY>
      <SYNTAX><![CDATA[File *open(char &amp;name);]]><PARAM name="name" type="char">Its *name*</PARAM><RETVAL type="File">See <C>File</C></RETVAL></SYNTAX>
      <DESCRIPTION>Use <C>File</C>, not <C>FILE</C>.<P/>In <S>Function</S>, <S>Home</S>.</DESCRIPTION><NOTE>Slow.</NOTE><EXAMPLE desc="Simple">open(x);</EXAMPLE><SEEALSO value="File"/><ODD/></ENTRY>
    <ENTRY id="File"/><ENTRY id="File"/><GROUP name="Types" value="File"/>
    <EXTERNALREF name="Source" value="https://h/?i={e}"/><EXTERNALREF name="Home" value="https://h/"/></API>`;
  const { systems, apis, notes } = imported({ 'toy.xml': Buffer.from(xml, 'latin1') });
  expect([names(systems), names(apis), notes]).toEqual([
    ['toy-api'],
    ['open-file', 'File', 'File-2'],
    ['left out <ODD> in <ENTRY>'],
  ]);
  expect(apis[0]).toMatchObject({
    abstract: 'Opens a file.',
    synopsis: [{ prototypes: ['File *open(char &name);'] }],
    examples: { text: 'Simple\n\n```\nopen(x);\n```' },
  });
  const pieces = [
    '**Deprecated.**',
    'Use [`File`](apidoc:toy-api/File), not `FILE`.\n\nIn [Function](apidoc:toy-api), [Home](https://h/).',
    '| `name` | char | Its \\*name\\* |',
    '### Returns',
    '### Notes\n\nSlow.',
    '[Source](https://h/?i=open%20file)',
  ];
  for (const piece of pieces) expect(apis[0].description.text).toContain(piece);
  expect(systems[0].description.text).toMatch(/^By Bø[^]*\*\*Types\*\*: \[`File`\]/);
});

test.each([(items) => `<?xml version="1.0"?>\n${items}`, (items) => `<codedoc xmlns="urn:x">${items}</codedoc>`])(
  'mxmldoc, with or without a root',
  (wrap) => {
    const { apis, notes } = imported({
      'lib.xml':
        wrap(`<function name="say"><returnvalue><type>const\nchar *</type><description>Text or @code NULL@</description></returnvalue><description>Says it.\n\nSee @link point@. @since 1.2@</description>
      <argument name="(*cb)(int a)" direction="I"><type>int</type></argument><argument name="..."><type/></argument></function>
      <function name="say"/><function name="secret"><description>@private@</description></function>
      <struct name="point"><variable name="x"><type>int</type><description>Across</description></variable><variable name="y"><description>@private@</description></variable></struct>
      <enumeration name="side"><constant name="LEFT"/></enumeration><typedef name="hook"><type>void (*)(int)</type></typedef>
      <namespace name="n"><class name="C" parent="B"><function name="operator &lt;" scope="public"/></class><union name="u"/><variable name="v"><type>int</type></variable></namespace>`),
    });
    expect(Object.fromEntries(apis.map(({ refname, synopsis }) => [refname, synopsis[0].prototypes[0]]))).toEqual({
      say: 'const char *say(int (*cb)(int a), ...);',
      'say-2': 'void say(void);',
      point: 'struct point {\n  int x;\n};',
      side: 'enum side {\n  LEFT,\n};',
      hook: 'typedef void (*hook)(int);',
      n: 'namespace n;',
      'n::C': 'class C : B;',
      'n::C::operator-<': 'void operator <(void);',
      'n::u': 'union u;',
      'n::v': 'int v;',
    });
    expect([apis[0].abstract, notes]).toEqual(['Says it.', ['left out 2 private items']]);
    expect(apis[0].description.text).toMatch(
      /^See \[`point`\]\(apidoc:lib\/point\)\.\n\nSince 1\.2\.[^]*Text or `NULL`$/,
    );
  },
);

describe('OpenAPI', () => {
  test('3, as YAML, with references in a circle and to elsewhere', () => {
    const { systems, apis, notes } = imported({
      'api.yaml': `openapi: 3.1.0
info: { title: Pet Shop, version: 1, description: "# Big\\napidoc:nope" }
servers: [{ url: "https://{env}.example/v1/", variables: { env: { default: api } } }]
paths:
  /pets/{id}:
    parameters: [{ $ref: "#/components/parameters/id" }]
    post:
      operationId: add pet
      callbacks: {}
      parameters:
        - { name: id, in: query, schema: { enum: [a, b], default: a } }
        - { name: X-Key, in: header, description: The key }
        - { $ref: "https://far.example/p.yaml" }
      requestBody: { content: { application/x-www-form-urlencoded: { schema: { required: [name], properties: { name: { type: string } } } } } }
      responses:
        201: { description: Made, headers: { Location: {} }, content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } }
        default: { description: Trouble }
    get: { responses: { 200: { $ref: "#/paths/~1pets~1{id}/get/responses/200" } } }
components:
  parameters: { id: { name: id, in: path, schema: { type: integer, minimum: 1 } }, spare: {} }
  schemas: { Pet: { properties: { age: { type: integer, description: In years }, parent: { $ref: "#/components/schemas/Pet" } } } }`,
    });
    const [service] = apis[0].synopsis;
    expect([names(systems), names(apis), service.action]).toEqual([
      ['pet-shop'],
      ['add-pet', 'get-pets-id'],
      'https://api.example/v1/pets/{id-2}{?id}',
    ]);
    expect(service.params.map((param) => [param.name, param.in, param.type, param.default, param.optional])).toEqual([
      ['id-2', 'url', 'integer', undefined, false],
      ['id', 'url', 'enum(a,b)', 'a', true],
      ['name', 'body', 'string', undefined, false],
    ]);
    expect(service).toMatchObject({
      headers: [{ name: 'X-Key' }],
      responses: [
        { code: 201, label: 'Made', headers: [{ name: 'Location' }], content: '{\n  "age": 0,\n  "parent": "…"\n}' },
      ],
    });
    expect(apis[0].description.text).toMatch(/The key[^]*\| default \|.*Trouble/);
    expect(systems[0].description.text).toContain('| `age` | integer | In years |');
    expect(notes).toEqual([
      'left out "callbacks" of an operation',
      'the remote reference https://far.example/p.yaml was not fetched',
      expect.stringContaining('leads nowhere'),
      expect.stringContaining('"spare"'),
    ]);
  });

  test('2.0, as JSON', () => {
    const put = {
      parameters: [{ in: 'body', name: 'b', schema: { example: { a: 1 } } }],
      responses: { 200: { description: 'OK', schema: { type: 'array', items: { type: 'string' } } } },
    };
    const post = {
      parameters: [
        { in: 'formData', name: 'f', type: 'file', required: true },
        { in: 'query', name: 'q', type: 'boolean', default: false },
      ],
    };
    const { apis } = imported({
      'api.json': JSON.stringify({
        swagger: '2.0',
        host: 'h',
        basePath: '/v',
        schemes: ['http', 'https'],
        produces: ['application/json'],
        paths: { '/a': { put, post } },
      }),
    });
    expect(apis[0].synopsis[0]).toMatchObject({
      method: 'PUT',
      action: 'https://h/v/a',
      contentType: 'application/json',
      content: '{\n  "a": 1\n}',
      responses: [{ content: '[\n  "string"\n]' }],
    });
    expect(apis[1].synopsis[0]).toMatchObject({
      enctype: 'multipart/form-data',
      params: [{ in: 'body' }, { in: 'url', type: 'enum(true,false)', default: 'false' }],
    });
  });

  test('aliases that multiply are cut short, and that is said', () => {
    const levels = Array.from(
      { length: 12 },
      (_, level) => `  l${level + 1}: &l${level + 1} [${`*l${level},`.repeat(9)}*l${level}]`,
    ).join('\n');
    const { notes } = imported({
      'api.yml': `openapi: 3.0.0\nx:\n  l0: &l0 x\n${levels}\ncomponents: { schemas: { S: { example: *l12 } } }`,
    });
    expect(notes).toContain('cut an example short at 2000 values');
  });
});

test.each([
  ['a.xml', '<project/>', 'no format that can be read has the root element <project>'],
  ['a.xml', '<API>\n<ENTRY id="a">\n</API>', 'a.xml:2:2: <ENTRY> is never closed'],
  ['a.xml', `<mxmldoc>${'<class>'.repeat(300)}`, 'more than 256 levels'],
  ['a.json', '{"openapi": "3.0.0",\n  "paths": {,}', 'a.json:2:13: this is not valid JSON'],
  ['a.json', '{"name": "a package"}', 'no "openapi" or "swagger" field'],
  ['a.yaml', 'openapi: 3.0.0\n  a: [', 'a.yaml:2:4: this is not valid YAML'],
  ['a.yaml', 'swagger: "1.2"', 'OpenAPI 1.2 cannot be read'],
  ['a.md', '# Title', 'this Markdown is not apidoc'],
  ['a.txt', '', 'the file is empty'],
])('%s with %j is refused by its cause', (name, text, cause) => {
  expect(() => toXml({ [name]: text }, name)).toThrow(cause);
});

test('nothing that an OpenAPI schema says is dropped in silence', () => {
  const { systems, notes } = imported({
    'api.yaml': `openapi: 3.1.0
info: { title: T, version: 1.10 }
paths:
  x-note: { get: {} }
  /a: { get: {} }
  /a:
    post:
      parameters:
        - { name: mode, in: query, schema: { oneOf: [{ const: A, title: KEPT1 }, { const: B }] }, examples: { a: { value: KEPT2 }, b: { value: KEPT3 } } }
        - { name: deep, in: query, schema: { properties: { p: { description: KEPT4 } }, not: {} } }
        - { name: ids, in: query, schema: { type: array, items: { description: KEPT5 } }, example: 9007199254740993 }
      requestBody: { content: { multipart/form-data: { schema: { description: KEPT6, properties: { f: { properties: { g: { description: KEPT7 } } } } } } } }
      responses: { 200: { description: ok, headers: { H: { content: { text/plain: { schema: { type: integer, description: KEPT8 } } } } } } }
components:
  schemas:
    S: { allOf: [{ $ref: "#/components/schemas/M" }, { description: KEPT9 }], required: [KEPT10] }
    M: { additionalProperties: { description: KEPT11 }, example: { id: 12345678901234567890 } }`,
  });
  const all = JSON.stringify(systems);
  const wanted = [
    ...Array.from({ length: 11 }, (_, index) => `KEPT${index + 1}`),
    'enum(A,B)',
    'Version: 1.10',
    '9007199254740993',
    ':12345678901234567890}',
  ];
  expect(wanted.filter((piece) => !all.includes(piece))).toEqual([]);
  expect(notes).toEqual([
    expect.stringContaining('line 6 repeats a key'),
    'left out "x-note" of paths',
    'left out "not" of a schema',
  ]);
});

test('OpenAPI in JSON keeps the digits of a number, and a repeated key gets a remark', () => {
  const { systems, notes } = imported({ 'api.json': '{"openapi": "3.0.0", "info": {},\n"info": {"version": 1.10}}' });
  expect([systems[0].description.text, notes]).toEqual([
    expect.stringContaining('Version: 1.10'),
    ['line 2 repeats the key "info"; only the last one counts'],
  ]);
});

test('constructors, pointers to functions, lists and odd names in codedoc', () => {
  const { apis, notes } = imported({
    'a.xml':
      '<codedoc><constructor/><class name="C"><description>C.\n\n1. one\n2. two</description><function name="~C"/><variable name="f"><type>int (*)(void)</type></variable></class></codedoc>',
  });
  expect(apis.map(({ synopsis }) => synopsis[0].prototypes[0])).toEqual([
    'class C {\n  int (*f)(void);\n};',
    '~C(void);',
  ]);
  expect([apis[0].description.text, notes]).toEqual([
    expect.stringMatching(/^1\. one\n2\. two/),
    ['left out <constructor> in <codedoc>'],
  ]);
});
