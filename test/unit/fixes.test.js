import { expect, test } from 'vitest';
import { diagnose } from '../../server/src/catalog/diagnose';
import { fixAll, quickFixesIn } from '../../server/src/features/quick-fixes';
import { changed, mended, modelOf, open, problemsOf } from '../support/catalog';
import { inApi, inBothForms, inService, inSystem } from '../support/fixture';

/** Applies each fix at the cursor. Each must take its problem away, and bring no other. Gives the results by title. */
function fixes(fixture) {
  const context = open(fixture);
  const codesOf = (files) => problemsOf(files).map((problem) => problem.split(' ')[0]);
  const before = context.catalog.documents
    .flatMap((document) => diagnose(context.catalog, document))
    .map(({ code }) => code);
  const found = quickFixesIn(context, { start: context.offset, end: context.offset });
  return found.map((fix) => {
    const files = changed(context, new Map([[fix.document, fix.edits]]));
    if (fix.newFile) files[fix.newFile.name] = fix.newFile.text;
    const remaining = before.toSpliced(before.indexOf(fix.diagnostic.code), 1);
    expect(
      codesOf(files).filter((code) => remaining.splice(remaining.indexOf(code) >>> 0, 1).length === 0),
      `${fix.title}: ${files[fix.document.id]}`,
    ).toEqual([]);
    return {
      title: fix.title,
      preferred: fix.preferred,
      text: files[fix.newFile?.name ?? fix.document.id],
      selects: fix.selects,
    };
  });
}

const service = (xml) => `<httpservice action="/x">${xml}</httpservice>`;

test.each([
  [
    '<httpservice action="/" content-type="a/b"><httpheader name="Content-|Type">a/b</httpheader></httpservice>',
    2,
    '<httpservice action="/" content-type="a/b"></httpservice>',
  ],
  [service('<param name="p" default="1" opti|onal="false"/>'), 2, service('<param name="p" default="1"/>')],
  [service('<param name="p" type="i|nt"/>'), 1, service('<param name="p" type="integer"/>')],
  [service('<param name="p" type="e|num=(xml,json)"/>'), 1, service('<param name="p" type="enum(xml,json)"/>')],
  [
    service('<param name="p" type="e|num">(A, B)</param>'),
    1,
    service('<param name="p" type="enum(A,B)">(A, B)</param>'),
  ],
  [service('<param name="p" type="e|num(a,b"/>'), 1, service('<param name="p" type="enum(a,b)"/>')],
  [
    service('<param name="p" type="enum(short,full)" default="s|hrt"/>'),
    2,
    service('<param name="p" type="enum(short,full)" default="short"/>'),
  ],
  [service('<param name="p" optional="y|es"/>'), 2, service('<param name="p" optional="true"/>')],
  [service('<param name="p" def|ualt="1"/>'), 2, service('<param name="p" default="1"/>')],
  [service('<pa|ram nam="p"/>'), 1, service('<param name="p"/>')],
  [service('<pa|rma name="p">t</parma>'), 2, service('<param name="p">t</param>')],
  [service('<param name="p"/><param name="|p"/>'), 1, service('<param name="p"/>')],
  [service('<httpresponse code="404 Not| Found"/>'), 1, service('<httpresponse code="404"/>')],
  [service('<content>x &lt; <|a>1</a></content>'), 1, service('<content><![CDATA[x < <a>1</a>]]></content>')],
  [service('<content>a |& b</content>'), 2, service('<content>a &amp; b</content>')],
  [service('<content>a |< b</content>'), 2, service('<content>a &lt; b</content>')],
  [
    service('<httpresponse>No| data</httpresponse>'),
    3,
    service('<httpresponse><content>No data</content></httpresponse>'),
  ],
  [service('<pa|ram name="p">'), 1, service('<param name="p"/>')],
  [service('<pa|ram name="p'), 1, service('<param name="p"/>')],
  [service('<param name=|p/>'), 1, service('<param name="p"/>')],
  ['<command>x</com|and>', 1, '<command>x</command>'],
  [
    '<httpservice action="/{i|d}"><httpresponse/></httpservice>',
    1,
    '<httpservice action="/{id}"><param name="id"/><httpresponse/></httpservice>',
  ],
  [
    '<httpservice action="/{u|di}"><param name="uid"/></httpservice>',
    2,
    '<httpservice action="/{uid}"><param name="uid"/></httpservice>',
  ],
  [
    '<httpservice action="/|{id/x"><param name="id"/></httpservice>',
    2,
    '<httpservice action="/{id}/x"><param name="id"/></httpservice>',
  ],
  ['<httpservice action="/" method="PS|OT"/>', 1, '<httpservice action="/" method="POST"/>'],
  ['<httpservice action="/" method="GET" enc|type="a/b"/>', 2, '<httpservice action="/" method="GET"/>'],
  ['<file content-type="text/csv; char|set=latin1"/>', 1, '<file content-type="text/csv" charset="latin1"/>'],
  ['<command>run <fi|le> out</command>', 1, '<command><![CDATA[run <file> out]]></command>'],
  ['<command>a |&amp b</command>', 3, '<command>a &amp; b</command>'],
  ['<file host="a" ho|st="a"/>', 1, '<file host="a"/>'],
  ['<!-- a -|- b -->', 1, '<!-- a - - b -->'],
  [
    '<httpservice action="/|{{a}}"><param name="a"/></httpservice>',
    1,
    '<httpservice action="/{a}"><param name="a"/></httpservice>',
  ],
  [
    '<httpservice action="/a|}"><param name="a"/></httpservice>',
    2,
    '<httpservice action="/{a}"><param name="a"/></httpservice>',
  ],
  ['<dbt|abel/>', 2, '<dbtable/>'],
  ['<dbview><column name="a"/><column name="|a"/></dbview>', 1, '<dbview><column name="a"/></dbview>'],
])('%s, in either form', (xml, count, best) => {
  inBothForms(xml).forEach((text, form) => {
    const found = fixes(text);
    expect(found).toHaveLength(count);
    expect(found.filter(({ preferred }) => preferred).map((fix) => fix.text)).toEqual([inBothForms(best)[form]]);
  });
});

