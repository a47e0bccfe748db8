import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode } from '../../server/src/files/encoding';
import { MemoryFiles } from '../../server/src/files/memory';
import { convertPath } from '../../server/src/formats/convert-path';
import { Notes } from '../../server/src/formats/outcome';
import { holds } from '../support/arbitraries';

function imported(content, options = {}) {
  const [files, notes] = [new MemoryFiles(), new Notes()];
  files.set('/staff.csv', content);
  const text = convertPath(files, { input: { path: '/staff.csv', shown: 'staff.csv' }, to: 'json', ...options }, notes);
  const [file] = JSON.parse(text).systems[0].apis[0].synopsis;
  return { file, names: file.csv.columns.map(({ name }) => name).join(), all: text + notes.lines.join('\n') };
}

const HEADER = ['nr', 'Full name', 'lønn', 'since'];
const ROWS = [
  ['17', 'Zelda Åse, Jr.', '10,5', '2020-01-31'],
  ['18', 'Yngve "Y"\nQuux', '9', '2021-02-28'],
  ['19', 'Xavier Quux', '', '2022-03-31'],
];

test('a table is read in every way that a spreadsheet saves it, and no value is ever told', () => {
  const ways = fc.record({
    separator: fc.constantFrom(',', ';', '\t', '|'),
    eol: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom(
      ['utf-8', false, 'UTF-8'],
      ['utf-8', true, 'UTF-8'],
      ['utf-16le', true, 'UTF-16LE'],
      ['windows-1252', false, 'windows-1252'],
    ),
    title: fc.constantFrom(
      [],
      [['Quux report']],
      [
        ['Quux report', '', '', ''],
        ['', '', '', ''],
      ],
    ),
    ...Object.fromEntries(['hasHeader', 'namesSeparator', 'isQuoted', 'trails'].map((key) => [key, fc.boolean()])),
  });
  holds(
    fc.property(
      ways,
      ({ separator, eol, encoding: [name, bom, charset], title, hasHeader, namesSeparator, isQuoted, trails }) => {
        const cell = (text) =>
          isQuoted || /["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
        const rows = [...title, ...(hasHeader ? [HEADER] : []), ...ROWS].map(
          (row) => row.map(cell).join(separator) + (trails ? separator : ''),
        );
        const { file, names, all } = imported(
          encode([...(namesSeparator ? [`sep=${separator}`] : []), ...rows, ''].join(eol), { name, bom }),
        );
        const spelt = (marks) => JSON.stringify(marks).slice(1, -1);
        expect(file).toMatchObject({ charset, csv: { separator: spelt(separator), eol: spelt(eol), escape: '"' } });
        expect(names).toBe(hasHeader ? HEADER.join() : 'column1,column2,column3,column4');
        expect(file.csv.columns.map(({ type }) => type)).toEqual(['integer', 'string', 'number', 'date']);
        expect(all).not.toMatch(/Quux|Zelda|2020/);
      },
    ),
    300,
  );
});

test.each([
  ['name;city\nAda;Oslo\nBo;Bergen', 'name,city'],
  ['FNR;ENHETSKODE\nAda;Oslo', 'FNR,ENHETSKODE'],
  ['id,name', 'id,name'],
  ['Customer,Ada Lovelace\n\nid,amount\n1,200\n2,300', 'id,amount'],
  ['Vekt\n1\n2', 'Vekt'],
  [',id,id\n1,2,3', 'column1,id,id-2'],
  ["'id','name'\n'1','a,b'", 'id,name'],
  ['Ada;Oslo\nBo;Bergen', 'column1,column2'],
  ['ada;oslo', 'column1,column2'],
  ['Ada Lovelace;unknown\nBo Berg;4', 'column1,column2'],
  ['Ada Lovelace;\nBo Berg;4\nCy Dahl;5', 'column1,column2'],
  ['abc123;Ada\ndef456;Bo', 'column1,column2'],
  ['ada@example.org,staff\nbo@example.org,guest', 'column1,column2'],
  ['{1a},Ada\n{2b},Bo', 'column1,column2'],
])('%j has the columns %s', (text, names) => {
  expect(imported(text).names).toBe(names);
});

test('a flag settles whether the first row is a header', () => {
  expect([
    imported('Fruit;Colour\nApple;Red', { header: true }).names,
    imported('id;name\n1;a', { header: false }).names,
  ]).toEqual(['Fruit,Colour', 'column1,column2']);
});

test('only the start of a large file is read, and a cut letter does not change its charset', () => {
  for (const padding of ['', 'x'])
    expect(imported(`id;name${padding}\n${'1;ååååå\n'.repeat(99_999)}\0`).file.charset).toBe('UTF-8');
});
