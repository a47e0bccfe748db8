import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { commitAll } from '../support/git';
import { Workbench } from '../support/workbench';

test('a break is marked as it is typed, is in the report, and goes when it is accepted', async () => {
  const code = await Workbench.start({ prepare: commitAll });
  onTestFinished(() => code.stop());
  const { page } = code;
  const marks = page.locator('.editor-instance .squiggly-info');
  await code.open('directory.md', ' default="short"|');
  await code.previewButton.waitFor();
  await code.keys('{Backspace}'.repeat(' default="short"'.length));
  await marks.waitFor({ state: 'attached' });
  await code.keys('{F8}');
  await page.locator('.marker-widget', { hasText: 'Breaks library' }).waitFor();
  await code.screenshot('break.png');
  await code.keys('{Escape}');

  await code.command('apidoc: Show API Changes');
  await code.webview.getByText('was optional, and is now required').waitFor();
  await code.screenshot('changes.png');

  await code.webview.getByRole('link', { name: 'library' }).click();
  await expect.poll(() => code.cursor()).toMatch(/^library\.md:/);
  await code.open('directory.md', '<param name="vi|ew"');
  await code.keys('{Control+.}');
  await page.locator('.action-widget .focused', { hasText: 'Accept this break' }).waitFor();
  await code.keys('{Enter}');
  await marks.waitFor({ state: 'detached' });
  await code.webview.getByText('Accepted.').waitFor();
  expect(JSON.parse(fs.readFileSync(path.join(code.folder, '.apidocrc.json'), 'utf8')).accept).toEqual([
    { code: 'param-required', ref: 'directory/person', name: 'view', reason: '' },
  ]);
});

test('a mark stays when its file is saved and closed, and goes with a commit', async () => {
  const code = await Workbench.start({ prepare: commitAll });
  onTestFinished(() => code.stop());
  const mark = code.page.locator('.markers-panel .monaco-list-row', { hasText: 'Breaks library' });
  await code.open('directory.md', ' default="short"|');
  await code.previewButton.waitFor();
  await code.keys(`${'{Backspace}'.repeat(' default="short"'.length)}{Control+s}`);
  await code.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await code.reset();
  await code.command('View: Focus Problems');
  await expect.poll(() => mark.count()).toBe(1);
  commitAll(code.folder);
  await mark.waitFor({ state: 'detached' });
});

test('a deleted field is marked, the report says whom to tell, and a renamed system keeps its owners', async () => {
  const code = await Workbench.start({ prepare: commitAll });
  onTestFinished(() => code.stop());
  const { page } = code;
  await code.open('directory.md', ' "unit": 120400,|');
  await code.previewButton.waitFor();
  await code.keys('{Backspace}'.repeat(' "unit": 120400,'.length));
  await page.locator('.editor-instance .squiggly-info').waitFor({ state: 'attached' });
  await code.keys('{F8}');
  await page.locator('.marker-widget', { hasText: 'May break library' }).waitFor();
  await code.command('apidoc: Show API Changes');
  await code.webview.getByText('@example/library: library').waitFor();
  await code.screenshot('field.png');

  await code.open('library.md', '# lib|rary');
  await code.keys('{F2}');
  // The box shows a moment before it takes the keys.
  await page.locator('.rename-box input:focus').waitFor();
  await code.keys('books{Enter}');
  await code.webview.getByText('@example/library: books').waitFor();
  expect(await code.webview.getByText('2 changes: 1 risky, 1 safe.').count()).toBe(1);
});
