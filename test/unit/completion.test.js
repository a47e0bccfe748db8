import { describe, expect, test } from 'vitest';
import { completeAt } from '../../server/src/features/completion';
import { completeEmpty } from '../../server/src/features/completion/snippets';
import { applyEdits } from '../../server/src/syntax/edits';
import { expand, open, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inService, inSystem } from '../support/fixture';

const HR =
  '# hr -- staff records\n<class name="core"/>\n## person -- one person\n## f(x) -- odd\n<synopsis>\n<dbview database="staff"/>\n</synopsis>\n';

function complete(text, invoked) {
  const context = open({ 'hr.md': HR, [text.startsWith('#') ? 'a.apidoc.md' : 'a.apidoc.xml']: text });
  return { ...context, ...completeAt(context, context.offset, invoked) };
}
const labels = (text, invoked) => complete(text, invoked).items?.map(({ label }) => label) ?? [];

function accept(text, label) {
  const { document, span, items } = complete(text);
  const item = items.find((each) => each.label === label);
  return applyEdits(document.text, [
    { start: span.start, end: span.end, text: item.isSnippet ? expand(item.insert, '_') : (item.insert ?? label) },
  ]);
}

describe('elements', () => {
  test.each([
    [inApi('<synopsis/><|'), ['description', 'examples']],
    [inApi('<ex|'), ['synopsis', 'description', 'examples']],
    [inApi('<syn|opsis/>'), ['synopsis', 'description', 'examples']],
    [inApi('<description>a <|</description>'), []],
    [inApi('<!-- <| -->'), []],
    [inApi('<description><![CDATA[ <| ]]></description>'), []],
    ['<?xml version="1.0"?>\n<|', ['apidoc']],
    ['# a -- x\n<class name="c"/>\n<|', ['uses', 'class']],
    ['# a -- x\nProse\n\n<|', []],
    ['# a -- x\n## b -- y\nProse\n\n<sy|', ['synopsis']],
    ['# a -- x\n## b -- y\nProse <|', []],
    ['# a -- x\n## b -- y\n```\n<|\n```', []],
    ['# a -- x\n## b -- y\n<synopsis>\n</synopsis>\n<|', []],
  ])('%j offers %j', (text, expected) => {
    expect(labels(text)).toEqual(expected);
  });

  test('only those still possible, in either form', () => {
    for (const text of inBothForms('<file><content/><|</file>')) expect(labels(text)).toEqual([]);
    for (const text of inBothForms('<httpservice action="/"><content/><|</httpservice>'))
      expect(labels(text)).toEqual(['httpheader', 'param', 'httpresponse']);
  });

  test('come with their required attributes, and a tab stop for their text', () => {
    expect(accept(inService('<pa|'), 'param')).toBe(inService('<param name="_">_</param>'));
    expect(accept(inSystem('|'), 'api')).toBe(inSystem('<api refname="_">\n\t<abstract>_</abstract>\n</api>'));
    expect(accept(inService('<par|m name="p"/>'), 'param')).toBe(inService('<param name="p"/>'));
  });

  test('take up the ">" that the editor has added', () => {
    expect(accept('# a -- x\n<|>\n', 'uses')).toBe('# a -- x\n<uses ref="_">_</uses>\n');
    for (const typed of ['<|>', '<com|>'])
      expect(accept(inBothForms(typed)[1], 'command')).toBe(inBothForms('<command>_</command>')[1]);
  });

  test.each(['<|', '</|', '</des|', '</|>'])('an end tag after %s', (typed) => {
    expect(accept(inApi(`<description>text${typed}`), '/description')).toBe(inApi('<description>text</description>'));
  });

  test('a trigger character in ordinary text opens nothing', () => {
    expect([
      labels(inApi('"|'), false),
      labels('# a -- x\n\nNote:|', false),
      labels(inService('<param name="p"|/>'), false),
    ]).toEqual([[], [], []]);
  });
});

