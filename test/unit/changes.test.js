import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { breaksIn } from '../../server/src/changes/breaks';
import { CHANGE_CODES } from '../../server/src/shared/change-codes';
import { Comparison } from '../../server/src/changes/comparison';
import { markdownOf } from '../../server/src/shared/change-markdown';
import { reportOf } from '../../server/src/changes/report';
import { format } from '../../server/src/features/format';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Notes } from '../../server/src/formats/outcome';
import { applyEdits } from '../../server/src/syntax/edits';
import { parseConfig } from '../../server/src/workspace/config-file';
import { holds } from '../support/arbitraries';
import { load, textAt } from '../support/catalog';

const compare = (old, now) => new Comparison(load(old).catalog, load(now).catalog);
const changesOf = (old, now) =>
  compare(old, now)
    .all()
    .map(({ code, level }) => `${code} ${level}`);

const column = (name) => `<column name="${name}"/>`;
/** Each list may be in any order. */
const PARAMS = [
  '<param name="id" type="integer"/>',
  '<param name="view" type="enum(a,b)" default="a"/>',
  '<param name="q" optional="true"/>',
  '<param name="year" type="year"/>',
];
const RESPONSES = [
  '<httpresponse content-type="text/xml"><httpheader name="ETag"/></httpresponse>',
  '<httpresponse code="404"><content>{"why": "gone", "at": 1}</content></httpresponse>',
];
const apisWith = (params, responses) => ({
  person: `<httpservice action="https://h/p/{id}"><httpheader name="Accept">a/b</httpheader>${params.join('')}${responses.join('')}</httpservice>`,
  enrol: '<httpservice method="POST" action="https://h/enrol"><param name="who"/></httpservice>',
  'staff.csv': `<file host="h"><csv-file>${['c1', 'c2', 'c3'].map(column).join('')}</csv-file></file>`,
  units: `<dbtable database="d">${['t1', 't2', 't3'].map(column).join('')}</dbtable><command>units -a</command>`,
});
const APIS = Object.keys(apisWith([], []));
const api = (name, synopsis) => `<api refname="${name}"><abstract>y</abstract><synopsis>${synopsis}</synopsis></api>`;
const system = (name, content = '') => `<system refname="${name}"><abstract>x</abstract>${content}</system>`;
const systemsWith = ({ apis = APIS, params = PARAMS, responses = RESPONSES } = {}) => [
  system('hr', apis.map((name) => api(name, apisWith(params, responses)[name])).join('')),
  system('library', '<uses ref="hr/person">Borrowers</uses>'),
  system('portal', '<uses ref="hr"/>'),
  system('idle'),
];
const xmlOf = (systems) => `<apidoc>${systems.join('')}</apidoc>`;
const BASE = xmlOf(systemsWith());

function edited(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, to);
}

