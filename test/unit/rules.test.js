import { describe, expect, onTestFinished, test } from 'vitest';
import { ELEMENT_RULES } from '../../server/src/rules/elements';
import { diagnosticsOf, modelOf, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inService, inSystem } from '../support/fixture';

const service = (xml) => `<httpservice action="/x">${xml}</httpservice>`;

describe('in a synopsis, in either form', () => {
  test.each([
    [
      '<httpservice action="/" content-type="a/b"><httpheader name="CONTENT-TYPE"/></httpservice>',
      'content-type-twice CONTENT-TYPE',
    ],
    [service('<httpheader name="Content-Type"/><httpheader name="content-type"/>'), 'content-type-twice content-type'],
    [service('<param name="p" default="" optional="false"/>'), 'required-with-default optional="false"'],
    [service('<param name="å"/><param name="a\u030a"/>'), 'duplicate-param a\u030a'],
    [service('<param name=" "/>'), 'missing-attribute param'],
    [service('<param name="p" optional="yes"/>'), 'invalid-value yes'],
    [service('<param name="p" type="enum(a,b" default="c"/>'), 'invalid-value enum(a,b'],
    [service('<param name="p" type="enum( )"/>'), 'invalid-value enum( )'],
    [service('<param name="p" type="enum"/>'), 'unknown-type enum'],
    [service('<param name="p" type="constructor"/>'), 'unknown-type constructor'],
    [service('<param name="p" type="integer" default="1.5"/>'), 'default-mismatch 1.5'],
    [service('<param name="p" type="year" default="24"/>'), 'default-mismatch 24'],
    [service('<param name="p" type="enum(a, b)" default="c"/>'), 'default-mismatch c'],
    [service('<httpresponse code="600"/>'), 'invalid-value 600'],
    [service('<httpresponse><content><a/><b/></content></httpresponse>'), 'markup-in-text a'],
    [service('<content/><content/>'), 'duplicate-element content'],
    [service('<column><nonsense/></column>'), 'misplaced-element column'],
    [service(' stray &amp; text '), 'unexpected-text stray &amp; text'],
    ['<httpservice action="/a?b=1&amp;c={c"/>', 'invalid-action {'],
    ['<httpservice action="/a}"/>', 'invalid-action }'],
    ['<httpservice action="/{?}"/>', 'invalid-action {?}'],
    ['<httpservice action="/?a=1&amp;b={😀}{😀}"/>', 'undeclared-placeholder 😀'],
    ['<httpservice action="/" method="GTE" enctype="a/b"/>', 'unknown-method GTE'],
    ['<httpservice action="/" enctype="a/b"/>', 'enctype-ignored enctype="a/b"'],
    ['<file content-type="text/csv; charset=x"/>', 'invalid-value text/csv; charset=x'],
    ['<file><content/><csv-file/></file>', 'duplicate-element csv-file'],
    ['<dbtable><column name="a"/><column name="a"/></dbtable>', 'duplicate-column a'],
    [service('<param nme="p"/>'), 'missing-attribute param'],
    ['<queue><param/></queue>', 'unknown-synopsis queue'],
    ['<param name="p"/>', 'misplaced-element param'],
    ['<command toString="x"/>', 'unknown-attribute toString'],
  ])('%s gives %s', (xml, problem) => {
    for (const text of inBothForms(xml)) expect(problemsOf(text)).toEqual([problem]);
  });

  test.each([
    '<file/>',
    '<httpservice action="/{+a}{?b,c*}{/d:3}" method="post" enctype="a/b"><param name="a"/><param name="b"/><param name="c"/><param name="d"/></httpservice>',
    service(
      '<param name="p" type="integer" default=""/><param name="q" type="number" default="-1.5e3"/><param name="r" type="enum( a , b )" default="b"/>',
    ),
    '<funcsynopsis any="x"><whatever/></funcsynopsis><command xml:lang="nb" xmlns:a="b" xsi:type="c"/>',
  ])('%j is fine', (xml) => {
    for (const text of inBothForms(xml)) expect(problemsOf(text)).toEqual([]);
  });
});

