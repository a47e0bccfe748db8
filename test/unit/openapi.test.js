import { describe, expect, test } from 'vitest';
import { convertPath } from '../../server/src/formats/convert-path';
import { Notes } from '../../server/src/formats/outcome';
import { modelOf, problemsOf } from '../support/catalog';
import { inApi, inSynopsis } from '../support/fixture';
import { inMemory } from '../support/memory';

/** Converts the first file. */
function convert(files, to) {
  const [name] = Object.keys(files);
  const notes = new Notes();
  const text = convertPath(inMemory(files), { input: { path: `/work/${name}`, shown: name }, to }, notes);
  return { text, notes: notes.lines };
}

function imported(files) {
  const { text, notes } = convert(files, 'xml');
  expect(problemsOf({ 'a.xml': text })).toEqual([]);
  const [system] = modelOf({ 'a.xml': text }).systems;
  return { system, notes, api: system.apis[0], service: system.apis[0]?.synopsis[0] };
}

const HEAD = 'openapi: 3.1.0\ninfo: {title: T, version: "1"}\n';
const operation = (yaml, rest = '') => imported({ 'a.yaml': `${HEAD}paths:\n  /a:\n    post: ${yaml}\n${rest}` });
const answering = (schema, type = 'application/json') =>
  operation(`{responses: {200: {description: OK, content: {"${type}": {schema: ${schema}}}}}}`).service.responses[0];

describe('a description in several files', () => {
  test('is followed from file to file, in JSON and YAML, and through cycles', () => {
    const { system, service, notes } = imported({
      'api/main.yaml': `${HEAD.replace('"1"', '"1", description: {$ref: about.md}')}paths: {/pets: {$ref: "paths/pet%20list.yaml"}}\ncomponents: {schemas: {Animal: {$ref: ../common/pet.json}, Id: {type: integer}}}`,
      'api/about.md': 'All about **pets**.',
      'api/paths/pet list.yaml': 'get: {$ref: "./ops.yaml#/list"}',
      'api/paths/ops.yaml':
        'list: {operationId: list, responses: {200: {$ref: "#/ok"}}}\nok: {description: OK, content: {application/json: {schema: {$ref: ../../common/pet.json}}}}',
      'common/pet.json':
        '{"properties": {"id": {"$ref": "../api/main.yaml#/components/schemas/Id"}, "owner": {"$ref": "Owner.yaml"}}}',
      'common/Owner.yaml': 'properties: {pet: {$ref: pet.json}}',
      '.git/HEAD': '',
    });
    expect([notes, JSON.parse(service.responses[0].content)]).toEqual([[], { id: 0, owner: { pet: '…' } }]);
    expect(system.apis[0].description.text).toContain('| 200 | [Animal](#animal) | OK |');
    for (const piece of [
      'All about **pets**.',
      '| `Id` | integer |',
      '| `id` | Id (integer) |',
      '| `owner` | [Owner](#owner) |',
      '#### Owner',
    ])
      expect(system.description.text).toContain(piece);
    expect(system.description.text).not.toContain('#### Id');
  });

  test.each([
    ['gone.yaml', 'the file gone.yaml was not read: there is no such file'],
    ['../secret.yaml', "it lies outside the description's folder"],
    ['/work/secret.yaml', "it lies outside the description's folder"],
    ['link.yaml', "it lies outside the description's folder"],
    ['https://h.example/a.yaml', 'was not fetched'],
    ['broken.yaml', 'api/broken.yaml:1:'],
  ])('is refused if an operation is in %s', (reference, words) => {
    const files = {
      'api/a.yaml': `${HEAD}paths: {/a: {get: {$ref: "${reference}"}}}`,
      'secret.yaml': 'summary: x',
      'api/link.yaml': { link: '../secret.yaml' },
      'api/broken.yaml': 'a: b: c',
    };
    expect(() => convert(files, 'xml')).toThrow(words);
  });
});