/** What is replaced, by what, and the one change that this gives. */
const EDITS = [
  [system('idle'), '', 'system-removed breaking'],
  [system('idle'), system('idle') + system('new', api('a', '<command>a</command>')), 'system-added safe'],
  ['refname="idle"', 'refname="resting"', 'system-renamed safe'],
  [api('enrol', apisWith([], []).enrol), '', 'api-removed breaking'],
  ['<api refname="enrol">', `${api('b', '<command>b</command>')}$&`, 'api-added safe'],
  ['refname="enrol"', 'refname="join"', 'api-renamed safe'],
  ['<command>units -a</command>', '', 'synopsis-removed breaking'],
  ['<command>', '<httpservice action="/u"/>$&', 'synopsis-added safe'],
  ['/p/{id}', '/people/{id}', 'address-changed breaking'],
  ['action="https://h/p', 'method="DELETE" $&', 'address-changed breaking'],
  ['host="h"', 'host="other"', 'address-changed breaking'],
  ['database="d"', '$& viewname="v"', 'address-changed breaking'],
  ['<param name="who"/>', '$&<param name="n"/>', 'param-added breaking'],
  ['<param name="who"/>', '$&<param name="n" default=""/>', 'param-added safe'],
  [
    '/p/{id}"><httpheader name="Accept">a/b</httpheader>',
    '/p/{id}{?n}"><httpheader name="Accept">a/b</httpheader><param name="n" optional="true"/>',
    'param-added safe',
  ],
  [PARAMS[2], '', 'param-removed risky'],
  [' optional="true"', '', 'param-required breaking'],
  [' default="a"', '', 'param-required breaking'],
  ['name="who"', '$& default="me"', 'param-optional safe'],
  ['/enrol"', '/enrol?who={who}"', 'param-moved breaking'],
  ['"integer"', '"number"', 'type-changed safe'],
  [' type="year"', '', 'type-changed safe'],
  ['enum(a,b)', 'enum(c, b, a)', 'type-changed safe'],
  ['enum(a,b)', 'enum(a,c)', 'type-changed breaking'],
  ['name="who"', '$& type="date"', 'type-changed breaking'],
  ['default="a"', 'default="b"', 'default-changed breaking'],
  ['optional="true"', 'default="z"', 'default-changed risky'],
  ['method="POST"', '$& enctype="multipart/form-data"', 'body-changed breaking'],
  ['<param name="who"/>', '<httpheader name="Key"/>$&', 'header-added risky'],
  ['<httpheader name="ETag"/>', '$&<httpheader name="Age"/>', 'header-added safe'],
  ['<httpheader name="ETag"/>', '', 'header-removed risky'],
  ['<httpheader name="Accept">a/b</httpheader>', '', 'header-removed safe'],
  [RESPONSES[0], '', 'response-removed breaking'],
  [' content-type="text/xml"', '', 'response-removed breaking'],
  [RESPONSES[1], '', 'response-removed safe'],
  [RESPONSES[1], '$&<httpresponse content-type="text/csv"/>', 'response-added safe'],
  [', "at": 1', '', 'field-removed risky'],
  ['"at": 1', '$&, "by": 2', 'field-added safe'],
  ['"at": 1', '"at": "noon"', 'field-retyped risky'],
  [column('c2'), '', 'column-removed breaking'],
  ['name="t2"', '$& type="date"', 'column-retyped breaking'],
  [column('t1'), `${column('n')}$&`, 'column-added safe'],
  [column('c3'), `$&${column('n')}`, 'column-added risky'],
  [column('c3'), `${column('n')}$&`, 'column-added breaking'],
  [['c1', 'c2', 'c3'].map(column).join(''), ['c2', 'c3', 'c1'].map(column).join(''), 'column-moved breaking'],
  [column('t1') + column('t2'), column('t2') + column('t1'), 'column-moved risky'],
  ['<csv-file', '$& separator="!"', 'layout-changed breaking'],
  ['host="h"', '$& charset="latin1"', 'layout-changed breaking'],
  ['refname="units"', '$& dataflow="push"', 'dataflow-changed breaking'],
  ['units -a', 'units -b', 'signature-changed risky'],
  ['</command></synopsis>', '$&<description>Deprecated.</description>', 'deprecated safe'],
  ['<uses ref="hr"/>', '$&<uses ref="idle"/>', 'uses-added safe'],
  ['<uses ref="hr"/>', '', 'uses-removed safe'],
];

test.each(EDITS)('%s to %s is %s', (from, to, change) => {
  expect(changesOf(BASE, edited(BASE, from, to))).toEqual([change]);
});

test('the edits cover every code, but for those that only a schema can give', () => {
  const ofSchemas = ['field-required', 'field-optional'];
  expect(new Set([...EDITS.map(([, , change]) => change.split(' ')[0]), ...ofSchemas])).toEqual(new Set(CHANGE_CODES));
});

test.each([
  [/\bid\b/g, 'number'],
  ['/p/{id}', '/p/{id}?q={q}'],
  ['https://h/p', 'https://H/p'],
  ['action="https://h/p', 'method="get" $&'],
  [
    '<httpresponse content-type="text/xml">',
    '<httpresponse code="200"><httpheader name="content-type">Text/XML</httpheader><content>x</content>',
  ],
  ['enum(a,b)', 'enum( b, a )'],
  ['<file host="h"', '$& path="staff.csv" content-type="text/csv" charset="utf8"'],
  [/dbtable/g, 'dbview'],
  ['units -a', 'units   -a '],
  ['enum(a,b)', 'enum=(a,b)'],
  ['"integer"', '"int"'],
  ['https://h/p', 'https://h:443/p'],
  ['text/xml', 'text/xml; charset=UTF-8'],
  ['<file host="h"', '$& path="./staff.csv"'],
  ['"Accept">a/b', '"accept">c/d'],
  [/>[xy]</g, '>other words<'],
])('%s to %s is no change', (from, to) => {
  const text = BASE.replace(from, to);
  expect([text === BASE, changesOf(BASE, text)]).toEqual([false, []]);
});

