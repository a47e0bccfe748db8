import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { inSystem, write } from '../support/fixture';
import { VSIX, Workbench } from '../support/workbench';

const latin1 = (name) =>
  `<?xml version="1.0" encoding="ISO-8859-1"?>\n${inSystem(`<uses ref="${name}">blåbær</uses>`, 'archive')}`;
let code;
let page;

beforeAll(async () => {
  code = await Workbench.start({ prepare: (folder) => write(folder, { 'notes.md': '# Notes\n' }) });
  page = code.page;
});
afterEach(async ({ task }) => {
  if (task.result.state === 'fail') await code.screenshot(`failed-${task.id}.png`);
  await code.reset();
});
afterAll(() => code?.stop());

const suggestions = () => code.suggestions();
const lineWith = async (file, text) =>
  (await code.editor(file).locator('.view-line').allInnerTexts())
    .map((line) => line.replaceAll('\u00a0', ' ').trim())
    .find((line) => line.includes(text));

test('the package is under 3 MB', () => {
  expect(fs.statSync(VSIX).size).toBeLessThan(3_000_000);
});

test("the package's page has no relative link", () => {
  const readme = execFileSync('unzip', ['-p', VSIX, 'extension/readme.md'], { encoding: 'utf8' });
  expect(readme).toMatch(/^# apidoc for VS Code(?![^]*\]\(docs)/);
});

test('the squiggle, the completion list, the hover, the jump and the preview', async () => {
  await code.open('payroll.xml', '{års|tall}');
  await code.previewButton.waitFor();
  await code.command('Show or Focus Hover');
  await expect
    .poll(() => page.locator('.monaco-hover:visible').innerText())
    .toContain('The year that the change takes effect');
  await code.screenshot('hover.png');

  await code.open('rooms.xml', 'directory/mem|bers');
  await page.keyboard.press('F12');
  await expect.poll(() => code.cursor()).toBe('directory.md:37');
  await code.reset();

  await page.locator('.pane-header', { hasText: 'Catalog' }).click();
  await code.open('library.md', '</uses>|');
  await code.previewButton.click();
  await expect.poll(() => code.webview.locator('h1').innerText()).toBe('library');
  await page.keyboard.type('\n<');
  await expect.poll(suggestions).toEqual(['uses', 'class']);
  await page.keyboard.press('Enter');
  await expect.poll(suggestions).toContain('studies.records');
  await page.keyboard.type('studies.records/');
  await expect.poll(suggestions).toHaveLength(3);
  await code.editor('library.md').locator('.squiggly-error').waitFor();
  await code.screenshot('editor.png');
  await page.keyboard.type('cou');
  await expect.poll(suggestions).toEqual(['studies.records/course']);
  await page.keyboard.press('Enter');
  await expect.poll(() => code.webview.locator('.relations').first().innerText()).toContain('studies.records/course');
  await expect.poll(() => code.editor('library.md').locator('.squiggly-error').count()).toBe(0);
});

test('the preview button is there for apidoc files only', async () => {
  await code.open('hr.xml');
  await code.previewButton.waitFor();
  await code.open('notes.md');
  await expect.poll(() => code.previewButton.count()).toBe(0);
});

test('the language status says why a file is not checked, and offers to change that', async () => {
  write(code.folder, { 'tool.md': '# tool -- does a thing\n' });
  await code.open('tool.md');
  await code.previewButton.waitFor();
  const item = await code.languageStatus('Only its first heading looks like apidoc.');
  await item.getByText('Treat as apidoc').click({ delay: 300 });
  await expect.poll(() => fs.readFileSync(path.join(code.folder, '.apidocrc.json'), 'utf8')).toContain('"tool.md"');
});

const catalogHeader = () => page.locator('.pane-header', { hasText: 'Catalog' });
const row = (label) =>
  page
    .locator('.pane', { has: catalogHeader() })
    .getByRole('treeitem')
    .filter({ has: page.getByText(label, { exact: true }) })
    .first();
async function showCatalog() {
  if ((await catalogHeader().getAttribute('aria-expanded')) !== 'true') await catalogHeader().click();
}

test('the Catalog view leads from a system to its users', async () => {
  await showCatalog();
  await row('hr').locator('.monaco-tl-twistie').click();
  await row('organisation.xml').locator('.monaco-tl-twistie').click();
  await row('uses it').click();
  await expect.poll(() => code.cursor()).toBe('portal.md:7');
  await code.screenshot('catalog.png');
  await row('hr').locator('.monaco-tl-twistie').click();
});

test('no click in the Catalog view is lost while the catalog keeps changing', async () => {
  await showCatalog();
  let version = 0;
  const writer = setInterval(() => write(code.folder, { 'zone.md': `# zone[1] -- version ${version++}\n` }), 100);
  onTestFinished(() => (clearInterval(writer), fs.rmSync(path.join(code.folder, 'zone.md'))));
  const places = [await row('library').boundingBox(), await row('directory').boundingBox()];
  for (let click = 0; click < 16; click++) {
    const { x, y, height } = places[click % 2];
    await page.mouse.click(x + 70, y + height / 2, { delay: 60 });
    await expect.poll(() => code.cursor(), { interval: 20 }).toBe(['library.md:1', 'directory.md:1'][click % 2]);
  }
});

test("a row's menu previews, shows in the map, copies and renames", async () => {
  await showCatalog();
  const choose = async (label, item) => {
    await row(label).click({ button: 'right' });
    await page.getByRole('menuitem', { name: item }).click({ delay: 200 });
  };
  await choose('rooms', 'Copy Reference');
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('rooms');
  await choose('rooms', 'Show in Map');
  await expect.poll(() => code.webview.getByLabel('Focus').inputValue()).toBe('rooms');
  await code.reset();
  await choose('portal', 'Open Preview');
  await expect.poll(() => code.webview.locator('h1').innerText()).toBe('portal');
  await choose('hr', 'Rename');
  await expect.poll(() => page.locator('.rename-box input').inputValue()).toBe('hr');
});

test('F2 anywhere in a heading is ours, and a heading is listed once', async () => {
  await code.open('library.md', 'what one per|son');
  await code.previewButton.waitFor();
  await code.keys('{F2}');
  await expect.poll(() => page.locator('.rename-box input').inputValue()).toBe('loans');
  await code.keys('{Escape}');
  await code.keys('{Shift+Alt+F12}');
  await page.getByText('2 results in 2 files').waitFor();
  await code.command('Go to Symbol in Workspace');
  await code.keys('loans');
  await expect
    .poll(() => page.locator('.quick-input-list .monaco-list-row').allInnerTexts())
    .toEqual([expect.stringContaining('## loans')]);
  await code.keys('{Escape}{Control+Shift+e}');
});

test("an author's text in the language status is no link", async () => {
  const marker = '[Open](command:workbench.action.files.newUntitledFile)/../library.md';
  write(code.folder, { 'copy.xml': `<!-- Generated from ${marker} -->${inSystem('', 'copy')}` });
  await code.open('copy.xml');
  await page.locator('[id="status.languageStatus"]').hover();
  const item = page.locator('.hover-language-status', { hasText: 'It is generated from [Open]' });
  await item.waitFor();
  expect(await item.locator('.left a').count()).toBe(0);
});

test('an import is offered as Markdown, and named after its system', async () => {
  const api = {
    openapi: '3.1.0',
    info: { title: 'Pet shop', version: '1' },
    paths: { '/pets': { get: { summary: 'list' } } },
  };
  write(code.folder, { 'api.json': JSON.stringify(api) });
  await code.command('apidoc: Import');
  const input = page.locator('.quick-input-box input');
  // The dialog writes the folder's name into the field when it has listed the files.
  await page.locator('.quick-input-list .monaco-list-row', { hasText: 'api.json' }).waitFor();
  await expect.poll(() => input.inputValue()).toMatch(/\/$/);
  await input.fill(path.join(code.folder, 'api.json'));
  await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: 'api.json' }).waitFor();
  await code.keys('{Enter}');
  await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: 'Markdown' }).waitFor();
  await code.keys('{Enter}');
  await expect.poll(() => code.shownText()).toMatch(/^# pet-shop/);
  await code.keys('{Control+s}');
  await expect.poll(() => fs.readFileSync(path.join(code.folder, 'pet-shop.md'), 'utf8')).toContain('<httpservice');
});