test.each([
  ['{oneOf: [{type: "null"}, {type: string}]}', '"string"'],
  ['{type: string, format: date-time}', '"2030-01-31T12:00:00Z"'],
  ['{type: string, format: isbn}', '"isbn"'],
  ['{properties: {id: {type: integer, readOnly: true}, password: {type: string, writeOnly: true}}}', '{"id":0}'],
  [
    '{properties: {a: {type: string, example: 0150}, b: {type: string, example: +4700000000}, c: {type: string, example: 12}, d: {type: integer, example: +5}}}',
    '{"a":"0150","b":"+4700000000","c":"12","d":5}',
  ],
])('the sample of %s', (schema, sample) => {
  const { content } = answering(schema);
  expect(content.startsWith('{') ? JSON.stringify(JSON.parse(content)) : JSON.stringify(content)).toBe(sample);
});

test('*/* is JSON', () => {
  expect(answering('{type: array, items: {type: integer}}', '*/*')).toMatchObject({
    contentType: 'application/json',
    content: '[\n  0\n]',
  });
});

test("a form has no read-only field, and its field's name wins over a placeholder's", () => {
  const body =
    '{content: {application/x-www-form-urlencoded: {schema: {required: [made], properties: {made: {readOnly: true}, id: {type: string}}}}}}';
  const { service } = imported({
    'a.yaml': `${HEAD}paths: {"/a/{id}": {post: {parameters: [{name: id, in: path}], requestBody: ${body}}}}`,
  });
  expect([service.action, service.params.map((param) => `${param.name} ${param.in}`)]).toEqual([
    '/a/{id-2}',
    ['id-2 url', 'id body'],
  ]);
});

test('a quoted text that goes on without indentation is read, with a remark', () => {
  const { api, notes } = operation('\n      summary: "One\n      two\nthree"\n      operationId: x');
  expect([api.refname, api.abstract, notes]).toEqual([
    'x',
    'One two three',
    [expect.stringContaining('without indenting it')],
  ]);
});

test('an imported description reads as a person would have written it', () => {
  const { system, api } = operation(
    '{summary: S, tags: [a_b & c], requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Sale"}}}}}',
    `components:
  schemas:
    Ticket: {properties: {code: {type: string, pattern: '[01]\\d', title: "See https://h.example/a_b"}, kind: {description: "One of:\\n\\n- day\\n- year"}}}
    Sale: {allOf: [{type: object, properties: {n: {type: integer}}}, {$ref: "#/components/schemas/Ticket"}]}`,
  );
  for (const piece of [
    'See <https://h.example/a_b> (pattern `[01]\\d`)',
    '| `kind` | any | See below. |\n\nAbout `kind`:\n\nOne of:\n\n- day\n- year',
    'Type: [Ticket](#ticket), with more fields.',
  ])
    expect(system.description.text).toContain(piece);
  for (const piece of ['Tags: a_b & c.', '| `n` | integer |', '| `code` | string |'])
    expect(api.description.text).toContain(piece);
});

test('aliases that multiply the operations are refused, and a long chain of references is followed', () => {
  const many = (count, key, alias) =>
    `{${Array.from({ length: count }, (_, index) => `${key(index)}: ${alias}`).join(', ')}}`;
  const methods = ['get', 'put', 'post', 'delete', 'patch', 'head'];
  const bomb = `${HEAD}x-m: &m {schema: {type: string}}\nx-r: &r {description: d, content: ${many(30, (index) => `a/b${index}`, '*m')}}
x-o: &o {responses: ${many(90, (index) => 400 + index, '*r')}}\nx-p: &p ${many(6, (index) => methods[index], '*o')}\npaths: ${many(90, (index) => `/${index}`, '*p')}`;
  expect(() => convert({ 'a.yaml': bomb }, 'xml')).toThrow('expand to far more text than the file has');
  const chain = Array.from(
    { length: 5000 },
    (_, index) => `    p${index}: {$ref: "#/components/parameters/p${index + 1}"}\n`,
  ).join('');
  const { service } = operation(
    '{parameters: [{$ref: "#/components/parameters/p0"}]}',
    `components:\n  parameters:\n${chain}    p5000: {name: last, in: query}`,
  );
  expect(service.params.map(({ name }) => name)).toEqual(['last']);
});

test('from OpenAPI to OpenAPI, a remark says what is lost', () => {
  expect(convert({ 'a.yaml': `${HEAD}paths: {/a: {get: {}}}` }, 'openapi').notes).toEqual([
    expect.stringContaining('only as prose'),
  ]);
});