describe('in any order, layout, form and file', () => {
  const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
  const orders = fc.record({ apis: shuffled(APIS), params: shuffled(PARAMS), responses: shuffled(RESPONSES) });
  const homes = fc.array(fc.record({ file: fc.nat(2), rank: fc.nat(9) }), { minLength: 5, maxLength: 5 });
  const styles = fc.array(fc.constantFrom('xml', 'formatted', 'md'), { minLength: 3, maxLength: 3 });

  function spread(text, places, forms) {
    const systems = text
      .match(/<system .*?<\/system>/g)
      .map((each, index) => ({ each, ...places[index] }))
      .sort((a, b) => a.rank - b.rank);
    return Object.fromEntries(
      forms.flatMap((form, file) => {
        const own = systems.filter((each) => each.file === file).map(({ each }) => each);
        const xml = xmlOf(own);
        if (own.length === 0) return [];
        // Markdown cannot state an API's dataflow.
        if (form === 'md' && !xml.includes('dataflow'))
          return [[`${file}.apidoc.md`, convertApidoc(xml, 'xml', 'a', false, { format: 'md' }, new Notes())]];
        return [[`${file}.xml`, form === 'xml' ? xml : applyEdits(xml, format(load(xml).document.tree, '  '))]];
      }),
    );
  }

  test('there is no change', () => {
    holds(
      fc.property(
        orders,
        homes,
        styles,
        (order, places, forms) =>
          void expect(changesOf(BASE, spread(xmlOf(systemsWith(order)), places, forms))).toEqual([]),
      ),
      60,
    );
  });

  test('one edit gives exactly its code', () => {
    holds(
      fc.property(orders, homes, styles, fc.constantFrom(...EDITS), (order, places, forms, [from, to, change]) => {
        expect(changesOf(BASE, spread(edited(xmlOf(systemsWith(order)), from, to), places, forms))).toEqual([change]);
      }),
      200,
    );
  });
});

describe('a renamed system', () => {
  const RENAMED = BASE.replaceAll('"hr', '"staff');

  test('is one line, with its old name, and the uses that followed are not listed', () => {
    expect(compare(BASE, RENAMED).all()).toMatchObject([
      { code: 'system-renamed', level: 'safe', address: { system: 'staff' }, name: 'hr' },
    ]);
    expect(changesOf(BASE, BASE.replaceAll('person"', 'people"'))).toEqual(['api-renamed safe']);
  });

  test('has its APIs compared, for the users of either name', () => {
    const now = edited(RENAMED, api('person', apisWith(PARAMS, RESPONSES).person), '').replace('"staff/', '"hr/');
    const { changes } = reportFor(compare(BASE, now));
    expect(changes.map(({ code, ref, users }) => `${code} ${ref} ${users.map(({ name }) => name)}`)).toEqual([
      'api-removed staff/person library,portal',
      'system-renamed staff library,portal',
    ]);
  });

  test('is not guessed from its words while the old name is in use, or for a system with other APIs', () => {
    const user = system('user', '<uses ref="a"/>');
    const expected = ['system-removed breaking', 'system-added safe'];
    expect(changesOf(xmlOf([system('a'), user]), xmlOf([system('b'), user]))).toEqual(expected);
    const [a, b] = ['a', 'b'].map((name) => ({
      [`${name}.xml`]: xmlOf([system(name, api('x', `<file host="${name}"/>`))]),
    }));
    expect(changesOf(a, b)).toEqual(expected);
  });
});

test('an API that moves to another system is still compared', () => {
  const [before, after] = ['', '<param name="n"/>'].map((param) => `<httpservice action="/x">${param}</httpservice>`);
  expect(
    changesOf(xmlOf([system('a', api('x', before)), system('b')]), xmlOf([system('a'), system('b', api('y', after))])),
  ).toEqual(['param-added breaking', 'api-renamed safe']);
});

