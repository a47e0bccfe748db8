import { describe, expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/quick-fixes';
import { diagnosticsOf, fixesOf, load, mended, modelOf, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inSystem } from '../support/fixture';

const service = (xml) => `<httpservice action="/x">${xml}</httpservice>`;

/** The system that the text describes once its preferred fixes are taken. They must leave no problem. */
function systemAfterFixes(text) {
  const result = mended(text);
  expect(problemsOf(result), result).toEqual([]);
  return modelOf(result).systems[0];
}

describe('words from other formats', () => {
  test.each([
    ['required="false"', { optional: true }],
    ['required="true"', { optional: false }],
    ['required="no"', { optional: true }],
    ['required', { optional: false }],
    ['optional', { optional: true }],
    ['use="optional"', { optional: true }],
    ['required="false" optional="true"', { optional: true }],
    ['description="a &lt; b" datatype="xs:int"', { text: 'a < b', type: 'integer' }],
    ['type="string" enum="a, b" defaultValue="b"', { values: ['a', 'b'], default: 'b' }],
    ['values="a|b"', { values: ['a', 'b'] }],
    [`type="enum['a', 'b']"`, { values: ['a', 'b'] }],
    ['type="uuid"', { type: 'string' }],
  ])('a param with %s', (attributes, param) => {
    for (const text of inBothForms(service(`<param name="p" ${attributes}/>`)))
      expect(systemAfterFixes(text).apis[0].synopsis[0].params).toMatchObject([param]);
  });

  test.each([
    [
      service('<response status="404" description="gone" type="a/b"/>'),
      { responses: [{ code: 404, label: 'gone', contentType: 'a/b' }] },
    ],
    [service('<response><body>{}</body></response>'), { content: undefined, responses: [{ content: '{}' }] }],
    [
      service('<responses><response code="201"/><response code="400"/></responses>'),
      { responses: [{ code: 201 }, { code: 400 }] },
    ],
    [service('<params><param name="a"/><parameter name="b"/></params>'), { params: [{ name: 'a' }, { name: 'b' }] }],
    [
      service('<headers><header name="Accept" value="a/b"/></headers>'),
      { headers: [{ name: 'Accept', value: 'a/b' }] },
    ],
    [service('<method>PUT</method><requestBody>{}</requestBody>'), { method: 'PUT', content: '{}' }],
    [
      service('<httpresponse><description>Found</description><examples>1</examples></httpresponse>'),
      { responses: [{ label: 'Found', content: '1' }] },
    ],
    [service('<httpresponse code="404 No such person"/>'), { responses: [{ code: 404, message: 'No such person' }] }],
    [service('<param name="p"><description>The <b>id</b></description></param>'), { params: [{ text: 'The id' }] }],
    ['<post url="/u"/>', { kind: 'httpservice', method: 'POST', action: '/u' }],
    [
      '<form action="/u" method="post"><input name="a" required=""/></form>',
      { params: [{ name: 'a', in: 'body', optional: false }] },
    ],
    ['<httpservice action="/" method="DEL"/>', { method: 'DELETE' }],
    ['<httpservice action="/" method="PUT" enctype="a/b"/>', { method: 'PUT', contentType: 'a/b' }],
    ['<httpservice action="/[a}/{b)"><param name="a"/><param name="b"/></httpservice>', { action: '/{a}/{b}' }],
    ['<httpservice action="/{uid}"><param name="gid"/></httpservice>', { action: '/{uid}' }],
    [
      '<table name="t" db="d"><field name="c"/></table>',
      { kind: 'dbtable', viewname: 't', database: 'd', columns: [{ name: 'c' }] },
    ],
    [
      '<file filename="f" encoding="latin1"><csv delimiter=";"/></file>',
      { path: 'f', charset: 'latin1', csv: { separator: ';' } },
    ],
    ['<command/>run</command>', { text: 'run' }],
  ])('%s', (xml, { content, ...part }) => {
    for (const text of inBothForms(xml)) {
      const { synopsis } = systemAfterFixes(text).apis[0];
      expect(synopsis).toMatchObject([part]);
      expect(synopsis[0].content).toBe(content);
    }
  });

  test.each([
    ['<endpoint operationId="b" summary="Lists"/>', { apis: [{ refname: 'b', abstract: 'Lists' }] }],
    [
      '<api name="b"><summary>Lists</summary><example>Try</example></api>',
      { apis: [{ abstract: 'Lists', examples: { text: 'Try' } }] },
    ],
    ['<tags><tag>core</tag></tags>', { classes: ['core'] }],
    ['<dependency direction="write">a</dependency>', { uses: [{ ref: 'a', dataflow: 'push' }] }],
    ['<link ref="a"/>', { links: [{ href: 'apidoc:a' }] }],
    ['<description format="html"><p>a</p></description>', { description: { format: 'xhtml' } }],
    ['<class name="c"/>>', { classes: ['c'] }],
    ['// to do\n', { abstract: 'x' }],
  ])('%s in a system', (xml, { description, ...part }) => {
    const system = systemAfterFixes(inSystem(xml));
    expect(system).toMatchObject(part);
    expect(system.description?.format).toBe(description?.format);
  });
});

test.each([
  ...[
    service('<param name="p"/><param name="p">Why</param>'),
    service('<param name="p" type="string[]"/>'),
    service('<param name="p" type="data"/>'),
    service('<param name="p" type="enum">(optional) The kind</param>'),
    service('<param name="p" type="enum(v1,v2)" default="v3"/>'),
    service('<param name="p" type="enum(a,b)" default="all of them"/>'),
    service('<param name="p" required="true" optional="true"/>'),
    service('<param name="p"><default>1</default></param>'),
    service('<httpresponse code="200, 201"/>'),
    service('<httpresponse content="none"/>'),
    service('<httpresponse mode="404"/>'),
    service('<httpresponse><param name="id"/></httpresponse>'),
    service('<output><param name="id"/></output>'),
    '<httpservice action="/" content-type="a/b"><httpheader name="Content-Type">c/d</httpheader></httpservice>',
    '<httpservice action="/" method="SET"/>',
    '<httpservice action="/" enctype="multipart/form-data"/>',
    '<httpservice action="/" type="POST"/>',
    '<httpservice action="/a/{}"/>',
    '<ftpservice action="ftp://h.example/"/>',
    '<file content-type="text/csv; header=present"/>',
  ].flatMap(inBothForms),
  inSystem('<uses ref="a">One</uses><uses ref="a">Two</uses>'),
  inApi('<synopsis><file><description>Nightly</description></file></synopsis>'),
  '# a -- x\n<uses ref="a/v2"/>\n## v1 -- y',
  '# a -- x\n<uses ref="a/setUser"/>\n## getUser -- y',
])('a fix that guesses or loses something is offered, but not preferred: %s', (text) => {
  expect(new Set(fixesOf(text).map(({ preferred }) => preferred))).toEqual(new Set([false]));
});

test.each(['\u00a0\u00a0', '\u2003 \u3000', '\u200b', '&#160;'])(
  '%j as indentation is named, and fix-all makes it plain',
  (indent) => {
    for (const text of [...inBothForms(`${indent}<file/>`), inSystem(`\n${indent}<class name="c"/>`)]) {
      expect(diagnosticsOf(text)).toMatchObject([{ code: 'unexpected-text', message: expect.stringContaining('U+') }]);
      const result = fixAll(load(text)).text;
      expect(result.replaceAll(' ', '')).toBe(text.replace(indent, '').replaceAll(' ', ''));
    }
  },
);

test('fix-all makes a no-break space before the root element plain', () => {
  expect(fixAll(load({ 'a.apidoc.xml': `\u00a0${inSystem('')}` })).text).toBe(` ${inSystem('')}`);
});

test.each([
  ['## get user - finds one', '## get-user -- finds one'],
  ['## b--finds one', '## b -- finds one'],
  ['## Orders\n<synopsis>\n<file/>\n</synopsis>', '## Orders -- TODO\n<synopsis>\n<file/>\n</synopsis>'],
  ['## b -- y\n## examples\nTry', '## b -- y\n### examples\nTry'],
  ['# Notes\nText', '### Notes\nText'],
  ['#12 -- done', '\\#12 -- done'],
  ['That is all.\n---\nMore', 'That is all.\n\n---\nMore'],
  ['<link href="https://h.example/a b)">See [1</link>', '[See \\[1](https://h.example/a%20b%29)'],
])('in Markdown, %j becomes %j', (written, meant) => {
  expect(mended(`# a -- x\n\n${written}`)).toBe(`# a -- x\n\n${meant}`);
});
