import { expect, test } from 'vitest';
import { isQuick } from '../../server/src/workspace/globs';

test.each([
  ['**/drafts/**', true],
  ['**/generated/*.{md,xml}', true],
  ['**/old/**/*-draft*.md', true],
  ['*a*a*a*a*a*a*b', false],
  ['{a,?}'.repeat(40), false],
  ['*(a|?)', false],
  ['{a,?}+b', false],
])('a match of %s needs no time limit: %s', (glob, expected) => {
  expect(isQuick(glob, 'studies/records/'.repeat(3) + 'exams.md')).toBe(expected);
});
