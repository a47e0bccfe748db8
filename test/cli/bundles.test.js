import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/fixture';

const read = (name) => fs.readFileSync(path.join(ROOT, 'dist', name), 'utf8');

/** The files that are read when the entry starts. */
function loadedBy(entry) {
  const loaded = new Set([entry]);
  for (const name of loaded)
    for (const [, next] of read(name).matchAll(/(?:from|import) ?"\.\/([^"]+)"/g)) loaded.add(next);
  return [...loaded];
}

/** Words that only the renderer, the XML parser, the YAML parser and each other format have. */
const MARKS = [
  'linkify',
  'allowedSchemes',
  'preserveOrder',
  'tag:yaml.org',
  'EXTERNALREF',
  'refnamediv',
  'requestBody',
];

/** `check` is a bundle of its own, named after its source. */
const check = fs.readdirSync(path.join(ROOT, 'dist')).find((name) => name.startsWith('check-'));

test.each(['cli.js', check, 'server.js'])('%s starts without the renderer and the other formats', (entry) => {
  const marksIn = (names) => MARKS.filter((mark) => names.some((name) => read(name).includes(mark)));
  expect(marksIn(loadedBy(entry))).toEqual([]);
  expect(marksIn(fs.readdirSync(path.join(ROOT, 'dist')).filter((name) => name.endsWith('.js')))).toEqual(MARKS);
});

test("a check starts without the table of HTML's entities, which only fixes need", () => {
  const source = fs.readFileSync(
    path.join(ROOT, 'node_modules/entities/dist/esm/generated/decode-data-html.js'),
    'utf8',
  );
  const [table] = /[A-Za-z\d+/]{60}/.exec(source);
  const hasTable = (entry) => loadedBy(entry).some((name) => read(name).includes(table));
  expect([hasTable(check), hasTable('server.js')]).toEqual([false, true]);
});
