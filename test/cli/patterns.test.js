import { expect, test } from 'vitest';
import { check, codesIn } from '../support/cli';
import { folderWith } from '../support/fixture';
import { provider, user } from '../support/server';

const LONG_NAME = `${'a'.repeat(200)}.md`;

test.each(
  [
    ['exclude', `${'*a'.repeat(12)}*b`, 'too intricate'],
    ['include', `${'*a'.repeat(6)}*b`, 'too intricate'],
    ['exclude', '*(a*)b', 'too intricate'],
    ['exclude', '{a,?}+b', 'too intricate'],
    ['exclude', `@(${'*a'.repeat(8)}|c)b`, 'too intricate'],
    ['exclude', `${'{a,?}'.repeat(60)}b`, 'too intricate'],
    ['exclude', 'x'.repeat(70_000), 'longer than'],
    ['exclude', '[', '"[" is not closed'],
    ['include', '*.{md,xml', '"{" is not closed'],
    ['exclude', '[z-a].md', 'malformed'],
    ['exclude', '!x.md', 'does not negate'],
    ['exclude', 'drafts\\old', 'separated by "/"'],
    ['exclude', '../other', 'must lead down'],
  ].map(([key, pattern, cause]) => ({ key, pattern, cause })),
)('$key $pattern is reported in its place, and the other patterns apply', ({ key, pattern, cause }) => {
  const config = { exclude: ['broken.md'], include: ['x.md'] };
  config[key].push(pattern);
  const text = JSON.stringify(config);
  const folder = folderWith({ '.apidocrc.json': text, [LONG_NAME]: provider('a'), 'broken.md': user('nope') });
  expect(check(folder).diagnostics).toMatchObject([
    {
      file: '.apidocrc.json',
      code: 'invalid-config',
      column: text.indexOf(JSON.stringify(pattern)) + 1,
      message: expect.stringContaining(cause),
    },
  ]);
});

test.each([
  ['**/*-*-*-*-*-*-*-*-*.md', 'd/1-2-3-4-5-6-7-8-9.md'],
  ['{*.a.md,*.b.md,d/{e,f}}', 'd/f/x.md'],
  ['v+([0-9]|.)/', 'v1.2/x.md'],
  ['!(keep).md', 'x.md'],
  ['!archive', '!archive/x.md'],
  ['[old', '[old/x.md'],
  ['\\[x\\].md', '[x].md'],
  ['./d/', 'd/x.md'],
  ['/d/**', 'd/x.md'],
])('%s excludes %s', (pattern, name) => {
  const config = JSON.stringify({ exclude: [pattern, 'absent/**/*.{md,xml}'] });
  expect(codesIn(folderWith({ '.apidocrc.json': config, 'keep.md': provider('a'), [name]: user('nope') }))).toEqual([]);
});
