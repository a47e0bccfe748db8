import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, inSystem } from '../support/fixture';
import { Workbench } from '../support/workbench';

const markdown = (name, file) => `# ${name}[1] -- x\n<a href="${file}">x</a>\n\n![a](${file})\n`;
const latin = (file) =>
  `<?xml version="1.0" encoding="ISO-8859-1"?>\n${inSystem(`<link href="${file}">å</link>`, 'x')}`;

async function start(files, settings) {
  const code = await Workbench.start({ source: folderWith({ '.apidocrc.json': '{}', ...files }), settings });
  onTestFinished(() => code.stop());
  const row = (name) => code.page.locator(`.explorer-folders-view .monaco-list-row[aria-label="${name}"]`);
  await code.page.locator('.pane-header', { hasText: /catalog/i }).waitFor();
  const answer = (name) => code.page.locator('.monaco-dialog-box').getByRole('button', { name, exact: true }).click();
  /** Renames in the Explorer. `before` runs just before the Enter. */
  const rename = async (from, to, before = () => {}) => {
    await row(from).click();
    await code.keys('{F2}');
    await code.page.locator('.explorer-folders-view input').fill(to);
    await before();
    await code.keys('{Enter}');
  };
  return { code, row, answer, rename, read: (name) => fs.readFileSync(path.join(code.folder, name), 'latin1') };
}

test.each(['never', 'always', 'prompt'])('links follow their files, with Markdown set to %s', async (enabled) => {
  const { code, answer, rename, read } = await start(
    {
      'a.md': markdown('a', 'p.png'),
      'b.md': markdown('b', 'a.md'),
      'd/c.md': markdown('c', '../p.png'),
      'x.xml': Buffer.from(latin('a.md'), 'latin1'),
      'f.md': markdown('f', 'd/c.md'),
      'p.png': '',
    },
    { 'markdown.updateLinksOnFileMove.enabled': enabled, 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 50 },
  );
  const move = async (from, to) => {
    await rename(from, to);
    await answer('OK');
  };
  await move('a.md', 'sub/a.md');
  if (enabled === 'prompt') await answer('Yes');
  await expect.poll(() => read('sub/a.md')).toBe(markdown('a', '../p.png'));
  await expect.poll(() => read('b.md')).toBe(markdown('b', 'sub/a.md'));
  await expect.poll(() => read('x.xml')).toBe(latin('sub/a.md'));
  const prefix = enabled === 'never' ? '' : './';
  await move('d', 'e/d');
  await expect.poll(() => read('e/d/c.md')).toBe(markdown('c', `${prefix}../../p.png`));
  await expect.poll(() => read('f.md')).toBe(markdown('f', 'e/d/c.md'));
  await code.screenshot(`moved-${enabled}.png`);
  await code.keys('{Control+z}');
  await expect.poll(() => read('d/c.md')).toBe(markdown('c', `${prefix}../p.png`));
  await expect.poll(() => read('f.md')).toBe(markdown('f', 'd/c.md'));
});

test("Markdown's own setting spoils neither a second move of a folder nor its undo", async () => {
  const inside = (up) => `${markdown('c', `${up}f.md`)}\n[p](p.png)\n`;
  const { code, row, answer, rename, read } = await start(
    { 'f.md': markdown('f', 'd/c.md'), 'd/c.md': inside('../'), 'd/p.png': '', 'x.xml': inSystem('', 'x') },
    { 'markdown.updateLinksOnFileMove.enabled': 'always', 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 50 },
  );
  const isAt = async (folder, up) => {
    const expected = [markdown('f', encodeURI(`${folder}/c.md`)), inside(up), [`${folder}/c.md`, 'f.md'].sort()];
    const markdownFiles = () => fs.readdirSync(code.folder, { recursive: true }).filter((file) => file.endsWith('.md'));
    const state = () => [read('f.md'), read(`${folder}/c.md`), markdownFiles().sort()];
    await expect.poll(state).toEqual(expected);
    // Nothing can be waited for here, so this gives Markdown's extension the time that its edit takes.
    await code.page.waitForTimeout(2000);
    expect(state()).toEqual(expected);
  };
  await code.open('f.md');
  await rename('d', 'e/new d');
  await answer('OK');
  await isAt('e/new d', './../../');
  await row('f.md').click();
  await code.command('Focus on Folders View');
  await code.keys('{Control+z}');
  await isAt('d', './../');

  // On a slow machine, that extension now writes the old path over the length of the longer one. A paste does the same.
  await code.open('f.md', 'href="|');
  await code.page.evaluate(() => navigator.clipboard.writeText('d/c.md'));
  await code.keys(`${'{Shift+ArrowRight}'.repeat('e/new%20d/c.md'.length)}{Control+v}`);
  await isAt('d', './../');

  await rename('d', 'g');
  await answer('OK');
  await isAt('g', './../');
});

