import { spawnSync } from 'node:child_process';
import { Validator } from '@seriousme/openapi-schema-validator';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DOCBOOK_SCHEMA } from '../../scripts/setup';
import { formOfName } from '../../server/src/catalog/verdict';
import { Notes } from '../../server/src/formats/outcome';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { writeXsd } from '../../server/src/formats/export/xsd';
import { writeXml } from '../../server/src/formats/export/xml';
import { holds, markdownDocument } from '../support/arbitraries';
import { modelOf } from '../support/catalog';
import { exampleFiles, folderWith, inApi, inService, inSynopsis, inSystem } from '../support/fixture';

function convert(
  text,
  format,
  { form = text.startsWith('<') ? 'xml' : 'markdown', notes = new Notes(), ...target } = {},
) {
  return convertApidoc(text, form, 'in', false, { format, date: new Date('2026-01-01'), ...target }, notes);
}

function tool(command, args, input, cwd) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { input, cwd, encoding: 'utf8' });
  return { status, said: error?.message ?? stdout + stderr };
}

const AWKWARD = `# so\\x"y -- 'a \\fB "b" - ø 😀

.SH INJECTED
'br

> quote
> - in a list

1. one

       .so /etc/passwd

   more
2. <b></b>

| a | |
|---|---|
| | \`c\` |

<table></table><ul></ul><uid> [l](<https://h/a b#c#d>) ![i](i.png) [gone](apidoc:nope)<br>
${'x'.repeat(200)} y

## empty --
## f -- x

<synopsis>
<funcsynopsis><odd/></funcsynopsis><command/><queue/><file><xml-file/></file>
</synopsis>
`;
const DOCUMENTS = [
  ...Object.entries(exampleFiles()).map(([name, text]) => [name, text, formOfName(name)]),
  ['awkward text', AWKWARD, 'markdown'],
];

describe('between the two forms', () => {
  test('Markdown to XML and back gives the same model', () => {
    holds(
      fc.property(markdownDocument, (markdown) => {
        const model = modelOf({ 'a.apidoc.md': markdown });
        const xml = convert(markdown, 'xml', { form: 'markdown' });
        expect(modelOf(xml)).toEqual(model);
        expect(modelOf({ 'a.apidoc.md': convert(xml, 'md') })).toEqual(model);
        expect(modelOf(writeXml(model))).toEqual(model);
      }),
      420,
    );
  });

  test('the comments in a synopsis go along, both ways', () => {
    expect(convert(convert(inSynopsis('<!-- why --><file/>'), 'md'), 'xml')).toContain('<!-- why -->');
  });

  test('XHTML goes over as inline HTML', () => {
    const markdown = convert(inSystem('<description>\n    <p>*a*</p>\n\n    <pre>x\n\n# y</pre></description>'), 'md');
    expect(markdown).toBe('# a -- x\n\n<div>\n<p>*a*</p><pre>x&#10;&#10;# y</pre>\n</div>\n');
  });

  test.each([
    [inSystem('<link href="https://h"/>'), '<link href="https://h">'],
    [inApi('').replace('"b"', '"b" dataflow="push"'), 'a/b: api@dataflow="push"'],
    [inSystem('').replace('"a"', '"a" cmdb="x1"'), 'cmdb="x1"'],
    [inSystem('<description>## Usage</description>'), 'the heading "## Usage"'],
    [inApi('<description>### Examples</description>'), 'the heading "### Examples"'],
    [inApi('<description>```\nopen</description><examples>e</examples>'), 'never closed'],
  ])('%s stops, unless it may lose that', (xml, named) => {
    expect(() => convert(xml, 'md')).toThrow(named);
    const notes = new Notes();
    const names = (model) =>
      model.systems.map(({ refname, apis }) => [refname, apis.map((api) => [api.refname, api.examples])]);
    expect(names(modelOf(convert(xml, 'md', { lossy: true, notes })))).toEqual(names(modelOf(xml)));
    expect(notes.lines.join()).toContain(named);
  });
});

test.each(DOCUMENTS)('%s is valid as DocBook 5', (_, text, form) => {
  expect(
    tool('xmllint', ['--noout', '--nonet', '--relaxng', DOCBOOK_SCHEMA, '-'], convert(text, 'docbook', { form })),
  ).toEqual({ status: 0, said: '- validates\n' });
});

test.each(DOCUMENTS)('%s is clean as a manual page', (_, text, form) => {
  expect(tool('mandoc', ['-T', 'lint'], convert(text, 'man', { form }))).toEqual({ status: 0, said: '' });
});

test("in a manual page, an author's text stays text", () => {
  const shown = tool('mandoc', ['-T', 'utf8'], convert(AWKWARD, 'man')).said;
  for (const piece of ['.SH INJECTED', '.so /etc/passwd', '\'a \\fB "b" - ø 😀']) expect(shown).toContain(piece);
});

