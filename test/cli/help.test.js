import fs from 'node:fs';
import { expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { EXAMPLES, folderWith } from '../support/fixture';
import { commitAll } from '../support/git';

test.each(['check', 'diff', 'format', 'build', 'map', 'convert', 'schema'])(
  '%s has help of its own, whose example works',
  (command) => {
    const folder = folderWith();
    fs.cpSync(EXAMPLES, folder, { recursive: true });
    commitAll(folder);
    const { status, stdout } = apidoc(folder, command, '--help');
    expect([status, stdout.match(/^Usage: apidoc (\w+)/)[1]]).toEqual([0, command]);
    const example = /^Example:\n {2}apidoc (.*)/m.exec(stdout)[1].split(' ');
    expect([example[0], apidoc(folder, ...example).status]).toEqual([command, 0]);
  },
);

test('help for a command can be asked for in three ways, and other help lists the commands', () => {
  const help = (...args) => apidoc(EXAMPLES, ...args).stdout;
  expect([help('help', 'lsp'), help('lsp', '-h')]).toEqual(Array(2).fill(help('lsp', '--help')));
  expect(help('help', 'nothing')).toMatch(/check \[paths\][^]*--from FORMAT +xml, md, apidox[^]* lsp /);
});