describe('systems and APIs', () => {
  test.each([
    [inSystem('', 'a/b'), 'invalid-value a/b'],
    [inSystem('', 'a..b'), 'invalid-value a..b'],
    [inSystem('<class name="two words"/>'), 'invalid-value two words'],
    [inApi('</api><api refname="b"><abstract>z</abstract>'), 'duplicate-api b'],
    ['<apidoc><system refname="a"><abstract> </abstract></system></apidoc>', 'missing-abstract a'],
    ['<apidoc><system refname="a"><abstrct>x</abstrct></system></apidoc>', 'unknown-element abstrct'],
    [inSystem('<uses ref="a"/><uses ref="apidoc:a"/>'), 'duplicate-uses a'],
    [inSystem('<link href="apidoc:n%C3%B8"/>'), 'unresolved-ref n%C3%B8'],
    ['<system refname="a"/>', 'misplaced-element system'],
    [
      `<!DOCTYPE apidoc [<!ENTITY e SYSTEM "file:///etc/passwd">]>${inSystem('<description>&e;</description>')}`,
      'unread-entity &e;',
    ],
    [`<!DOCTYPE apidoc SYSTEM "x.dtd">${inSystem('<description>&nbsp;</description>')}`, 'unread-entity &nbsp;'],
    ['<apidoc><system refname="a">words</system></apidoc>', 'unexpected-text words'],
    ['# a --\n', 'missing-abstract a'],
    ['# two words -- x\n', 'invalid-value two words'],
    ['# a – x\n', 'malformed-heading # a – x'],
    ['#a -- x\n', 'malformed-heading #a -- x'],
    ['# a[b] -- x\n', 'malformed-heading # a[b] -- x'],
    ['# a -- x #\n', 'malformed-heading # a -- x #'],
    ['## b -- y\n', 'api-without-system ## b -- y'],
    ['<!-- fine -->\nwords\nmore\n# a -- x\n', 'ignored-text words'],
    ['# a -- x\n\n <uses ref="a">\n  text\n </uses>\n<class name="c"/>\n', 'ignored-markup <uses'],
    ['# a -- x\n<link href="x"/>\n', 'ignored-markup <link'],
    ['# a -- x\n<class name="c"/> <class name="d"/>\n', 'ignored-markup <class'],
    ['# a -- x\n<synopsis>\n<command>\n# no -- heading\n</command>\n</synopsis>\n', 'ignored-markup <synopsis'],
    ['# a -- x\n## b -- y\n<synopsis><file/></synopsis>\n', 'ignored-markup </synopsis'],
    ['# a -- x\n## b -- y\n<synopsis/>\n<synopsis/>\n', 'duplicate-element synopsis'],
    ['# a -- x\n\nTitle\n===\n', 'ignored-heading Title'],
  ])('%j gives %s', (text, problem) => {
    expect(problemsOf({ [text.includes('#') ? 'a.apidoc.md' : 'a.apidoc.xml']: text })).toEqual([problem]);
  });

  test('malformed headings raise nothing else, and still answer references', () => {
    expect(problemsOf('# a -- x\napidoc:a/Usage\n## Usage\n## Usage\n')).toEqual([
      'malformed-heading ## Usage',
      'malformed-heading ## Usage',
    ]);
  });

  test('what only looks like a heading is prose', () => {
    const text = '# a -- C#\n#hashtag\n<!--\n# b -- x\n-->\n- ```\n  # c -- x\n  ```\n\n---\n`<!--`\n## d -- y\n-->';
    expect(problemsOf(text)).toEqual([]);
    expect(modelOf(text).systems.map(({ refname, apis }) => [refname, apis.length])).toEqual([['a', 1]]);
  });

  test('each duplicate system points to the others', () => {
    const found = diagnosticsOf({ 'a.md': '# s[1] -- x', 'b.md': '# s[1] -- x', 'c.xml': inSystem('', 's') });
    expect(found.map(({ related }) => related.map(({ document }) => document.id))).toEqual([
      ['b.md', 'c.xml'],
      ['a.md', 'c.xml'],
      ['a.md', 'b.md'],
    ]);
  });

  test('a rule that throws is reported, and the others go on', () => {
    ELEMENT_RULES.get('param').unshift(() => {
      throw new Error('boom');
    });
    onTestFinished(() => void ELEMENT_RULES.get('param').shift());
    expect(problemsOf(inService('<param name="p" type="int"/>'))).toEqual(['internal-error param', 'unknown-type int']);
  });
});