test('an export has booleans, security, accepted types, and both of two paths that differ in their names', () => {
  const services = `<httpservice action="/a/{aId}"><httpheader name="Authorization">Bearer x</httpheader><httpheader name="Accept">text/csv</httpheader>
    <param name="all" type="enum(true,false)" default="false"/></httpservice><httpservice method="DELETE" action="/a/{id}"><param name="id" type="integer"/></httpservice>`;
  const { paths, components } = JSON.parse(convert({ 'a.xml': inSynopsis(services) }, 'openapi').text);
  expect(components).toEqual({ securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } });
  expect(paths['/a/{aId}']).toMatchObject({
    get: {
      security: [{ bearer: [] }],
      parameters: [{ name: 'aId' }, { name: 'all', schema: { type: 'boolean', default: false } }],
      responses: { 200: { content: { 'text/csv': {} } } },
    },
    delete: { parameters: [{ name: 'aId', schema: { type: 'integer' } }] },
  });
});

test("DocBook keeps a link's escapes, and man the head of a table of two columns", () => {
  const files = {
    'a.xml': inApi(
      '<description format="markdown">[x](https://h/uib%2Fhr?q=a%26b)\n\n| Left | Right |\n|---|---|\n| 1 | 2 |</description>',
    ),
  };
  expect(convert(files, 'docbook').text).toContain('https://h/uib%2Fhr?q=a%26b');
  expect(convert(files, 'man').text).toMatch(/Left[^]*Right[^]*1[^]*2/);
});

test("Mozilla's <S> links to the entry's own EXTERNALREF", () => {
  const entry =
    '<ENTRY id="a"><DESCRIPTION>See <S>Guide</S>.</DESCRIPTION><EXTERNALREF name="Guide" value="https://h/g"/></ENTRY>';
  expect(imported({ 'a.xml': `<API id="x">${entry}</API>` }).api.description.text).toContain(
    'See [Guide](https://h/g).',
  );
});

test("Apidox's older layout", () => {
  const { text, notes } = convert(
    {
      'api/api_config.xml': '<config title="Shop" uri="shop.example" secure="Y"/>',
      'api/v1/errorcodes.xml': '<errorcodes><error code="7" description="Sold out"/></errorcodes>',
      'api/v1/items/list.xml':
        '<method type="GET" uri="items" description="Lists"><param name="n" type="int" required="N" defaultValue="5"/><response><success>{"a": 1}</success><error>{"b": 2}</error></response></method>',
    },
    'md',
  );
  expect(notes).toEqual([]);
  for (const piece of [
    'action="https://shop.example/items"',
    'default="5"',
    'Sold out',
    'On success:\n\n```json\n{"a": 1}',
    '{"b": 2}',
  ])
    expect(text).toContain(piece);
});

test('a list of its own kind ends a sample as an empty one', () => {
  const node = '{$ref: "#/components/schemas/Node"}';
  const { service } = operation(
    `{requestBody: {content: {application/json: {schema: ${node}}}}}`,
    `components: {schemas: {Node: {properties: {children: {type: array, items: ${node}}}}}}`,
  );
  expect(JSON.parse(service.content)).toEqual({ children: [] });
});

test('the example that becomes the sample keeps its summary', () => {
  const examples = '{small: {summary: Small order, value: 1}, big: {value: 2}}';
  const { api, service } = operation(`{requestBody: {content: {application/json: {examples: ${examples}}}}}`);
  expect(service.content).toBe('1');
  expect(api.examples.text).toContain('Request, `application/json`, in the synopsis: Small order');
});

test('an API says which of its parts could not be read', () => {
  const { api, notes } = operation(
    '{parameters: [{$ref: "gone.yaml#/limit"}], requestBody: {$ref: "#/nope"}, responses: {404: {$ref: gone.yaml}}}',
  );
  expect(api.description.text.match(/^\*\*Not imported.*/gm)).toEqual([
    '**Not imported:** a parameter, from `gone.yaml#/limit`.',
    '**Not imported:** the request body, from `#/nope`.',
    '**Not imported:** response 404, from `gone.yaml`.',
  ]);
  expect(notes).toHaveLength(2);
});

