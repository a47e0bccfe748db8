import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { EXAMPLES, exampleFiles, folderWith } from '../support/fixture';

const map = (...args) => apidoc(EXAMPLES, 'map', ...args);

test('each format has the focus and its neighbours', () => {
  const { systems, dependencies } = JSON.parse(map('--to', 'json', '--focus', 'library/loans').stdout);
  expect(systems.map(({ name }) => name)).toEqual(['library', 'portal']);
  expect(dependencies).toEqual([
    { user: 'portal', provider: 'library', api: 'loans', dataflow: 'pull', unresolved: false },
  ]);
  expect(map('--to', 'mermaid', '--focus', 'library', '--direction', 'users').stdout).toBe(
    'flowchart LR\n  s0["library"]\n  s1["portal"]\n  s0 -->|"loans"| s1\n',
  );
  expect(map('--to', 'dot', '--focus', 'portal', '--depth', 'all').stdout).toContain('"hr" -> "directory"');
  const output = path.join(folderWith(), 'map.svg');
  expect(map('--to', 'svg', '-o', output)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(fs.readFileSync(output, 'utf8').match(/data-name=/g)).toHaveLength(8);
});

test.each([
  [[], '--to must be one of svg, mermaid, dot, json'],
  [['--to', 'svg', '--focus', 'librar'], 'Did you mean "library"?'],
  [['--to', 'svg', '--focus', 'library/loan'], 'Did you mean "library/loans"?'],
  [['--to', 'svg', '--focus', 'hr', '--depth', '1.5'], '--depth must be'],
  [['--to', 'svg', '--depth', '2'], 'need --focus'],
  [['--to', 'svg', '-o', 'hr.xml'], 'is not overwritten'],
])('map %j is a wrong call', (args, words) => {
  expect(apidoc(folderWith(exampleFiles()), 'map', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});
