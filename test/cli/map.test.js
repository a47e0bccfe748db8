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

test('a focus has the arrows between its neighbours, and a system that uses its own API has a loop', () => {
  const own = '\n## x -- y\n<synopsis><other>z</other></synopsis>\n';
  const folder = folderWith({
    'a.apidoc.md': `# a -- x\n<uses ref="b"/>\n<uses ref="c"/>\n<uses ref="a/x"/>\n${own}\n# b -- x\n<uses ref="c"/>\n\n# c -- x\n`,
  });
  const drawn = (to) => apidoc(folder, 'map', '--to', to, '--focus', 'a').stdout;
  expect(drawn('dot').match(/"\w" -> "\w"/g)).toEqual(['"b" -> "a"', '"c" -> "a"', '"a" -> "a"', '"c" -> "b"']);
  expect(drawn('mermaid')).toContain('s0 -->|"x"| s0');
  expect(drawn('svg')).toMatch(/>x<\/t/);
});

test('a map that Mermaid would refuse gets a remark', () => {
  const users = Array.from({ length: 501 }, (_, index) => `# s${index} -- x\n<uses ref="a"/>\n`);
  const folder = folderWith({ 'a.apidoc.md': ['# a -- x\n', ...users].join('\n') });
  expect(apidoc(folder, 'map', '--to', 'mermaid')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('--focus'),
  });
  expect(apidoc(folder, 'map', '--to', 'mermaid', '--focus', 's1').stderr).toBe('');
});
