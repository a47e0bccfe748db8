import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc, check } from '../support/cli';
import { folderWith, write } from '../support/fixture';
import { commitAll } from '../support/git';

const hr = (column) =>
  `# hr -- x\n\n## staff -- y\n\n<synopsis>\n<dbview><column name="${column}"/></dbview>\n</synopsis>\n`;
const user = (name) => `# ${name} -- x\n<uses ref="hr/staff">Tell @all</uses>\n\n`;
const OWNERS = {
  hr: ['hr-it@example.org', '<b>Personnel</b>'],
  uni: ['@uni/library', 'Room 2, @desk'],
  'uni.own': ['@own'],
};
const FILES = {
  '.apidocrc.json': JSON.stringify({ owners: OWNERS }),
  'hr.md': hr('a'),
  'users.md': ['uni.library', 'uni.own', 'portal'].map(user).join(''),
};

test("a change names its users' owners, and only their handles are live mentions", () => {
  const folder = write(commitAll(folderWith(FILES)), { 'hr.md': hr('b') });
  const run = (format) => apidoc(folder, 'diff', 'HEAD', '--format', format).stdout;
  expect(JSON.parse(run('json')).changes[0].owners).toEqual([...OWNERS.uni, '@own']);
  expect(run('pretty')).toContain('used by uni.own: Tell @all (tell @own)');
  const [report, whom] = run('markdown').split('### Whom to tell\n\n');
  expect(whom).toBe(
    '- @uni/library: `uni.library`\n- Room 2, `@desk`: `uni.library`\n- @own: `uni.own`\n- No owner is named: `portal`\n',
  );
  expect(report).not.toMatch(/[^`]@/);
});

test('a page says whom to ask', () => {
  const folder = folderWith(FILES);
  expect(apidoc(folder, 'build', '-o', 'site').status).toBe(0);
  for (const page of ['hr.html', 'hr/staff.html'])
    expect(fs.readFileSync(path.join(folder, 'site/system', page), 'utf8')).toContain(
      '<a href="mailto:hr-it@example.org">hr-it@example.org</a> · <span>&lt;b&gt;Personnel&lt;/b&gt;</span>',
    );
});

test('a key that names nothing is a warning, and owners that are no list an error', () => {
  const owners = { uni: [], portl: ['a'], 'hr/staff': ['a'], hr: 'a' };
  const { diagnostics } = check(folderWith({ ...FILES, '.apidocrc.json': JSON.stringify({ owners }) }));
  expect(diagnostics[0].code).toBe('unknown-name-in-config');
  expect(diagnostics.map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    'warning There is no system "portl". Did you mean "portal"?',
    'warning Only a system has owners, not an API. Write "hr".',
    'error The owners of "hr" must be a list: ["@team", "team@example.org"].',
  ]);
});
