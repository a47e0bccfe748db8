import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { diagnosticsOf, problemsOf } from '../support/catalog';
import { exampleFiles, filesOf, listFiles, ROOT } from '../support/fixture';
import { SCHEMA } from '../../server/src/model/schema';
import { RULES } from '../../server/src/rule-table';

const cases = fs.readFileSync(new URL('../fixtures/diagnostics.txt', import.meta.url), 'utf8').split(/^=== (.*)\n/m);

for (let index = 1; index < cases.length; index += 2) {
  test.each(['\n', '\r\n', '\r'])(`${cases[index]}, with %j`, (eol) => {
    const files = Object.entries(filesOf(cases[index + 1]));
    const expected = files.flatMap(([name, text]) =>
      text.split('\n').flatMap((line, number) =>
        line
          .split(' ⇐ ')
          .slice(1)
          .map((code) => `${name}:${number} ${code}`),
      ),
    );
    const found = diagnosticsOf(
      Object.fromEntries(files.map(([name, text]) => [name, text.replace(/ ⇐ .*/g, '').replaceAll('\n', eol)])),
    );
    expect(
      found.map(({ document, span, code }) => `${document.id}:${document.lines.lineOf(span.start)} ${code}`),
    ).toEqual(expected);
  });
}

test('the examples have no problem, and use every element', () => {
  expect(problemsOf({ ...exampleFiles(), 'images/nightly.svg': '' })).toEqual([]);
  const all = Object.values(exampleFiles()).join('');
  expect([...SCHEMA.keys()].filter((name) => !new RegExp(`<${name}[ >]`).test(all))).toEqual([]);
});

test('every rule has a case in diagnostics.txt, or a test that names its code', () => {
  const folder = path.join(ROOT, 'test');
  const tests = listFiles(folder)
    .filter((name) => /\.test\.js$|diagnostics\.txt$/.test(name))
    .map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
  expect(Object.keys(RULES).filter((code) => !tests.some((text) => text.includes(code)))).toEqual([]);
});
