import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { codesIn } from '../support/cli';
import { listFiles, write } from '../support/fixture';
import { commitAll } from '../support/git';
import { Workbench } from '../support/workbench';

const SQL = 'CREATE TABLE book (id int, title text, shelf text);\nCREATE VIEW v_books AS SELECT id, title FROM book;\n';

const OPENAPI = `openapi: 3.0.3
info: {title: Zoo, version: "1", description: Keeps animals.}
servers: [{url: "https://zoo.example.org"}]
paths:
  /cats: {get: {operationId: cats, summary: Lists cats, tags: [Cats], responses: {200: {description: OK}}}}
  /owls: {get: {operationId: owls, summary: Lists owls, tags: [Owls], responses: {200: {description: OK}}}}
`;
const FILES = {
  'books.sql': SQL,
  'a.csv': 'id;name\n1;x\n',
  'b.csv': 'id,due\n1,2020-01-01\n',
  'shop.md': '# shop -- x\n<uses ref="library"/>\n',
  'animals.yaml': OPENAPI,
  'zoo/notes.txt': 'Mine.\n',
};

let code;
let page;
let folder;

beforeAll(async () => {
  code = await Workbench.start({ prepare: (into) => commitAll(write(into, FILES)) });
  ({ page, folder } = code);
});
afterEach(() => code.reset());
afterAll(() => code?.stop());

const saved = (name) => expect.poll(() => fs.readFileSync(path.join(folder, name), 'utf8'));
const choose = (label) => page.locator('.quick-input-list .label-name', { hasText: label }).first().click();
const inExplorer = (name) => page.locator('.explorer-folders-view .monaco-list-row', { hasText: name });

test('an update with nothing to change still names what the source has besides', async () => {
  await code.open('library.md');
  await code.previewButton.waitFor();
  await code.command('apidoc: Update from Sources');
  await expect
    .poll(() => page.locator('.notification-toast').allInnerTexts().then(String))
    .toMatch(/No changes\. .*records\.sql has \d+ tables? or views? that the catalog does not list/);
  await code.screenshot('update-nothing.png');
  await code.command('Notifications: Clear All Notifications');
});

test('a view and two feeds are added to the open system, and an update is marked before it is saved and undone in one step', async () => {
  await code.open('library.md');
  await code.previewButton.waitFor();

  await code.command('apidoc: Import');
  await choose('books.sql');
  await page.locator('.quick-input-title', { hasText: 'Which tables' }).waitFor();
  await choose('v_books');
  await code.screenshot('pick-tables.png');
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await choose('Add to library.md');
  await page.getByRole('button', { name: 'Add to Sources' }).click();
  await saved('.apidocrc.json').toContain('"books.sql"');

  await inExplorer('library.md').click();
  await inExplorer('a.csv').click({ modifiers: ['Control'] });
  await inExplorer('library.md').click({ modifiers: ['Control'] });
  await inExplorer('b.csv').click({ modifiers: ['Control'] });
  await inExplorer('b.csv').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Import into apidoc' }).hover();
  await page.keyboard.press('Enter');
  await choose('Add to library.md');
  await page.locator('.notification-toast', { hasText: 'Added 2 of 2' }).waitFor();
  await code.open('library.md');
  await code.keys('{Control+s}');
  await saved('library.md').toMatch(/## v_books[^]*## a\.csv[^]*## b\.csv/);
  await saved('library.md').not.toContain('shelf');

  commitAll(write(folder, { 'books.sql': SQL.replace('id, title FROM', 'id FROM') }));
  write(folder, {
    'studies/records.sql': fs
      .readFileSync(path.join(folder, 'studies/records.sql'), 'utf8')
      .replace(', paid FROM', ' FROM'),
  });
  await code.command('apidoc: Update from Sources');
  await page.locator('.notification-toast', { hasText: 'not yet saved. 2 changes: 2 breaking' }).waitFor();
  await code.command('View: Focus Problems');
  const marks = page.locator('.markers-panel .monaco-list-row', { hasText: 'Breaks' });
  await expect.poll(() => marks.count()).toBe(2);
  await code.screenshot('update.png');
  await saved('library.md').toContain('name="title"');

  await code.open('library.md');
  await code.keys('{Control+z}');
  await expect.poll(() => marks.count()).toBe(0);
  await expect.poll(() => page.locator('.tab.dirty').count()).toBe(0);
});

test('OpenAPI is imported as a file for each tag, into a folder that was not there', async () => {
  await code.open('library.md');
  await code.previewButton.waitFor();
  await code.command('apidoc: Import');
  await choose('animals.yaml');
  await page.locator('.quick-input-title', { hasText: 'Import as' }).waitFor();
  await code.screenshot('import-by-tag.png');
  await choose('Markdown, a file for each tag');
  await code.editor('zoo-2/zoo.md').waitFor();
  await code.screenshot('imported-by-tag.png');
  expect(listFiles(path.join(folder, 'zoo-2')).sort()).toEqual(['zoo.cats.md', 'zoo.md', 'zoo.owls.md']);
  expect(listFiles(path.join(folder, 'zoo'))).toEqual(['notes.txt']);
  await saved('zoo-2/zoo.owls.md').toContain('## owls -- Lists owls');
  expect(codesIn(folder, 'zoo-2')).toEqual([]);
});

test('a pasted CREATE TABLE and a pasted header row become columns through their quick fixes', async () => {
  const api = (name, xml) => `## ${name} -- y\n\n<synopsis>\n${xml}\n</synopsis>\n`;
  const feed = '  <file path="a.csv">\n    <csv-file>\n      \n    </csv-file>\n  </file>';
  write(folder, { 'pasted.md': `# pasted -- x\n\n${api('feed', feed)}\n${api('loan', '  ')}` });
  await code.command('View: Focus Problems');
  for (const [place, text, parent, title] of [
    [
      '<synopsis>\n  |\n</synopsis>',
      'CREATE TABLE loan (uid varchar(8), due date);',
      '<synopsis>',
      'Make columns of this SQL',
    ],
    ['<csv-file>\n      |', 'id;name', '<csv-file>', 'Make columns of this header row'],
  ]) {
    await code.open('pasted.md', place);
    await code.previewButton.waitFor();
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await code.keys('{Control+v}');
    await page.locator('.markers-panel .monaco-list-row', { hasText: `Text cannot stand in ${parent}` }).waitFor();
    await code.keys('{Control+.}');
    await page.locator('.action-widget .monaco-list-row.focused', { hasText: title }).waitFor();
    await code.screenshot(`pasted-${text.length}.png`);
    await code.keys('{Enter}');
    await expect.poll(() => code.shownText()).not.toContain(text);
  }
  await code.keys('{Control+s}');
  await saved('pasted.md').toMatch(/separator=";"[^]*<column name="name"[^]*<column name="uid" type="varchar\(8\)"/);
});