describe('attributes and values, in either form', () => {
  test.each([
    ['<httpservice method="GET" |', ['action', 'enctype', 'content-type']],
    ['<httpservice action="/" me|>\n</httpservice>', ['method', 'enctype', 'content-type']],
    ['<httpservice action="/{a}/{b}"><param name="a"/><param name="|"/></httpservice>', ['b']],
    ['<httpservice action="/"><param name="a" type="enum(x,y)" default="|"/></httpservice>', ['x', 'y']],
    ['<httpservice action="/"><param name="a" optional="|', ['true', 'false']],
    ['<dbtable database="|"/>', ['staff']],
  ])('%s offers %j', (xml, expected) => {
    for (const text of inBothForms(xml)) expect(labels(text)).toEqual(expected);
  });

  test.each([
    ['<httpservice method="|"/>', 'DELETE'],
    ['<httpservice content-type="application/|"/>', 'application/json'],
    ['<httpservice><param type="|"/></httpservice>', 'semester'],
    ['<httpservice><httpheader name="|"/></httpservice>', 'Authorization'],
    ['<httpservice><httpresponse><httpheader name="|"/></httpresponse></httpservice>', 'Location'],
  ])('%s offers %s', (xml, label) => {
    for (const text of inBothForms(xml)) expect(labels(text)).toContain(label);
  });

  test('status codes have their phrases', () => {
    expect(complete(inService('<httpresponse code="|"/>')).items.find(({ label }) => label === '404').detail).toBe(
      'Not Found',
    );
  });

  test('classes in use come first, and dataflow has three values', () => {
    expect(labels(inSystem('<class name="c|"/>'))).toEqual(['core', 'client', 'server', 'external']);
    expect(labels(inSystem('<uses ref="hr" dataflow="|"/>'))).toEqual(['pull', 'push', 'both']);
  });
});

describe('references', () => {
  test('each has its abstract', () => {
    expect(complete(inSystem('<uses ref="h|"/>')).items.map(({ label, detail }) => `${label}: ${detail}`)).toEqual([
      'hr: staff records',
      'hr/person: one person',
      'hr/f(x): odd',
    ]);
  });

  test.each([
    [inSystem('<uses ref="hr/|"/>'), 'hr/person', inSystem('<uses ref="hr/person"/>')],
    [inSystem('<uses ref="hr/p|\n'), 'hr/person', inSystem('<uses ref="hr/person\n')],
    [inSystem('<uses ref="apidoc:h|xx"/>'), 'hr', inSystem('<uses ref="apidoc:hr"/>')],
    [inSystem('<link href="|"/>'), 'hr', inSystem('<link href="apidoc:hr"/>')],
    [
      inSystem('<description><a href="apidoc:hr/|"/></description>'),
      'hr/f(x)',
      inSystem('<description><a href="apidoc:hr/f%28x%29"/></description>'),
    ],
    [
      inSystem('<description><![CDATA[See apidoc:|]]></description>'),
      'hr',
      inSystem('<description><![CDATA[See apidoc:hr]]></description>'),
    ],
    ['# a -- x\nSee apidoc:hr/|', 'hr/person', '# a -- x\nSee apidoc:hr/person'],
    ['# a -- x\n[t](apidoc:|).', 'hr/f(x)', '# a -- x\n[t](apidoc:hr/f%28x%29).'],
  ])('%j takes %s', (text, label, expected) => {
    expect(accept(text, label)).toBe(expected);
  });

  test('in prose the list closes once the reference is complete, so that Enter is a new line', () => {
    const counts = (invoked) =>
      ['h', 'hr', 'hr.', 'hr/', 'hr/person', 'hr/person.'].map(
        (name) => labels(`# a -- x\napidoc:${name}|`, invoked).length,
      );
    expect([counts(false), counts(true)[1]]).toEqual([[2, 0, 0, 1, 0, 0], 2]);
  });

  test('none in code, and no bare one that would not read back', () => {
    expect(labels('# a -- x\n`apidoc:|`')).toEqual([]);
    expect(labels('# a -- x\napidoc:hr/|')).toEqual(['hr/person']);
  });

  test('a long list is cut, says so, and keeps what starts as typed', () => {
    const many = Array.from({ length: 600 }, (_, index) => `# a${index}z -- x`).join('\n');
    const { items, incomplete } = complete(`${many}\n# zoo -- x\n<uses ref="z|"/>`);
    expect([items.length, incomplete, items[0].label]).toEqual([200, true, 'zoo']);
  });
});

test.each(['xml', 'markdown'])('an empty %s file, and no other, is offered a first system', (form) => {
  const [item] = completeEmpty('', form, 0).items;
  expect(
    problemsOf({ [form === 'xml' ? 'a.xml' : 'a.md']: expand(item.insert), 'b.md': '# b -- x\n<uses ref="name"/>' }),
  ).toEqual([]);
  expect(completeEmpty('Hello', form, 5)).toBeUndefined();
});