test.each([
  ['# a -- x\n## b |– y', '# a -- x\n## b -- y'],
  ['#a| -- x #', '# a -- x'],
  ['# a -- x\n##\u00a0b|\u00a0-- 1\u00a0kr', '# a -- x\n## b -- 1\u00a0kr'],
  ['# a -- x\n## Us|age notes', '# a -- x\n### Usage notes'],
  ['# a:| thing', '# a -- thing'],
  ['Not|es\nmore\n\n# a -- x', '<!-- Notes\nmore -->\n\n# a -- x'],
  ['# a -- x\n</syn|opsis>\n', '# a -- x\n'],
  [inApi('<description><p>a<b|r>b</p></description>'), inApi('<description><p>a<br/>b</p></description>')],
  [inApi('<description><api|doc:a></description>'), inApi('<description><![CDATA[<apidoc:a>]]></description>')],
  ['# a| --', '# a -- TODO'],
  ['# two| words -- x', '# two-words -- x'],
  ['## |b -- y', '# new-system -- TODO\n\n## b -- y'],
  ['# a -- x\n\nTit|le\n---\n', '# a -- x\n\n### Title\n'],
  ['# a -- x\r\n\r\nText\r\n\r\n<us|es ref="a"/>\r\n', '# a -- x\r\n\r\n<uses ref="a"/>\r\n\r\nText\r\n\r\n'],
  [
    '# a -- x\n<class name="c"/>\n## b -- y\n<cl|ass name="d"/>\n',
    '# a -- x\n<class name="c"/>\n<class name="d"/>\n## b -- y\n',
  ],
  ['# a -- x\n <us|es ref="a"/>\n', '# a -- x\n\n<uses ref="a"/>\n\n'],
  ['# a -- x\n<li|nk href="https://h">t</link>', '# a -- x\n[t](https://h)'],
  [
    '# a -- x\n## b -- y\n  <syn|opsis>\n  <file/>\n  </synopsis>',
    '# a -- x\n## b -- y\n<synopsis>\n  <file/>\n</synopsis>',
  ],
  ['# a -- x\n<syn|opsis>\n<file/>\n</synopsis>\n## b -- y', '# a -- x\n## b -- y\n\n<synopsis>\n<file/>\n</synopsis>'],
  ['# a -- x\n## b -- y\n<synopsis><file/></syn|opsis>', '# a -- x\n## b -- y\n<synopsis><file/>\n</synopsis>'],
  [
    '# a -- x\n## b -- y\n<syn|opsis>\n<file/>\n\nText',
    '# a -- x\n## b -- y\n<synopsis>\n<file/>\n</synopsis>\n\nText',
  ],
  ['# abc -- x\nSee apidoc:a|cb.', '# abc -- x\nSee apidoc:abc.'],
  ['# a -- x\n<uses ref="n|ew/p"/>\n', '# a -- x\n<uses ref="new/p"/>\n\n# new -- TODO\n\n## p -- TODO\n'],
  [
    '<apidoc>\n\t<system refname="a|"/>\n</apidoc>',
    '<apidoc>\n\t<system refname="a">\n\t\t<abstract>TODO</abstract>\n\t</system>\n</apidoc>',
  ],
  [inApi('<us|es ref="a"/>'), inSystem('<api refname="b"><abstract>y</abstract></api><uses ref="a"/>')],
  [inApi('<fi|le/>'), inApi('<synopsis><file/></synopsis>')],
  [
    inApi('<synopsis><file/></synopsis><syn|opsis><dbview/></synopsis>'),
    inApi('<synopsis><file/><dbview/></synopsis>'),
  ],
  [inApi('<desc|ription>text'), inApi('<description>text</description>')],
  [
    inApi('<examples format="markdown"><|b>x</b></examples>'),
    inApi('<examples format="markdown"><![CDATA[<b>x</b>]]></examples>'),
  ],
  [inSystem('<uses ref="a"/><uses ref="|a"/>'), inSystem('<uses ref="a"/>')],
  [
    inSystem('<uses ref="n|ew"/>'),
    inSystem('<uses ref="new"/></system><system refname="new"><abstract>TODO</abstract>'),
  ],
])('%j', (text, best) => {
  expect(fixes(text)[0]).toMatchObject({ text: best, preferred: true });
});