test.each([
  ['<httpservice action="/"><param name="n" type="number" default="@"/></httpservice>', '100', '100.0'],
  ['<httpservice action="/"><param name="n" type="@"/></httpservice>', 'enum', 'enum(a,b)'],
  ['<httpservice action="/" method="POST" @="multipart/form-data"/>', 'enctype', 'content-type'],
  ['<file host="h" charset="@"/>', 'ISO-8859-1', 'latin1'],
  ['<funcsynopsis><funcprototype><funcdef>@f</funcdef><void/></funcprototype></funcsynopsis>', 'char *', 'char* '],
])('in %s, %s and %s mean the same', (synopsis, ...spellings) => {
  expect(
    changesOf(...spellings.map((spelling) => xmlOf([system('a', api('b', synopsis.replace('@', spelling)))]))),
  ).toEqual([]);
});

test('a new column is graver where users write', () => {
  const pushed = BASE.replace(/refname="(?:units|staff.csv)"/g, '$& dataflow="push"');
  expect(changesOf(pushed, pushed.replace(/<column name="[ct]3"\/>/g, `$&${column('n')}`))).toEqual([
    'column-added breaking',
    'column-added risky',
  ]);
});

const reportFor = (comparison) =>
  reportOf([comparison], (document, offset) => ({ file: document.id, line: document.lines.lineOf(offset) + 1 }));

test("a change's users are those of its API or of its whole system, and a removed system's are all", () => {
  const usersAfter = (text) => reportFor(compare(BASE, text)).changes[0].users;
  const both = [
    { name: 'library', purposes: ['Borrowers'], owners: [], file: 'a.apidoc.xml', line: 1 },
    { name: 'portal', purposes: [], owners: [], file: 'a.apidoc.xml', line: 1 },
  ];
  expect(usersAfter(edited(BASE, ' optional="true"', ''))).toEqual(both);
  expect(usersAfter(edited(BASE, ' optional="true"', '').replace('"person"', '"people"'))).toEqual(both);
  expect(usersAfter(edited(BASE, column('c2'), ''))).toEqual([both[1]]);
  expect(usersAfter(xmlOf(systemsWith().slice(1)))).toEqual(both);
});

test('an acceptance counts by code, reference and name, and only while it is new', () => {
  const entry = { code: 'param-required', ref: 'hr/person', name: 'q' };
  const isAccepted = (old, now) => {
    const comparison = compare(BASE, edited(BASE, ' optional="true"', ''));
    [comparison.old.config, comparison.now.config] = [old, now].map(
      (accept) => parseConfig(JSON.stringify({ accept })).config,
    );
    return comparison.acceptanceOf(comparison.all()[0]) !== undefined;
  };
  expect([isAccepted([], [entry]), isAccepted([entry], [entry, entry])]).toEqual([true, true]);
  expect([isAccepted([entry], [{ ...entry, reason: 'x' }]), isAccepted([], [{ ...entry, name: 'id' }])]).toEqual([
    false,
    false,
  ]);
  expect(
    parseConfig('{"accept": [{"code": "param-requird", "ref": "a"}, {"ref": "a"}, 1]}').problems.map(
      ({ message }) => message,
    ),
  ).toEqual([
    'There is no change "param-requird". Did you mean "param-required"?',
    'An entry of "accept" needs "code" and "ref".',
    'An entry of "accept" must be an object: { ... }.',
  ]);
});

test.each([
  ['<param name="q"', '<parm name="q"'],
  ['<api refname="enrol">', '<!-- $&'],
  ['</httpservice>', ''],
  ['<system refname="hr">', '<sytem refname="hr">'],
  ['<csv-file>', '<csv-file'],
  ['<api refname="enrol">', `${api('enrol', '')}$&`],
  [system('idle'), system('idle') + system('idle', api('a', ''))],
])('the mistake of %s to %s is named, and is taken for no change in either direction', (from, to) => {
  const broken = edited(BASE, from, to);
  for (const [state, report] of [
    ['new', reportFor(compare(BASE, broken))],
    ['old', reportFor(compare(broken, BASE))],
  ])
    expect([report.changes, report.damaged.map((each) => each.state)]).toEqual([[], [state]]);
});

test('a part that is removed is reported, though the old state had an error beside it', () => {
  const old = edited(BASE, column('c1'), '<column name="c1">R & D</column>');
  expect(changesOf(old, edited(BASE, column('c2'), column('c4')))).toEqual(['column-removed breaking']);
});

