import { expect, test } from 'vitest';
import { choicesIn } from '../../server/src/workspace/glob-cost';

test.each([
  ['**/drafts/**', 1, 1],
  ['{*.a,*.b,d/{e,*f*}}', 2, 6],
  ['@(drafts|old)/*.md', 1, 2],
  ['v+([0-9])/\\[x\\].md', 1, 1],
  ['!(keep).md', 1, 1],
  ['(*a,*a,*a)', 3, 1],
  ['*(a|?)', 0, Infinity],
])('%s has %d wildcards in %d combinations', (glob, wildcards, combinations) => {
  expect(choicesIn(glob)).toEqual({ wildcards, combinations });
});