test('a missing API is created in the file of its system, in that form', () => {
  const hr = '<apidoc>\n  <system refname="hr">\n    <abstract>x</abstract>\n  </system>\n</apidoc>';
  const [{ text }] = fixes({ 'hr.xml': hr, 'a.md': '# a -- x\napidoc:hr/n|ew' });
  expect(text).toBe(
    hr.replace('</abstract>', '</abstract>\n    <api refname="new">\n      <abstract>TODO</abstract>\n    </api>'),
  );
});

test('a fix that throws text away is never the preferred one', () => {
  expect(fixes(inService('<non|sense>text</nonsense>'))).toMatchObject([
    { title: 'Remove this <nonsense>', preferred: false },
  ]);
});

test('fix all takes the safe ones, round after round, and leaves every guess', () => {
  const { text } = fixAll(
    open(
      inService('<param name="a" type="int">R&D</param><param name="b" type="strng"/><content><a>x & y</a></content>'),
    ),
  );
  expect(problemsOf(text)).toEqual(['unknown-type strng']);
  expect(modelOf(text).systems[0].apis[0].synopsis[0]).toMatchObject({
    content: '<a>x & y</a>',
    params: [{ type: 'integer', text: 'R&D' }, {}],
  });
});

test('a second API of one name can be given a free one', () => {
  expect(fixes('# a -- x\n## b -- y\n## |b -- z')).toMatchObject([{ text: '# a -- x\n## b -- y\n## b-2 -- z' }]);
});

test.each([
  '# a -- x\n<Uses ref="a">Why</Uses>\n<class name="c"/>',
  '# a -- x\n<CLASS name="c"/>',
  '# a -- x\n## b -- y\n<Synopsis>\n<command>\n# no heading\n</command>\n</Synopsis>',
  '# a -- x\n## b -- y\n<SYNOPSIS>\n<file/>\n</synopsis>',
])('a tag in the wrong letter case is one warning, and counts after its fix: %j', (text) => {
  expect(problemsOf(text)).toEqual([`ignored-markup ${/<\w+/.exec(text)[0]}`]);
  expect(mended(text)).toBe(text.replace(/<\/?\w+/g, (tag) => tag.toLowerCase()));
});

test.each(['<file path="p"/>', 'See <synopsis>\n<file path="p"/>'])(
  'the synopsis of a lone end tag is kept: %j',
  (xml) => {
    const [api] = modelOf(mended(`# a -- x\n## b -- y\n${xml}\n</synopsis>`)).systems[0].apis;
    expect(api.synopsis).toMatchObject([{ kind: 'file', path: 'p' }]);
  },
);

test.each(['<Synopsis>', '\u00a0<synopsis>'])('%j hides no API, though an end tag follows that', (tag) => {
  const [{ apis }] = modelOf(`# a -- x\n## b -- y\n${tag}\n## c -- z\n</synopsis>`).systems;
  expect(apis.map(({ refname }) => refname)).toEqual(['b', 'c']);
});

test.each([
  ['# a -- x\r\n<uses ref="n|ew/p"/>', 'new.md', '# new -- TODO\r\n\r\n## p -- TODO\r\n'],
  ['# a -- x\n<uses ref="4|2:x"/>', '42-x.apidoc.md', '# 42:x -- TODO\n'],
  [
    `<apidoc>\n\t<system refname="a"><abstract>x</abstract><uses ref="n|ew"/></system></apidoc>`,
    'new.xml',
    '<?xml version="1.0" encoding="UTF-8"?>\n<apidoc>\n\t<system refname="new">\n\t\t<abstract>TODO</abstract>\n\t</system>\n</apidoc>\n',
  ],
])('for %j, a system can be created in %s, and the cursor goes to its abstract', (text, name, content) => {
  const found = fixes(text);
  expect(found[1]).toMatchObject({ title: expect.stringContaining(`new file, ${name}`), text: content });
  expect(found.map(({ text, selects }) => text.slice(selects.start, selects.end))).toEqual(['TODO', 'TODO']);
});

test.each([
  ['n|ew', '# new -- TODO\n\n# a -- x\n<uses ref="new"/>\n## b -- y\n```\n'],
  ['a/n|ew', '# a -- x\n<uses ref="a/new"/>\n## new -- TODO\n\n## b -- y\n```\n'],
])('%s is not created inside a fence that is still open', (ref, text) => {
  expect(fixes(`# a -- x\n<uses ref="${ref}"/>\n## b -- y\n\`\`\`\n`)[0].text).toBe(text);
});