test('a system that is renamed by hand lists those who still use the old name, and keeps its owners', () => {
  const comparison = compare(
    BASE,
    BASE.replace('"hr"', '"staff"').replace('"hr"', '"staff"').replace('"library"', '"lib"'),
  );
  comparison.now.config = parseConfig('{"owners": {"library": ["@books"]}}').config;
  expect(markdownOf(reportFor(comparison))).toMatch(
    /to "staff"\..*\n {2}- Used by `lib`: Borrowers\n\n[^]*- @books: `lib`\n$/,
  );
});

test('no truncation of a document gives a break while it is broken', () => {
  const { catalog: old } = load(BASE);
  for (let length = 30; length < BASE.length; length += 3) {
    const { catalog, document } = load({
      'user.md': '# user -- x\n<uses ref="hr"/>',
      'a.apidoc.xml': BASE.slice(0, length),
    });
    expect(
      breaksIn(new Comparison(old, catalog), document).breaks.map(({ message }) => `${length} ${message}`),
    ).toEqual([]);
  }
});

test.each([
  [' optional="true"', '', 'q', 'Breaks library and portal. The param "q" was optional, and is now required.'],
  [
    '"integer"',
    '"date"',
    'type="date"',
    'Breaks library and portal. The type of the param "id" changed from "integer" to "date".',
  ],
  [column('c2'), '', 'csv-file', 'Breaks portal. The column "c2" is removed.'],
  [api('enrol', apisWith([], []).enrol), '', 'hr', 'Breaks portal. The API "enrol" is removed.'],
  [
    '"units"',
    '"unit"',
    'unit',
    'Breaks portal. The API "units" is removed. To rename it, write out its path or viewname, which follows the name.',
  ],
  [', "at": 1', '', 'content', 'May break library and portal. The field "at" is removed from the response 404.'],
  [
    '"at": 1',
    '"at": true',
    'at',
    'May break library and portal. The type of the field "at" in the response 404 changed from "number" to "boolean".',
  ],
  ['"at": 1', '"at": '],
  ['"at": 1', '$&, "by": 2'],
  ['"integer"', '"da"'],
  ['<param name="who"/>', '$&<param name=""/>'],
  [system('idle'), ''],
])('in the editor, %s to %s marks %s', (from, to, ...expected) => {
  const { catalog, document } = load(edited(BASE, from, to));
  const { breaks } = breaksIn(new Comparison(load(BASE).catalog, catalog), document);
  expect(breaks.flatMap(({ span, message }) => [textAt({ document, span }), message])).toEqual(
    expected.filter((each) => typeof each === 'string'),
  );
});

test("authors' text stays text in Markdown", () => {
  const words = '<img src=x> [a](https://h) *b* @team `c`';
  const now = edited(edited(BASE, 'Borrowers', words.replace('<', '&lt;')), 'default="a"', 'default="&lt;b>_x_"');
  const html = new MarkdownIt({ html: true, linkify: true }).render(markdownOf(reportFor(compare(BASE, now))));
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(new Set(['h2', 'p', 'h3', 'ul', 'li', 'code']));
  expect(html).toContain('&lt;img src=x&gt; [a](https://h) *b* <code>@team</code> `c`');
});

test.each(['$x$', ':smile:', 'GH-3', '#12', '!4', '~label', '@a/b', 'a@example.org', 'abc1234', '#1#2'])(
  '%s in a name is code in Markdown, so that no code host acts on it',
  (words) => {
    const now = edited(BASE, column('c2'), column('c2') + column(`x ${words} y`));
    expect(new MarkdownIt().render(markdownOf(reportFor(compare(BASE, now))))).toContain(`x <code>${words}</code> y`);
  },
);

test('in a long report the breaks with users come first, and the Markdown fits into a comment', () => {
  const names = Array.from({ length: 2000 }, (_, index) => `a${index}`);
  const user = system('user', '<uses ref="hr/a1999"/>');
  const old = xmlOf([system('hr', names.map((name) => api(name, `<command>${name}</command>`)).join('')), user]);
  const comparison = compare(old, xmlOf([system('hr'), user]));
  comparison.now.config = parseConfig('{"owners": {"user": ["@team"]}}').config;
  const markdown = markdownOf(reportFor(comparison));
  expect(markdown.length).toBeLessThan(65_536);
  expect(markdown).toMatch(/Breaking\n\n- `hr\/a1999`[^]*- \d+ more do not fit[^]*- @team: `user`\n$/);
});