test('a body whose schema could not be read is marked, and gets no sample', () => {
  const { api, service } = operation('{requestBody: {content: {application/json: {schema: {$ref: gone.yaml}}}}}');
  expect(api.description.text).toContain('**Not imported:** the schema of the request body, from `gone.yaml`.');
  expect(service.content).toBeUndefined();
});

test.each([['{schemas: {$ref: s.yaml}, parameters: {$ref: "p.yaml#/all"}}'], ['{$ref: c.yaml}']])(
  'a pointer passes through index files: %s',
  (components) => {
    const body = '{content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}';
    const { api, service, notes } = imported({
      'a.yaml': `${HEAD}paths: {/a: {put: {parameters: [{$ref: "#/components/parameters/P"}], requestBody: ${body}}}}\ncomponents: ${components}`,
      'c.yaml': 'schemas: {$ref: s.yaml}\nparameters: {$ref: "p.yaml#/all"}',
      's.yaml': 'Pet: {$ref: pet.yaml}',
      'pet.yaml': 'properties: {id: {type: integer}}',
      'p.yaml': 'all: {P: {name: p, in: query}}',
    });
    expect([notes, service.params[0].name, JSON.parse(service.content)]).toEqual([[], 'p', { id: 0 }]);
    expect(api.description.text).toContain('[Pet](#pet)');
  },
);

test('a pointer that passes through itself leads nowhere', () => {
  const { notes } = operation('{requestBody: {$ref: "#/components/x"}}', 'components: {$ref: "#/components"}');
  expect(notes.join()).toContain('leads nowhere');
});

describe('an example in a file', () => {
  const files = {
    'ex/a.json': '{"id": 7}\n',
    'ex/a.xml': '<a>\n  <b>c: d</b>\n</a>\n',
    'ex/word.txt': 'blue\n',
    'ex/all.yaml': 'one: {externalValue: a.json}',
    'ex/err.log': 'Error: gone\nCode: 007 # why\n',
    'ex/schema.json': '{"$ref": "#/a"}',
    'ex/empty.json': '',
    'ex/cut.json': '{"a": [',
    'ex/data': 'ab\0',
    'ex/wide': 'a\0b',
  };
  const post = (yaml, more = {}) => imported({ 'a.yaml': `${HEAD}paths: {/a: {post: ${yaml}}}`, ...files, ...more });
  const body = (media) => `{requestBody: {content: {application/json: ${media}}}}`;

  test.each([
    ['{example: {$ref: ex/a.json}}', '{\n  "id": 7\n}'],
    ['{example: {$ref: ex/a.xml}}', '<a>\n  <b>c: d</b>\n</a>'],
    ['{schema: {example: {$ref: ex/a.json}}}', '{\n  "id": 7\n}'],
    ['{examples: {one: {externalValue: ./ex/a.json}}}', '{\n  "id": 7\n}'],
    ['{examples: {one: {externalValue: "ex/a.json#/id"}}}', '7'],
    ['{examples: {one: {$ref: ex/a.json}}}', '{\n  "id": 7\n}'],
    ['{examples: {one: {summary: S, $ref: ex/a.json}}}', '{\n  "id": 7\n}'],
    ['{examples: {$ref: ex/all.yaml}}', '{\n  "id": 7\n}'],
    ['{example: {$ref: ex/err.log}}', 'Error: gone\nCode: 007 # why'],
    ['{example: {$ref: ex/schema.json}}', '{\n  "$ref": "#/a"\n}'],
    ['{example: {id: 1, externalValue: ./ex/a.json}}', '{\n  "id": 1,\n  "externalValue": "./ex/a.json"\n}'],
  ])('is the sample of %s', (media, sample) => {
    const { service, notes } = post(body(media));
    expect([service.content, notes]).toEqual([sample, []]);
  });

  test('is looked for beside the file that names it', () => {
    const more = { 'paths/post.yaml': body('{examples: {one: {externalValue: ../ex/a.json}}}') };
    expect(post('{$ref: paths/post.yaml}', more).service.content).toBe('{\n  "id": 7\n}');
  });

  test.each([
    'example: {$ref: ex/word.txt}',
    'schema: {example: {$ref: ex/word.txt}}',
    'examples: {one: {externalValue: ex/word.txt}}',
  ])('is given for a parameter with %s', (field) => {
    expect(post(`{parameters: [{name: c, in: query, ${field}}]}`).service.params[0].text).toBe('Example: blue');
  });

  test.each(['{application/json: {$ref: ex/a.json}}', '{$ref: types.yaml}'])(
    'is the sample of a response in OpenAPI 2 with %s',
    (examples) => {
      const answer = `{description: OK, examples: ${examples}}`;
      const { service } = imported({
        'a.yaml': `swagger: "2.0"\ninfo: {title: T}\npaths: {/a: {get: {responses: {200: ${answer}}}}}`,
        'types.yaml': 'application/json: {id: 7}',
        ...files,
      });
      expect(service.responses).toMatchObject([{ contentType: 'application/json', content: '{\n  "id": 7\n}' }]);
    },
  );

  test.each([
    ['https://h.example/a.json', 'the remote file https://h.example/a.json was not fetched'],
    ['ex/a.png', 'the file ex/a.png holds no text'],
    ['ex/data', 'the file ex/data holds no text'],
    ['ex/wide', 'ex/wide:1:2: The file is read as UTF-16LE'],
    ['ex/empty.json', 'the file ex/empty.json holds no text'],
    ['ex/cut.json', 'ex/cut.json:1:8: this is not valid JSON'],
    ['gone.json', 'the file gone.json was not read: there is no such file'],
    ['../../secret.json', "the file ../secret.json was not read: it lies outside the description's folder"],
  ])("gives way to the schema's sample, with a remark, if it is %s", (path, words) => {
    for (const field of [`examples: {one: {externalValue: "${path}"}}`, `example: {$ref: "${path}"}`]) {
      const { service, notes } = post(body(`{schema: {type: integer}, ${field}}`));
      expect([service.content, notes]).toEqual(['0', [expect.stringContaining(`left out an example: ${words}`)]]);
    }
  });

  test('is not overwritten by the output', () => {
    const memory = inMemory({
      'a.yaml': `${HEAD}paths: {/a: {post: ${body('{example: {$ref: ex/a.xml}}')}}}`,
      ...files,
    });
    const [input, output] = ['a.yaml', 'ex/a.xml'].map((shown) => ({ path: `/work/${shown}`, shown }));
    expect(() => convertPath(memory, { input, output, to: 'xml' }, new Notes())).toThrow('is not overwritten');
  });

  test('is cut short if it is a long text', () => {
    const { service, notes } = post(body('{example: {$ref: long.csv}}'), { 'long.csv': 'a,b\n'.repeat(20_000) });
    expect([service.content.length, service.content.slice(-5)]).toEqual([50_001, 'a,b\n…']);
    expect(notes).toEqual(['cut the example in long.csv short at 50,000 characters']);
  });
});

