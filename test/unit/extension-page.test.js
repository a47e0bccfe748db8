import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { extensionPage } from '../../scripts/extension-page';
import { ROOT } from '../support/fixture';

const README = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8');
const linksIn = (text) =>
  Array.from(text.matchAll(/(!?)\[[^\]]*\]\(([^)#][^)]*)\)/g), ([, mark, href]) => ({ mark, href }));

test("without a repository, the extension's page has no link or picture that could be dead", () => {
  expect(linksIn(README).length).toBeGreaterThan(10);
  expect(linksIn(extensionPage(README, undefined))).toEqual([]);
});

test.each([
  ['a/b', 'https://github.com/a/b'],
  ['gitlab:a/b', 'https://gitlab.com/a/b'],
  ['git@git.example.org:a/b.git', 'https://git.example.org/a/b'],
  [{ type: 'git', url: 'git+https://git.example.org/a/b/c.git' }, 'https://git.example.org/a/b/c'],
])('with the repository %j, it has them all', (repository, home) => {
  expect(linksIn(extensionPage(README, repository))).toEqual(
    linksIn(README).map(({ mark, href }) => ({ mark, href: `${home}/${mark ? 'raw' : 'blob'}/HEAD/${href}` })),
  );
});