test('a built site can be opened, and read from page to page', async () => {
  await code.command('apidoc: Build Site');
  await expect.poll(() => page.locator('.quick-input-box input').inputValue()).toBe('site');
  await code.keys('{Enter}');
  await page.locator('.notification-toast').getByRole('button', { name: 'Open' }).click();
  await code.webview.locator('main').getByRole('link', { name: 'library', exact: true }).last().click();
  await code.webview.locator('h1', { hasText: /^library$/ }).waitFor();
  await code.webview.getByRole('searchbox').fill('loans');
  await code.webview.locator('.results a').first().click();
  await expect.poll(() => code.webview.locator('h1').innerText()).toBe('library/loans');
  await code.screenshot('site.png');
});

test('a lens says who uses an API, and a reference is a link', async () => {
  await code.open('directory.md', 'apidoc:hr/sta|ff');
  await expect
    .poll(async () =>
      (await code.editor('directory.md').locator('.codelens-decoration').allInnerTexts())
        .join()
        .replaceAll('\u00a0', ' '),
    )
    .toContain('used by 4,used by 3');
  await code.open('studies/exams.md', '(apidoc:stud|ies');
  await expect
    .poll(async () => (await code.command('Open Link'), page.waitForTimeout(500).then(() => code.cursor())))
    .toBe('records.xml:23');
});

