import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extensionOf, nameOf, parentOf, relativePath, resolvePath } from '../../server/src/files/paths';
import { editorUris } from '../../server/src/lsp/uris';
import { holds } from '../support/arbitraries';

const written = fc
  .array(fc.constantFrom('a', 'b c', 'ø.md', '.x', 'y.tar.gz', '.', '..'), { maxLength: 5 })
  .map((names) => names.join('/'));

test.each([
  ['/', path.posix],
  ['C:\\', path.win32],
  ['\\\\host\\share\\', path.win32],
])('paths under %s are what Node makes of them', (root, node) => {
  holds(
    fc.property(written, written, (first, second) => {
      const [from, to] = [first, second].map((each) => node.resolve(root, each));
      expect([resolvePath(root, first), resolvePath(from, second)]).toEqual([from, node.resolve(from, second)]);
      if (to !== root)
        expect([parentOf(to), nameOf(to), extensionOf(to)]).toEqual([
          node.dirname(to),
          node.basename(to),
          node.extname(to),
        ]);
      if (from !== root && to !== root)
        expect(relativePath(from, to)).toBe(node.relative(from, to).replaceAll('\\', '/'));
    }),
    300,
  );
});

test.each([
  'vscode-vfs://github%2B7b/owner/repo/a%20b.md',
  'memory:/a.md',
  'file:///c%3A/%C3%B8/a%23.md',
  'ssh://me@host:22/a.md?key%3D%2Fx',
])("the editor's %s has a path, which leads back to it", (uri) => {
  const uris = editorUris([uri.split(':')[0]]);
  expect(uris.uriOf(uris.pathOf(uri))).toBe(uri);
  expect(uris.pathOf('untitled:Untitled-1')).toBeUndefined();
});