describe('OpenAPI', () => {
  test.each(DOCUMENTS.filter(([, text]) => text.includes('<httpservice')))(
    '%s passes an independent validator',
    async (_, text, form) => {
      const validator = new Validator();
      expect(await validator.validate(JSON.parse(convert(text, 'openapi', { form })))).toEqual({ valid: true });
      expect(validator.version).toBe('3.1');
    },
  );

  test('each param goes where it travels, and what is left out is said', async () => {
    const notes = new Notes();
    const service =
      '<httpservice method="POST" action="https://{host}/p/{id}?v=2&amp;who={uid}{&amp;more}"><param name="uid" type="integer" default="1"/><param name="f" type="enum(a,b)"/><httpresponse label="a"/><httpresponse label="b"/></httpservice>';
    const description = JSON.parse(
      convert(inSynopsis(`${service}${service}<httpservice method="LOCK" action="/"/><file/>`), 'openapi', { notes }),
    );
    const { parameters, requestBody, servers, responses } = description.paths['/p/{id}'].post;
    expect(
      parameters.map((each) => [each.name, each.in, each.required, each.schema.default ?? each.schema.const]),
    ).toEqual([
      ['id', 'path', true, undefined],
      ['v', 'query', true, '2'],
      ['who', 'query', false, 1],
      ['more', 'query', true, undefined],
    ]);
    expect(requestBody.content['application/x-www-form-urlencoded'].schema.properties.f.enum).toEqual(['a', 'b']);
    expect([servers[0].url, responses[200].description]).toEqual(['https://{host}', 'a, or b']);
    expect(notes.lines).toEqual([
      expect.stringContaining('OpenAPI needs a default'),
      expect.stringContaining('cannot tell it from an earlier'),
      expect.stringContaining('no method LOCK'),
      'a/b: left out its <file>',
    ]);
    expect(await new Validator().validate(description)).toEqual({ valid: true });
  });
});

describe('the XML Schema', () => {
  const validate = (xml) =>
    tool(
      'xmllint',
      ['--noout', '--nonet', '--schema', 'apidoc.xsd', '-'],
      xml,
      folderWith({ 'apidoc.xsd': writeXsd() }),
    ).status;

  test.each(DOCUMENTS.slice(0, -1))('accepts %s', (_, text, form) => {
    expect(validate(convert(text, 'xml', { form }))).toBe(0);
  });

  test('accepts any order, and rejects what the format does', () => {
    expect(
      validate(
        '<apidoc><system refname="a" xml:lang="nb"><description/><class name="c"/><abstract/><uses ref="a"/></system></apidoc>',
      ),
    ).toBe(0);
    const wrong = [
      inSystem('<param name="p"/>'),
      inSystem('<abstract/>'),
      inSystem('<uses/>'),
      inService('<param name="p" optional="yes"/>'),
      inSynopsis('<file><content/><csv-file/></file>'),
    ];
    expect(wrong.map(validate)).toEqual(wrong.map(() => 3));
  });
});

test('printed formats keep what the prose says', () => {
  const text = '# a -- x\n\n3. List<String> of 10<sup>3</sup>, ~~not~~ <title>\n4. four';
  expect(convert(text, 'man')).toContain('.IP 3. 4\nList<String> of 10\\(ha(3), [deleted: not] <title>\n.IP 4. 4');
  expect(convert(text, 'docbook')).toContain('<orderedlist startingnumber="3">');
});

test('a synopsis takes the indentation of its new place, and what Markdown alone can hold is reported', () => {
  const notes = new Notes();
  const markdown = '# a -- x\n\n## b -- y\n\n<synopsis>\n  <command>\n    one\n      two\n  </command>\n</synopsis>\n';
  const xml = convert(`---\ntitle: t\n---\n${markdown}`, 'xml', { notes });
  expect(xml).toContain('\n        <command>\n          one\n            two\n        </command>\n');
  expect([convert(xml, 'md'), notes.lines]).toEqual([markdown, [expect.stringContaining('front matter')]]);
});

test('in OpenAPI, a base URL that is a placeholder is the server, and a JSON sample is a value', () => {
  const service =
    '<httpservice method="PUT" action="{+base}/b" content-type="application/json"><content>{"a":1}</content><param name="base" type="enum(x,y)"/></httpservice>';
  const { servers, requestBody } = JSON.parse(convert(inSynopsis(service), 'openapi')).paths['/b'].put;
  expect(servers).toEqual([{ url: '{base}', variables: { base: { default: 'x', enum: ['x', 'y'] } } }]);
  expect(requestBody.content['application/json'].example).toEqual({ a: 1 });
});
