import path from 'node:path';
import { expect, test } from 'vitest';
import { quoteForWindows } from '../../scripts/shell';
import { needsOf } from '../../scripts/test-parts';
import { reportOf } from '../../scripts/test-report';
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

test('the closing lines name each part, and the command that repeats a failure', () => {
  const results = [
    { part: 'unit', passed: false, seconds: 41.6, failedFiles: ['test/unit/map.test.js'] },
    { part: 'cli', passed: true, seconds: 9, failedFiles: [] },
    { part: 'vscode', passed: false, seconds: 120, failedFiles: [] },
  ];
  expect(reportOf(results, { SEED: '7' }).split('\n')).toEqual([
    '',
    'FAILED  unit        42 s   repeat it with: SEED=7 npm test -- test/unit/map.test.js',
    'passed  cli          9 s',
    'FAILED  vscode     120 s   repeat it with: SEED=7 npm test -- vscode',
    'Parts: 1 passed, 2 failed',
  ]);
});
