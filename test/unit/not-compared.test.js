import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Comparison } from '../../server/src/changes/comparison';
import { reportOf } from '../../server/src/changes/report';
import { format } from '../../server/src/features/format';
import { rename } from '../../server/src/features/rename';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Notes } from '../../server/src/formats/outcome';
import { summaryOf } from '../../server/src/shared/change-report';
import { applyEdits } from '../../server/src/syntax/edits';
import { descendants, Text } from '../../server/src/syntax/tree';
import { holds } from '../support/arbitraries';
import { changed, load, open } from '../support/catalog';

const reportFor = (old, now) =>
  reportOf([new Comparison(load(old).catalog, load(now).catalog)], ({ id, lines }, offset) => ({
    file: id,
    line: lines.lineOf(offset) + 1,
  }));
const partsOf = (old, now) => reportFor(old, now).notCompared.map(({ ref, what }) => `${ref}: ${what}`);

/** Every element and attribute of the format. No value is its default. */
const WHOLE = `<apidoc>
<system refname="hr" cmdb="12"><abstract>People</abstract><class name="core"/>
<uses ref="pay/run" dataflow="both">Salaries</uses><uses ref="pay/run">Bonuses</uses>
<link href="https://example.org/hr" role="home">Home</link>
<description>
Holds *all* staff. See apidoc:pay/run and [the guide](https://example.org/guide).

    indented code</description>
<api refname="person" dataflow="push"><abstract>One</abstract><synopsis>
<httpservice method="POST" action="https://h/p/{id}?fixed=1" content-type="application/json" enctype="multipart/form-data">
<httpheader name="Accept">a/b</httpheader><content>{"who": "me", "age": 3, "tags": ["a"], "none": null}</content>
<param name="id" type="integer">Which</param><param name="view" type="enum(a,b)" default="a">How</param>
<param name="q" optional="true">Words</param>
<httpresponse code="201" message="Made" label="new" content-type="text/xml"><httpheader name="ETag">x</httpheader>
<content><![CDATA[<p id="1"><name>Ada</name></p>]]></content></httpresponse>
<httpresponse code="201" label="old" content-type="text/xml"><content>No data</content></httpresponse>
<httpresponse code="404"/></httpservice></synopsis>
<description format="xhtml"><p title="t">In <b>XHTML</b>, with apidoc:pay.</p><pre>a  b</pre></description><examples>Call it.</examples></api>
<api refname="files"><abstract>Two</abstract><synopsis>
<file host="h" path="a.csv" charset="latin1" content-type="text/x"><csv-file separator=";" eol="LF" escape="'"><column name="c" type="date">Day</column></csv-file></file>
<file host="h" path="a.xml"><xml-file schema="a.xsd"><p>Layout</p></xml-file></file>
<file host="h" path="a.txt"><content>Plain words</content></file>
<dbview database="d" viewname="v"><column name="t" type="int">Key</column></dbview><command>run -a</command>
<funcsynopsis><funcprototype><funcdef>int <function>f</function></funcdef><paramdef>int a</paramdef></funcprototype></funcsynopsis>
</synopsis></api></system>
<system refname="pay"><abstract>Money</abstract><api refname="run"><abstract>Pays</abstract></api></system>
</apidoc>`;

/** Each value and text with a letter more, and each attribute and element taken out. */
function singleEdits(text) {
  return descendants(load(text).document.tree.root.child('apidoc')).flatMap((element) => [
    { start: element.start, end: element.end, text: '' },
    ...element.attributes
      .filter(({ name }) => name !== 'format')
      .flatMap(({ start, end, valueSpan }) => [
        { start, end, text: '' },
        { start: valueSpan.end, end: valueSpan.end, text: '9' },
      ]),
    ...element.children
      .filter((node) => node instanceof Text)
      .flatMap(({ value, valueStart }) => [...value.matchAll(/\w+/g)].map(({ index }) => valueStart + index))
      .map((start) => ({ start, end: start, text: 'z' })),
  ]);
}

test('every single edit to the meaning or the words shows up in the report, in both directions', () => {
  const edits = singleEdits(WHOLE);
  expect(edits.length).toBeGreaterThan(200);
  const unseen = edits.filter((edit) => {
    const now = applyEdits(WHOLE, [edit]);
    return [reportFor(WHOLE, now), reportFor(now, WHOLE)].some((report) => summaryOf(report) === 'No changes.');
  });
  expect(unseen.map(({ start, end, text }) => `${WHOLE.slice(start - 20, end + 5)} -> ${text}`)).toEqual([]);
});

