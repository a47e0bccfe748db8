import { describe, expect, test } from 'vitest';
import { folderWith, inSystem, listFiles } from '../support/fixture';
import { provider } from '../support/server';
import { ordinaryUserIn, shell } from '../support/shell';

const FILES = {
  'a.md': provider('a'),
  'b.xml': inSystem('', 'b'),
  'sub/c.md': provider('c'),
  'sub/deep/d.md': provider('d'),
};
const CHECK = 'apidoc check --format json';
const outcome = ({ status, stdout }) => [
  status,
  ...JSON.parse(stdout).diagnostics.map(({ file, code }) => `${file} ${code}`),
];

describe('what may not be read', () => {
  test.each([
    ['chmod 000 b.xml', ['b.xml']],
    ['chmod 000 sub', ['sub']],
    ['chmod 444 sub', ['sub/c.md', 'sub/deep']],
    ['chmod 000 a.md b.xml sub', ['a.md', 'b.xml', 'sub']],
    ['mkdir node_modules; mv sub node_modules; ln -s node_modules/sub sub; chmod 000 node_modules', ['sub']],
  ])('after %s fails check and format, and leaves the site alone', (script, names) => {
    const run = ordinaryUserIn(folderWith(FILES));
    const site = 'find site -type f | sort | xargs cksum';
    const before = run(`apidoc build -o site > /dev/null; ${site}`).stdout;
    expect(before).toContain('site/system/b.html');
    // The trap that `run` sets for an ordinary user gives the permissions back, so this is one script.
    const { stdout, stderr } = run(
      `${script}; ${CHECK}; echo "=$?"; apidoc format > /dev/null; echo "$?"; apidoc build -o site; echo "$?"; ${site}`,
    );
    const [report, rest] = stdout.split('\n=');
    expect(outcome({ stdout: report }).slice(1)).toEqual(names.map((name) => `${name} unreadable-file`));
    expect(rest).toBe(`1\n1\n1\n${before}`);
    expect(stderr).toContain('cannot be read: permission denied');
  });

  test('fails when it is the named file', () => {
    const run = ordinaryUserIn(folderWith(FILES));
    expect(outcome(run(`chmod 000 b.xml; ${CHECK} b.xml`))).toEqual([1, 'b.xml unreadable-file']);
    expect(run('chmod 000 sub; apidoc check sub/c.md').stderr).toContain(
      'sub/c.md: it cannot be read: permission denied',
    );
  });

  test.each([
    ['ignored', { '.gitignore': 'b.xml\nsub/' }, ''],
    ['ignored through its content', { '.gitignore': 'b.xml\nsub/*\n!.gitkeep' }, ''],
    ['excluded', { '.apidocrc.json': '{ "exclude": ["b.xml", "sub/**"] }' }, '. b.xml'],
    ['switched off', { '.apidocrc.json': '{ "rules": { "unreadable-file": "off" } }' }, ''],
    ['outside the paths', {}, 'a.md'],
  ])('fails nothing when it is %s', (_, files, paths) => {
    const run = ordinaryUserIn(folderWith({ ...FILES, ...files }));
    expect(outcome(run(`chmod 000 b.xml sub; ${CHECK} ${paths}`))).toEqual([0]);
  });

  test('fails nothing when it cannot be apidoc', () => {
    const run = ordinaryUserIn(folderWith({ ...FILES, 'key.pem': '', 'lost+found/x': '' }));
    expect(outcome(run(`chmod 000 key.pem lost+found; ln -s gone '.#a.md'; ln -s loop loop; ${CHECK}`))).toEqual([0]);
  });
});

describe('a pipe or a device', () => {
  test.each([
    ['mkfifo .gitignore', [0]],
    ['mkfifo .git', [0]],
    ['mkdir -p .git/info; mkfifo .git/info/exclude .git/commondir', [0]],
    ['mkfifo p.md; ln -s p.md q.md', [0]],
    ['mkfifo .apidocrc.json', [1, '.apidocrc.json invalid-config']],
    ['ln -s /dev/zero .apidocrc.json', [1, '.apidocrc.json invalid-config']],
  ])('does not hold up the scan, after %s', (script, expected) => {
    expect(outcome(shell(folderWith(FILES), `${script}; ${CHECK}`))).toEqual(expected);
  });

  test('is passed over when it is named', () => {
    expect(shell(folderWith(FILES), 'mkfifo p.md; apidoc check *.md && apidoc check p.md')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('p.md: skipped, as it is not a regular file'),
    });
  });

  test('can be converted, up to the limit', () => {
    const folder = folderWith({ 'a.md': `${provider('a')}\n${'word\n'.repeat(100_000)}end\n` });
    const { stdout } = shell(folder, 'cat a.md | apidoc convert /dev/stdin --from md --to json');
    expect(JSON.parse(stdout)).toEqual(JSON.parse(shell(folder, 'apidoc convert a.md --to json').stdout));
    expect(shell(folder, 'apidoc convert /dev/zero --to md -o out').stderr).toContain('limit-exceeded');
    expect(listFiles(folder)).toEqual(['a.md']);
  });
});
