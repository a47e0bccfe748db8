import { expect, test } from 'vitest';
import { modelOf, problemsOf } from '../support/catalog';
import { inSystem } from '../support/fixture';

const around = (broken) =>
  `<apidoc>\n<system refname="a">\n<abstract>x</abstract>\n${broken}\n<api refname="after"><abstract>y</abstract></api>\n</system>\n` +
  '<system refname="z"><abstract>z</abstract><uses ref="a/after"/></system>\n</apidoc>';

test.each([
  ['<uses ref="', 'uses'],
  ['<uses ref="z/>', 'uses'],
  ['<uses ref="nope" bad="1"', 'uses'],
  ['<us', 'us'],
  ['<', '<'],
  ['<uses ref="z">', 'uses'],
  ['<uses ref=z/>', 'z'],
  ['<uses ref/>', 'ref'],
  ['<uses ref="z" ref="z"/>', 'ref'],
  ['<link href="a<b"/>', '<'],
  ['<link href="?a=1&b=2"/>', '&'],
  ['<api refname="b"><abstract>y</abstract>', 'api'],
  ['<api refname="b"\n<abstract>y</abstract></api>', 'api'],
  ['<api refname="b"><abstract>y<synopsis><file/></synopsis></api>', 'abstract'],
  ['<api refname="b"><abstract>y</abstrct></api>', 'abstrct'],
  ['<api refname="b"><abstrct>y</abstract></api>', 'abstrct'],
  ['<api refname="b"><abstract>y</abstract</api>', 'abstract'],
  ['</api>', '</api>'],
  ['<description><b><i>x</b></i></description>', 'i'],
  ['<description>a<br>b</description>', 'br'],
  ['<description><![CDATA[ <a> <b> </description>', '<![CDATA['],
  ['<description>&nbsp;</description>', '&nbsp;'],
  ['<description>\x01</description>', '\x01'],
  ['<!-- open', '<!--'],
  ['<!-- a -- b -->', '--'],
])('%j is one error, and costs nothing after it', (broken, place) => {
  expect(problemsOf(around(broken))).toEqual([`xml-syntax ${place}`]);
  expect(modelOf(around(broken)).systems.map(({ refname, apis }) => `${refname} ${apis.at(-1)?.refname}`)).toEqual([
    'a after',
    'z undefined',
  ]);
});

test('a system without its end tag leaves the next one standing', () => {
  const text = around('').replace('</system>', '');
  expect(problemsOf(text)).toEqual(['xml-syntax system']);
  expect(modelOf(text).systems).toHaveLength(2);
});

test('a well-formed text is never reshaped', () => {
  expect(problemsOf(around('<api refname="b"><abstract>y</abstract><api refname="c"/></api>'))).toEqual([
    'misplaced-element api',
  ]);
});

test('a synopsis that is left open ends at the next heading', () => {
  const text = '# a -- x\n## b -- y\n<synopsis>\n<file/>\n\n## c -- z\n<synopsis>\n<file/>\n</synopsis>\napidoc:a/c';
  expect(problemsOf(text)).toEqual(['xml-syntax synopsis']);
});

test('internal entities expand, also in attributes and inside each other', () => {
  const text = `<!DOCTYPE apidoc [<!-- ]> --><!ENTITY h "h&#248;st"><!ENTITY u "https://&h;/">]>${inSystem('<link href="&u;x">&h;</link>')}`;
  expect(modelOf(text).systems[0].links).toEqual([{ href: 'https://høst/x', text: 'høst' }]);
});
