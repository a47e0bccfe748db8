import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { folderWith } from '../support/fixture';

const COUNT = 1500;
const system = (index, uses) =>
  `<apidoc><system refname="lønn${index}"><abstract>x</abstract><uses ref="${uses}"/></system></apidoc>`;

/** Each file has a reference that names it, so a text in another file's place would show. */
const KINDS = [
  (text) => text,
  (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1'),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.concat([Buffer.from(`${text}<!-- åå `), Buffer.of(0xe5), Buffer.from(' -->')]),
  (text) => text.replaceAll('apidoc', 'project'),
];
const nameOf = (index) => `part${index % 7}/${String(index).padStart(4, '0')}.xml`;

function manyFiles() {
  const texts = Array.from({ length: COUNT }, (_, index) => {
    const padding = index % 500 === 400 ? ' '.repeat(300_000) : '';
    return [nameOf(index), KINDS[index % KINDS.length](system(index, `none/${index}`) + padding)];
  });
  const folder = folderWith(Object.fromEntries(texts));
  fs.symlinkSync('nowhere', path.join(folder, 'part0/gone.apidoc.xml'));
  return folder;
}

test('among many files of all encodings and sizes, each is read as itself', () => {
  const folder = manyFiles();
  const { status, stdout, stderr } = apidoc(folder, 'check', '--format', 'json');
  const expected = Array.from({ length: COUNT }, (_, index) => index)
    .filter((index) => index % 5 !== 4)
    .map((index) => `${nameOf(index)} ${index % 5 === 3 ? 'unreadable-file' : `none/${index}`.length}`);
  const found = JSON.parse(stdout).diagnostics.map(
    ({ file, code, column, endColumn }) => `${file} ${code === 'unresolved-ref' ? endColumn - column : code}`,
  );
  expect([status, stderr]).toEqual([1, '']);
  expect(found.sort()).toEqual([...expected, 'part0/gone.apidoc.xml unreadable-file'].sort());
});
