import { describe, expect, test } from 'vitest';
import { fixAll } from '../../server/src/features/quick-fixes';
import { Notes } from '../../server/src/formats/outcome';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { diagnosticsOf, fixesOf, load, modelOf, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inService, inSystem } from '../support/fixture';

const merge = (ours, theirs) => `\n<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic\n`;
const diff3 = (ours, theirs) => merge(`${ours}\n||||||| base\n${ours}`, theirs);
const API = '# a -- x\n\n## b -- y\n';

describe.each([merge, diff3])('a conflict, style %#', (conflict) => {
  test.each([
    API + conflict('Daily.', 'Weekly.'),
    API + conflict('- daily', '- apidoc:nope'),
    API + conflict('## c -- old', '## c -- new'),
    API + conflict('```sh', '```bash') + 'ls\n```\n',
    API + conflict('<synopsis>\n<file/>\n</synopsis>', '<synopsis>\n<dbview/>\n</synopsis>'),
    conflict('# a -- old', '# a -- new') + '<class name="c"/>\n',
    `# a -- x\n${conflict('<uses ref="a"/>', '<uses ref="a">Why</uses>')}<class name="c"/>\n`,
    inApi(`<description><![CDATA[${conflict('Daily.', 'Weekly.')}]]></description>`),
    inSystem(`<!--${conflict('old', 'new')}-->`),
  ])('is one warning without a fix in %j', (text) => {
    for (const eol of ['\n', '\r\n']) {
      const files = { [text.includes('<apidoc>') ? 'a.xml' : 'a.apidoc.md']: text.replaceAll('\n', eol) };
      expect(problemsOf(files)).toEqual(['merge-conflict <<<<<<< HEAD']);
      expect(fixesOf(files)).toEqual([]);
    }
  });

  test.each([
    ...inBothForms(conflict('<file host="a"/>', '<file host="b" x="&"/>')),
    ...inBothForms(`${conflict('<httpservice action="/a">', '<httpservice action="/b">')}</httpservice>`),
    ...inBothForms(`<file${conflict('host="a"', 'host="b"')}path="p"/>`),
    inService(`<content>${conflict('{"a": 1}', '<a/>')}</content>`),
    inApi(`<description>${conflict('Daily.', 'Weekly.')}</description>`),
    inSystem(conflict('<api refname="b"/>', '<api refname="b"/>')),
  ])('is one syntax error that names its cause in %j', (text) => {
    expect(problemsOf(text)).toEqual(['xml-syntax <<<<<<< HEAD']);
    expect(diagnosticsOf(text)[0].message).toContain('merge conflict');
    expect(fixesOf(text)).toEqual([]);
    expect(fixAll(load(text)).text).toBe(text);
  });

  test.each([
    `${API}\`\`\`${conflict('a', 'b')}\`\`\`\n`,
    inApi(`<examples><![CDATA[\n~~~${conflict('a', 'b')}~~~\n]]></examples>`),
    inService(`<content><![CDATA[${conflict('a', 'b')}]]></content>`),
  ])('is only shown in %j', (text) => {
    expect(problemsOf(text)).toEqual([]);
  });
});

test('what stands outside a conflict is still checked, and both sides answer references', () => {
  const text = `${API}apidoc:a/c apidoc:a/d\n${merge('## c -- y', '## d -- y')}\napidoc:nope`;
  expect(problemsOf(text)).toEqual(['merge-conflict <<<<<<< HEAD', 'unresolved-ref nope']);
});

test("the tags after a conflict in a system's head still count", () => {
  expect(modelOf(`# a -- x\n${merge('', '')}<class name="c"/>`).systems[0].classes).toEqual(['c']);
});

test('a marker that was left behind is reported, and hides nothing', () => {
  expect(problemsOf(`${API}\n>>>>>>> topic\n\n<<<<<<< HEAD\n\napidoc:nope`)).toEqual([
    'merge-conflict >>>>>>> topic',
    'merge-conflict <<<<<<< HEAD',
    'unresolved-ref nope',
  ]);
});

test('the fix of another problem does not reach into a conflict', () => {
  const text = inApi(`<description>a & b${merge('c', 'd')}</description>`);
  expect(fixesOf(text).map(({ title }) => title)).toEqual(['Change to "&amp;"']);
});

test.each([false, true])('a conflict stops a conversion, where quiet is %s', (quiet) => {
  const convert = () => convertApidoc(API + merge('a', 'b'), 'markdown', 'a.md', quiet, { format: 'xml' }, new Notes());
  expect(convert).toThrow(/a\.md:5:1: .* \(merge-conflict\)/);
});

test.each([0, 1, 2, 3, 4, 5])('a lone marker is found wherever it stands, here %i further on', (shift) => {
  expect(problemsOf(`${API}${'\n'.repeat(shift)}>>>>>>> topic`)).toEqual(['merge-conflict >>>>>>> topic']);
});