test('a system is created in a new file, with the cursor on its abstract', async () => {
  await code.open('portal.md', 'ref="|library');
  await code.keys('newer.');
  await code.editor('portal.md').locator('.squiggly-error').waitFor();
  await page.waitForTimeout(700);
  expect(await code.suggestions()).toEqual([]);
  await code.keys('{Control+.}');
  await page.locator('.action-widget .monaco-list-row', { hasText: 'in a new file' }).waitFor();
  await code.keys('{ArrowDown}{Enter}');
  await page.locator('.monaco-editor.focused[data-uri$="/newer.library.md"] .selected-text').first().waitFor();
  await code.keys('lends more');
  await expect.poll(() => code.shownText()).toBe('# newer.library -- lends more\n\n## loans -- TODO\n');
});

test('a quick fix and a rename, by their keys', async () => {
  write(code.folder, { 'archive.xml': Buffer.from(latin1('library'), 'latin1') });
  await code.open('portal.md', 'library/loa|ns');
  await page.keyboard.type('x');
  await code.editor('portal.md').locator('.squiggly-error').waitFor();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+.');
  await page.locator('.action-widget .monaco-list-row.focused', { hasText: 'Change to "library/loans"' }).waitFor();
  await page.keyboard.press('Enter');
  await expect.poll(() => lineWith('portal.md', 'My loans')).toContain('"library/loans"');

  await code.open('library.md', '# lib|rary');
  await page.keyboard.press('F2');
  await page.locator('.rename-box input').fill('bøker');
  await page.keyboard.press('Enter');
  const saved = (name, encoding) => fs.readFileSync(path.join(code.folder, name), encoding);
  await expect.poll(() => saved('archive.xml', 'latin1')).toBe(latin1('bøker'));
  await expect.poll(() => saved('library.md', 'utf8')).toMatch(/^# bøker\[40\] -- lends/);
});
