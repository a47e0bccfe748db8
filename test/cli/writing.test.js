import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { apidoc } from '../support/cli';
import { folderWith, inService, listFiles } from '../support/fixture';
import { provider } from '../support/server';
import { IS_ROOT, NOBODY, ordinaryUserIn, shell } from '../support/shell';

const read = (folder, name) => fs.readFileSync(path.join(folder, name), 'utf8');
/** Both `format` and `--fix` change it. */
const UNTIDY = inService('<param name="a" type="int"/>');

describe.each(['format', 'check --fix', 'schema -o a.xml'])('%s', (command) => {
  test.runIf(IS_ROOT)('as root keeps the owner and the permissions', () => {
    const folder = folderWith({ 'a.xml': UNTIDY });
    expect(shell(folder, `chown 12:34 a.xml; chmod 640 a.xml; apidoc ${command}`).status).toBe(0);
    expect(fs.statSync(path.join(folder, 'a.xml'))).toMatchObject({ uid: 12, gid: 34, mode: 0o100640 });
    expect(read(folder, 'a.xml')).not.toBe(UNTIDY);
  });

  test.runIf(IS_ROOT)("keeps the owner of a colleague's file, and refuses one that is not shared", () => {
    const folder = folderWith({ 'a.xml': UNTIDY });
    const run = ordinaryUserIn(folder);
    shell(folder, `chown 12:${NOBODY} a.xml; chmod 644 a.xml`);
    expect([run(`apidoc ${command}`).status, read(folder, 'a.xml')]).toEqual([1, UNTIDY]);
    shell(folder, 'chmod 664 a.xml');
    expect(run(`apidoc ${command}`).status).toBe(0);
    expect([fs.statSync(path.join(folder, 'a.xml')).uid, listFiles(folder)]).toEqual([12, ['a.xml']]);
    expect(read(folder, 'a.xml')).not.toBe(UNTIDY);
  });

  test('keeps a hard link', () => {
    const folder = folderWith({ 'a.xml': UNTIDY });
    expect(shell(folder, `ln a.xml twin; apidoc ${command}`).status).toBe(0);
    expect(read(folder, 'a.xml')).not.toBe(UNTIDY);
    expect(read(folder, 'twin')).toBe(read(folder, 'a.xml'));
  });

  test('refuses a read-only file', () => {
    const folder = folderWith({ 'a.xml': UNTIDY });
    expect(shell(folder, `chmod 444 a.xml; apidoc ${command}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a\.xml: .*it is read-only/),
    });
    expect(read(folder, 'a.xml')).toBe(UNTIDY);
  });

  test.each(['true', 'ln a.xml twin'])('leaves the file as it was when there is no room, after %s', (first) => {
    const text = `${UNTIDY}<!-- ${'long '.repeat(500)}-->`;
    const folder = folderWith({ 'a.xml': text });
    expect(shell(folder, `${first}; ulimit -f 1; apidoc ${command}`).status).toBe(1);
    expect([read(folder, 'a.xml'), listFiles(folder).filter((name) => name !== 'twin')]).toEqual([text, ['a.xml']]);
  });
});

describe('-o', () => {
  test('writes through links to a file that is not there yet', () => {
    const folder = folderWith({ 'a.md': provider('a') });
    const script = 'ln -s out/new.xml second; ln -s second first; apidoc convert a.md --to xml -o first';
    expect(shell(folder, `${script} && test -L first -a -L second`).status).toBe(0);
    expect(read(folder, 'out/new.xml')).toContain('Generated from ../a.md');
  });

  test('refuses a loop of links', () => {
    expect(shell(folderWith(), 'ln -s a b; ln -s b a; apidoc schema -o a')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('a: the file cannot be written: too many symbolic links'),
    });
  });

  test.each([
    '/dev/stdout >> log',
    '/dev/fd/1 >> log',
    '/dev/stderr 2>> log',
    '/dev/fd/3 3>> log',
    '/dev/stdout | cat >> log',
  ])('%s adds to the log', (target) => {
    const folder = folderWith({ 'a.md': provider('a'), log: 'earlier\n' });
    expect(shell(folder, `apidoc convert a.md --to xml -o ${target}`).status).toBe(0);
    expect(read(folder, 'log')).toBe(`earlier\n${apidoc(folder, 'convert', 'a.md', '--to', 'xml').stdout}`);
  });
});