test('links and sources follow a move while the server starts again, but not into an unsaved configuration', async () => {
  const config = (folder) => `{ "sources": [{ "ref": "a", "path": "${folder}/a.sql" }] }`;
  const { code, row, answer, rename, read } = await start({
    '.apidocrc.json': config('d'),
    'a.md': markdown('a', 'd/a.sql'),
    'd/a.sql': '',
  });
  const move = async (from, to, before) => {
    await rename(from, to, before);
    await answer('OK');
    await row(to).waitFor();
  };
  await code.open('a.md');
  await code.previewButton.waitFor();
  await move('d', 'e', () => process.kill(code.languageServer(), 'SIGKILL'));
  // VS Code gives an edited file its tab a moment later, and saves only the files that have one.
  await expect.poll(() => code.page.locator('.tab.dirty').count()).toBe(2);
  await code.command('File: Save All');
  await expect.poll(() => [read('a.md'), read('.apidocrc.json')]).toEqual([markdown('a', 'e/a.sql'), config('e')]);

  await code.open('.apidocrc.json');
  await code.keys('{Enter}');
  await move('e', 'f');
  await code.page.locator('.notification-toast', { hasText: '.apidocrc.json has unsaved changes' }).waitFor();
  await code.screenshot('moved-source.png');
  await code.command('File: Save All');
  await expect
    .poll(() => [read('a.md'), read('.apidocrc.json')])
    .toEqual([markdown('a', 'f/a.sql'), `\n${config('e')}`]);
});

test('a move warns if no server can start, and the server comes back once it can', async () => {
  const { code, row, rename, read } = await start({ 'a.md': markdown('a', 'p.png'), 'p.png': '' });
  await code.open('a.md');
  await code.previewButton.waitFor();
  const [program] = fs
    .readdirSync(path.join(code.home, 'extensions'), { recursive: true })
    .filter((file) => file.endsWith(path.join('dist', 'server.js')))
    .map((file) => path.join(code.home, 'extensions', file));
  fs.renameSync(program, `${program}.away`);
  await rename('p.png', 'q.png', () => process.kill(code.languageServer(), 'SIGKILL'));
  await code.page
    .locator('.notification-toast', { hasText: 'Links in apidoc files were not updated' })
    .waitFor({ timeout: 45_000 });
  await row('q.png').waitFor();
  await code.screenshot('moved-without-server.png');
  expect(read('a.md')).toBe(markdown('a', 'p.png'));

  await code.open('a.md');
  fs.renameSync(`${program}.away`, program);
  await code.editor('a.md').locator('.squiggly-warning').first().waitFor({ timeout: 60_000 });
});

test('a file that is dropped or pasted into a description becomes an image or a link', async () => {
  const { code, row } = await start({
    'a.xml': inSystem('\n<description>\n<p>\n\n</p>\n</description>\n'),
    'my plan.png': '',
    'notes.txt': '',
  });
  await code.open('a.xml', '<p>\n|');
  await code.previewButton.waitFor();
  await row('my plan.png').hover();
  await code.page.mouse.down();
  const { x, y } = await code.editor('a.xml').locator('.cursor').boundingBox();
  await code.page.keyboard.down('Shift');
  await code.page.mouse.move(x + 50, y + 8, { steps: 10 });
  await code.page.mouse.up();
  await code.page.keyboard.up('Shift');
  await expect.poll(() => code.shownText()).toContain('<img src="my%20plan.png" alt="my plan"/>');
  await code.screenshot('dropped.png');
  await row('notes.txt').click();
  await code.keys('{Control+c}');
  await code.open('a.xml', '<p>|');
  await code.keys('{Control+v}');
  await expect.poll(() => code.shownText()).toContain('<p><a href="notes.txt">notes.txt</a>');
});
