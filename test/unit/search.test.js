import { expect, test } from 'vitest';
import { exampleCurl } from '../../server/src/shared/calls/example';
import { searchedTextOf, SearchIndexer } from '../../server/src/render/search';
import { find, marked, passageOf } from '../../server/src/render/search/query';
import { modelOf } from '../support/catalog';
import { inApi, inSynopsis } from '../support/fixture';

const PAGES = [
  ['hr/staff', '', 'who works here', 'Gets its salaries from lønn. ansattNummer · Ærø · 名前一覧'],
  ['lønn', '', 'payroll', 'café'],
  ['lønn/changes', '', 'what has changed', 'for the staff'],
];
const indexer = new SearchIndexer();
const window = {};
for (const { content } of [...PAGES.flatMap((page) => [...indexer.add(page)]), ...indexer.finish()])
  new Function('window', content)(window);

test.each([
  ['lonn', 'lønn lønn/changes hr/staff'],
  ['LØNN', 'lønn lønn/changes hr/staff'],
  ['staff', 'hr/staff lønn/changes'],
  ['lonn/chan', 'lønn/changes'],
  ['cafe', 'lønn'],
  ['aero', 'hr/staff'],
  ['nummer', 'hr/staff'],
  ['一覧', 'hr/staff'],
  ['payrol', 'lønn'],
  ['pyaroll', 'lønn'],
  ['payrull', 'lønn'],
  ['salarries works', 'hr/staff'],
  ['payroll works', ''],
  ['(*', ''],
])('%s finds %s', (query, names) => {
  expect(
    find(window.apidocSearchIndex, query, 9)
      .pages.map((page) => window.apidocSearchPages[0][page][0])
      .join(' '),
  ).toBe(names);
});

test('the passage is the stretch around the word, which is marked as it was written', () => {
  const words = new Set(['lonn']);
  expect(marked(passageOf(`${'before '.repeat(20)}Lønn${' after'.repeat(20)}`, words), words)).toEqual([
    `… ${'before '.repeat(4)}`,
    'Lønn',
    `${' after'.repeat(11)} …`,
  ]);
});

test('a passage leaves out the fields before its own', () => {
  expect(passageOf('7 · core · the lønn · next', new Set(['lonn']))).toBe('the lønn · next');
});

test('prose, columns and samples are searched, without their markup', () => {
  const [api] = modelOf(
    inApi(`<synopsis><dbview><column name="paid">In kroner</column></dbview><httpservice action="/x"><content>&lt;room/></content></httpservice></synopsis>
      <description><p class="x">Some <b>words</b></p></description>`),
  ).systems[0].apis;
  expect(searchedTextOf(api)).toBe('b · paid · In kroner · /x · GET · <room/> · Some words');
});

test.each([
  [
    'action="https://h:{port}/p/{år}"><param name="q"/><param name="o" default="1"/>',
    "curl --globoff 'https://h:<port>/p/<år>?q=<q>'",
  ],
  ['action="/61001/{id}">', "curl --globoff 'https://<server>/61001/<id>'"],
  [
    'method="POST" action="https://h/"><param name="it\'s"/>',
    "curl --globoff 'https://h/' -H 'Content-Type: application/x-www-form-urlencoded' --data-raw 'it%27s=<it'\\''s>'",
  ],
  [
    'method="PUT" action="https://h/" content-type="text/xml"><content>&lt;a/></content>',
    "curl --globoff -X PUT 'https://h/' -H 'Content-Type: text/xml' --data-raw '<a/>'",
  ],
  ['action="ftp://h/">', undefined],
])("the site's curl for %s", (rest, command) => {
  const [service] = modelOf(inSynopsis(`<httpservice ${rest}</httpservice>`)).systems[0].apis[0].synopsis;
  expect(exampleCurl(service)?.replaceAll(' \\\n ', '')).toBe(command);
});
