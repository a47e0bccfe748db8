import path from 'node:path';
import { expect, test } from 'vitest';
import { quoteForWindows } from '../../scripts/shell';
import { needsOf } from '../../scripts/test-parts';
import { folderWith } from '../support/fixture';
import { executableAt } from '../vscode/executable';

test('a folder that ends in a backslash keeps its closing quote on Windows', () => {
  expect(['--path=C:\\my code\\', 'C:\\a\\b'].map(quoteForWindows)).toEqual(['"--path=C:\\my code\\\\"', '"C:\\a\\b"']);
});

test('a part of the tests demands only what it uses', () => {
  expect(needsOf(['unit'], 'win32', {})).toMatchObject({ packages: [], codeServer: false });
  expect(needsOf(['cli'], 'linux', {})).toEqual({ packages: ['git'], codeServer: false, leftOut: {} });
  expect(needsOf(['unit'], 'linux', {})).toEqual(expect.objectContaining({ codeServer: true, leftOut: {} }));
  expect(['win32', 'darwin', 'linux'].map((platform) => needsOf(['vscode'], platform, {}).codeServer)).toEqual([
    false,
    false,
    true,
  ]);
});

test.each([
  [{ 'MacOS/Electron': '' }, 'Electron'],
  [{ 'MacOS/Code': '' }, 'Code'],
  [{ 'Info.plist': '<key>CFBundleExecutable</key>\n\t<string>Code - Insiders</string>' }, 'Code - Insiders'],
])('on macOS, a bundle with %j is started as %s', (files, name) => {
  const folder = path.join(folderWith(files), 'MacOS');
  expect(executableAt(path.join(folder, 'Electron'))).toBe(path.join(folder, name));
});
