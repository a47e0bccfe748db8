import { expect, test } from 'vitest';
import { RULES } from '../../server/src/rule-table';
import { apidoc, check } from '../support/cli';
import { folderWith } from '../support/fixture';

const HR = '# hr -- staff records\n';
const FILES = {
  markdown: (text) => ({ 'a.apidoc.md': text }),
  xml: (text) => ({ 'a.apidoc.xml': text }),
  synopsis: (text) => ({ 'a.apidoc.md': `${HR}\n## staff -- all\n\n<synopsis>\n${text}\n</synopsis>\n` }),
  configuration: (text) => ({ 'a.apidoc.md': HR, '.apidocrc.json': text }),
};
const EXAMPLES = Object.entries(RULES).filter(([, { example }]) => example);

/** Checks one side of each example, as a catalog in a folder that is named after the rule. */
function problemsIn(side) {
  const files = EXAMPLES.flatMap(([code, { example }]) =>
    Object.entries({ '.apidocrc.json': '{}', ...FILES[example.in](example[side]) }).map(([name, text]) => [
      `${code}/${name}`,
      text,
    ]),
  );
  const { diagnostics } = check(folderWith(Object.fromEntries(files)));
  return [...new Set(diagnostics.map(({ file, code }) => `${file.split('/')[0]} ${code}`))].sort();
}

test("each rule's wrong example has that problem and no other, and its right example has none", () => {
  expect(problemsIn('wrong')).toEqual(EXAMPLES.map(([code]) => `${code} ${code}`).sort());
  expect(problemsIn('right')).toEqual([]);
});

test('explain shows one rule, lists all, and suggests a code', () => {
  const explain = (...args) => apidoc(folderWith(), 'explain', ...args);
  expect(explain('unknown-method').stdout).toMatch(/^# unknown-method\n[^]*Wrong[^]*PSOT[^]*Right[^]*POST/);
  expect(explain().stdout.match(/^[a-z-]+/gm)).toEqual(Object.keys(RULES));
  expect(explain('dead-lnk')).toMatchObject({ status: 2, stderr: expect.stringContaining('"dead-link"') });
});