describe('references', () => {
  const mentioned = (prose) =>
    problemsOf(`# s -- x\n\n${prose}\n`).map((problem) => problem.replace('unresolved-ref ', ''));

  test.each([
    ['(see apidoc:a.b/c).', ['a.b/c']],
    ['apidoc:lønn/x_y-, and **apidoc:b**', ['lønn/x_y', 'b']],
    ['[t](apidoc:a/f(x)) <apidoc:b%20c> [u](<apidoc:d> "title")', ['a/f(x)', 'b%20c', 'd']],
    ['[t]: apidoc:a+b\n<a href="apidoc:c+d">e</a>', ['a+b', 'c+d']],
    ['- item\n\n    apidoc:a\n\n      apidoc:code', ['a']],
    ['a ` tick\n\napidoc:a `', ['a']],
    ['`apidoc:a` `` ` apidoc:b `` <code>apidoc:c</code> <!-- apidoc:d -->', []],
    ['    apidoc:a\n\n> ```\n> apidoc:b\n> ```\n\n<pre>\n\napidoc:c\n</pre>', []],
    ['https://x.example/apidoc:a?q=(apidoc:b myapidoc:c urn:apidoc:d [t](page?x=apidoc:e) apidoc: f', []],
  ])('in %j', (prose, names) => {
    expect(mentioned(prose)).toEqual(names);
  });

  test('in XML, indented prose is no code, and entities do not shift a range', () => {
    const text = inSystem(
      '<description>\n      a &amp; b apidoc:one\n\n          apidoc:code\n\n      <![CDATA[<x> apidoc:two]]>\n    </description>',
    );
    expect(problemsOf(text)).toEqual(['unresolved-ref one', 'unresolved-ref two']);
  });

  test('in XHTML', () => {
    const text = inApi(
      '<synopsis><file><content>apidoc:no</content></file></synopsis><examples><p>apidoc:one <a href="apidoc:two">t</a></p><pre>apidoc:no</pre></examples>',
    );
    expect(problemsOf(text)).toEqual(['unresolved-ref one', 'unresolved-ref two']);
  });

  test.each([
    ['payrol', 'payroll'],
    ['PAYROLL', 'payroll'],
    ['payroll/legder', 'payroll/ledger'],
    ['payrll/ledger', 'payroll/ledger'],
    ['payroll.ledger', 'payroll/ledger'],
    ['nothing-like-it', undefined],
  ])('%s suggests %s', (written, meant) => {
    const [{ message }] = diagnosticsOf(`# payroll -- x\n<uses ref="${written}"/>\n## ledger -- y`);
    expect(/Did you mean "(.*)"/.exec(message)?.[1]).toBe(meant);
  });

  test('names compare after NFC, and a quiet file is the last resort', () => {
    const files = {
      'README.md': '# tool -- x\n## Use',
      'b/README.md': '# å -- x',
      'a.md': '# a\u030a -- x\n<uses ref="å/p"/>\n<uses ref="tool"/>\n<uses ref="tool/Use"/>\n## p -- y',
    };
    expect(problemsOf(files)).toEqual(['unresolved-ref tool/Use']);
  });
});