test('a remark on another file names that file', () => {
  const { notes } = imported({
    'a.yaml': `${HEAD}paths: {/a: {get: {$ref: get.yaml}}}`,
    'get.yaml': 'summary: a\nsummary: b',
  });
  expect(notes).toEqual([expect.stringMatching(/^get\.yaml: line 2 repeats a key/)]);
});

test('a missing file is reported with the file that refers to it', () => {
  const { notes } = imported({
    'a.yaml': `${HEAD}paths: {/a: {get: {$ref: paths/get.yaml}}}`,
    'paths/get.yaml': 'parameters: [{$ref: limit.yaml}]',
  });
  expect(notes).toEqual([
    'the file paths/limit.yaml, which paths/get.yaml refers to, was not read: there is no such file',
  ]);
});

test('schemas of one name are told apart by where they are', () => {
  const answers = ['shop/Error.yaml', 'billing/schemas/Error.yaml', 'common.yaml#/components/schemas/Error'].map(
    (file, index) => `40${index}: {description: x, content: {application/json: {schema: {$ref: "${file}"}}}}`,
  );
  const { system } = imported({
    'a.yaml': `${HEAD}paths: {/a: {get: {responses: {${answers}}}}}`,
    'shop/Error.yaml': 'properties: {a: {}}',
    'billing/schemas/Error.yaml': 'properties: {b: {}}',
    'common.yaml': 'components: {schemas: {Error: {properties: {c: {}}}}}',
  });
  expect(system.description.text.match(/(?<=^#### ).*/gm)).toEqual(['Error', 'Error (billing)', 'Error (common)']);
});

describe('what a reader needs', () => {
  const OK = 'responses: {200: {description: OK}}';
  const sending = (type, media) => operation(`{requestBody: {content: {"${type}": ${media}}}, ${OK}}`);

  test('an XML body has XML as its sample, or none and a remark', () => {
    const schema =
      '{xml: {name: pet}, properties: {id: {type: integer, xml: {attribute: true}}, name: {type: string}}}';
    expect(sending('application/xml', `{schema: ${schema}, example: {id: 1, name: a&b}}`).service.content).toBe(
      '<pet id="1">\n  <name>a&amp;b</name>\n</pet>',
    );
    const { service, notes } = sending('application/xml', '{example: {id: 1}}');
    expect([service.content, notes]).toEqual([
      undefined,
      [expect.stringContaining('left out a sample of application/xml')],
    ]);
    expect(sending('application/*', '{schema: {properties: {a: {type: integer}}}}').service.content).toContain(
      '"a": 0',
    );
  });

  test('properties and a shared parameter may each stand in a file of their own', () => {
    const { service, notes } = imported({
      'a.yaml': `${HEAD}paths: {/a: {get: {parameters: [{$ref: p.yaml}], responses: {200: {description: OK, content: {application/json: {schema: {properties: {$ref: f.yaml}}}}}}}}}\ncomponents: {parameters: {P: {$ref: p.yaml}}}`,
      'p.yaml': '{name: p, in: query}',
      'f.yaml': 'id: {type: integer}',
      '.git/HEAD': '',
    });
    expect([JSON.parse(service.responses[0].content), notes]).toEqual([{ id: 0 }, []]);
  });

  test('a required object in the query is its fields, and a header with one value has that value', () => {
    const object = '{name: f, in: query, required: true, style: deepObject, schema: {properties: {a: {}, b: {}}}}';
    const header = '{name: V, in: header, required: true, schema: {enum: ["2"]}}';
    const { service } = imported({
      'a.yaml': `${HEAD}paths: {/a: {get: {parameters: [${object}, ${header}], ${OK}}}}`,
    });
    expect(service.params.map(({ name, optional }) => [name, optional])).toEqual([
      ['f[a]', false],
      ['f[b]', true],
    ]);
    expect(service.headers).toEqual([{ name: 'V', value: '2' }]);
  });

  test('links to operations and tags become references', () => {
    const { api } = operation(
      `{operationId: two, tags: [pets], description: "[a](#operation/two) [b](#tag/pets) [c](#operation/none) \`[d](#tag/pets)\`", ${OK}}`,
    );
    expect(api.description.text).toContain('[a](apidoc:t/two) [b](apidoc:t) c `[d](#tag/pets)`');
  });

  test("a param's text is plain words, and the rest is in the description", () => {
    const { api, service } = operation(
      `{parameters: [{name: q, in: query, description: "The **full** a\\\\_b.\\n\\n- one\\n- two"}], ${OK}}`,
    );
    expect(service.params[0].text).toMatch(/^The full a_b\.(?!.*one)/);
    expect(api.description.text).toContain('- one\n- two');
  });

  test("an operation's own server keeps the descriptions of its variables", () => {
    const server = '{url: "https://{zone}.h.example", variables: {zone: {default: eu, description: Where it runs}}}';
    expect(JSON.stringify(operation(`{servers: [${server}], ${OK}}`).api)).toContain('Where it runs');
  });

  test('a schema shows the fields that it inherits, and an export has the version and no dead link', () => {
    const text = `${HEAD.replace('"1"', '"4.2"')}paths: {/a: {get: {responses: {200: {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Dog"}}}}}}}}
components: {schemas: {Pet: {properties: {name: {type: string}}}, Dog: {allOf: [{$ref: "#/components/schemas/Pet"}, {properties: {bark: {type: string}}}]}}}`;
    expect(/#### Dog[^]*/.exec(imported({ 'a.yaml': text }).system.description.text)[0]).toMatch(/`name`[^]*`bark`/);
    const exported = convert({ 'a.xml': convert({ 'a.yaml': text }, 'xml').text }, 'openapi').text;
    expect(exported).toMatch(/version"?: ["']4\.2/);
    expect(exported).not.toContain('](#');
  });
});