test('formatting, conversion and moves show nothing, in any sequence', () => {
  const base = WHOLE.replace(/ dataflow="push"|<link.*<\/link>/g, '');
  const convert = (text) => {
    const [from, to] = text.startsWith('#') ? ['markdown', 'xml'] : ['xml', 'md'];
    return convertApidoc(text, from, 'a', false, { format: to }, new Notes());
  };
  const steps = [
    convert,
    (text) => applyEdits(text, format(load(text).document.tree, '\t')),
    (text) => text.replace(/\r?\n/g, '\r\n'),
    (text) =>
      text.replace('*all* staff.', '_all_ staff.<!-- checked -->'.replace('<', text.startsWith('#') ? '<' : '&lt;')),
    (text) => text.replace(/(?<=\n( *)Holds.*) and \[/, '\n$1and ['),
  ];
  holds(
    fc.property(fc.array(fc.constantFrom(...steps), { maxLength: 5 }), fc.constantFrom('a', 'b/c'), (chosen, name) => {
      const text = chosen.reduce((each, step) => step(each), base);
      const report = reportFor(base, { [`${name}.apidoc.${text.startsWith('#') ? 'md' : 'xml'}`]: text });
      expect(report).toMatchObject({ changes: [], notCompared: [], damaged: [] });
    }),
    60,
  );
});

test('an entry names its API, its line and all its parts', () => {
  const report = reportFor(WHOLE, WHOLE.replace('>One<', '>1<').replace('Which', 'Whom').replace('Money', 'Cash'));
  expect(report.notCompared).toEqual([
    { ref: 'hr/person', file: 'a.apidoc.xml', line: 9, what: 'abstract and text for the param "id"' },
    { ref: 'pay', file: 'a.apidoc.xml', line: 26, what: 'abstract' },
  ]);
  expect(summaryOf(report)).toBe('2 systems or APIs differ in ways that are not compared.');
});

test.each([
  [/\bid(?=[}"] ?(?:type|\?))/g, 'key', 'hr/person: name for the placeholder "key"'],
  [/dbview/g, 'dbtable', 'hr/files: kind (table or view)'],
  ['a  b', 'a b', 'hr/person: description'],
  ['example.org/guide', 'example.org/other', 'hr: description'],
])('%s to %s is named', (from, to, part) => {
  expect(partsOf(WHOLE, WHOLE.replace(from, to))).toEqual([part]);
});

test.each([
  ['- [ ] Paging', '- [x] Paging'],
  ['> [!NOTE]\n> Slow', '> [!WARNING]\n> Slow'],
  ['<synopsis>\n<command>x "a  b"</command>\n</synopsis>', '<synopsis>\n<command>x "a b"</command>\n</synopsis>'],
])('%s to %s is named too', (...texts) => {
  expect(partsOf(...texts.map((text) => `# a -- x\n\n## b -- y\n\n${text}\n`))).toHaveLength(1);
});

test('a deprecation is a change, and taking it back is named', () => {
  const deprecated = WHOLE.replace('Pays</abstract>', '$&<description>Deprecated. Use another.</description>');
  expect([partsOf(WHOLE, deprecated), partsOf(deprecated, WHOLE)]).toEqual([[], ['pay/run: description']]);
});

test('links that follow a rename or a move show nothing', () => {
  const files = {
    'hr.md':
      '# h|r -- People\n\n## person -- One\n\n<synopsis>\n<command>p</command>\n</synopsis>\n\nSee [top](#hr----people).\n',
    'a.md':
      '# a -- x\n<uses ref="hr/person"/>\n\napidoc:hr/person, [b](apidoc:hr), [c](hr.md#hr----people), [d](hr.html), ![e](e.png)\n',
    'b.xml':
      '<apidoc><system refname="b"><abstract>y</abstract><link href="apidoc:hr">HR</link><description><p>apidoc:hr. <a href="apidoc:hr/person">P</a></p></description></system></apidoc>',
    'e.png': '',
  };
  const context = open(files);
  const old = { ...files, 'hr.md': context.document.text };
  const report = reportFor(old, { ...old, ...changed(context, rename(context, context.offset, 'staff')) });
  expect([report.changes.map(({ code }) => code), report.notCompared]).toEqual([['system-renamed'], []]);
  const { 'a.md': moved, ...rest } = old;
  expect(partsOf(old, { ...rest, 'sub/a.md': moved.replace(/\((?=hr\.md|e\.png)/g, '(../') })).toEqual([]);
});
