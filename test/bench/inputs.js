import { dump } from 'js-yaml';

const fill = (piece, size) => piece.repeat(size / piece.length);
const numbered = (piece, size) =>
  Array.from({ length: size / piece(10_000).length }, (_, index) => piece(index)).join('');
const xml = (inner) => `<apidoc><system refname="a"><abstract>x</abstract>${inner}</system></apidoc>`;
const service = (inner, action = '/') =>
  xml(`<api refname="b"><synopsis><httpservice action="${action}">${inner}</httpservice></synopsis></api>`);
const markdown = (inner) => `# a -- x\n\n## b -- y\n\napidoc:a ${inner}`;

const IN_MARKDOWN = [
  '[',
  '](',
  '<',
  '`',
  '` ``',
  '<!--',
  '\n<!--',
  '\n<synopsis>',
  '\n <synopsis>',
  '\n<uses ',
  '\n<uses>x',
  '<code>',
  ' apidoc:n',
  '<apidoc:',
  '](apidoc:(',
  '\n```',
  '\n- ',
  '> ',
  '- ',
  '\n#',
  '\n# a',
  '\na\n=',
  ' ',
  '\t',
  '\n',
  '.',
  'a',
];
const IN_XML = [
  '<',
  '< ',
  '<a',
  '<a ',
  '<a b="',
  '</a>',
  '<!--',
  '<![CDATA[',
  '<?',
  '<!',
  '&',
  '&a',
  '[',
  '`',
  ']]>',
  '\x01',
  ' ',
  '<b/>',
  'apidoc:n &amp;',
];

/** Texts that make careless readers quadratic, each by its size. */
export const HOSTILE_TEXTS = {
  ...Object.fromEntries(
    IN_MARKDOWN.map((piece) => [`Markdown ${JSON.stringify(piece)}`, (size) => markdown(fill(piece, size))]),
  ),
  ...Object.fromEntries(
    IN_XML.map((piece) => [
      `XML ${JSON.stringify(piece)}`,
      (size) => xml(`<description>${fill(piece, size)}</description>`),
    ]),
  ),
  'Markdown, a long heading': (size) => `# a${fill(' ', size)}b #`,
  'Markdown, uses on one line': (size) => `# a -- x\n${fill('<uses ref="a"/>', size)}`,
  'Markdown, comments on one line': (size) => `# a -- x\n${fill('<!-- -->', size)}`,
  'Markdown, blanks before a synopsis': (size) =>
    markdown(`${fill(' ', size)}x\n<synopsis>\n${fill(' ', size)}</synopsis>`),
  'Markdown, one system many times': (size) => fill('# a -- x\n', size),
  'Markdown, unknown names': (size) => numbered((index) => `# name${index} -- x\napidoc:nmae${index}x\n`, size),
  'XML, attributes': (size) => xml(`<class ${numbered((index) => `a${index}="" `, size)}/>`),
  'XML, unknown elements': (size) => xml(numbered((index) => `<e${index}/>`, size)),
  'XML, second abstracts': (size) => xml(fill('<abstract/>', size)),
  'XML, stray text': (size) => xml(fill('x<class name="c"/>', size)),
  'XML, one API many times': (size) => xml(fill('<api refname="b"/>', size)),
  'XML, params': (size) => service(fill('<param name="a"/>', size)),
  'XML, placeholders': (size) =>
    service(
      '',
      numbered((index) => `{p${index}}`, size),
    ),
  'XML, braces': (size) => service('', fill('{', size)),
  'XML, a long type': (size) => service(`<param name="a" type="enum${fill(' ', size)}x"/>`),
  'XML, a long refname': (size) => xml(`<uses ref="${fill('a.', size)}"/>`),
  'XML, DOCTYPE': (size) => `<!DOCTYPE a [${fill('<!ENTITY a "b">', size)}]>${xml('')}`,
  'XML, DOCTYPEs': (size) => fill('<!DOCTYPE a [', size),
};

/** One description of about so many characters as JSON, whose schemas refer to each other in circles. */
export function largeOpenApi(size) {
  const count = Math.ceil(size / 2350);
  const json = (index) => ({ 'application/json': { schema: { $ref: `#/components/schemas/Thing${index % count}` } } });
  const operation = (verb, index) => ({
    operationId: `${verb}Thing${index}`,
    summary: `${verb} a thing`,
    parameters: [
      { name: 'id', in: 'path', required: true, schema: { type: 'integer' } },
      { name: 'view', in: 'query', schema: { enum: ['short', 'full'], default: 'short' } },
    ],
    responses: { 200: { description: 'The thing', content: json(index) } },
  });
  const thing = (index) => ({
    type: 'object',
    properties: {
      name: { type: 'string', description: 'What it is called' },
      ...Object.fromEntries([1, 2, 3].map((step) => [`next${step}`, json(index + step)['application/json'].schema])),
    },
  });
  const each = (entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
  const description = {
    openapi: '3.0.3',
    info: { title: 'Things', version: '1' },
    paths: each((index) => [
      `/things${index}/{id}`,
      { get: operation('get', index), put: { ...operation('put', index), requestBody: { content: json(index) } } },
    ]),
    components: { schemas: each((index) => [`Thing${index}`, thing(index)]) },
  };
  return {
    'things.json': JSON.stringify(description, undefined, 2),
    'things.yaml': dump(description, { noRefs: true, indent: 4 }),
  };
}
