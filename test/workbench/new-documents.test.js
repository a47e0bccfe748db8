import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { write } from '../support/fixture';
import { Workbench } from '../support/workbench';

const PETS = { openapi: '3.0.0', info: { title: 'Pets' }, paths: { '/pets': { get: {} } } };
let code;

beforeAll(async () => {
  code = await Workbench.start({
    prepare: (folder) => write(folder, { 'source.json': JSON.stringify(PETS), 'notes.txt': 'plain words' }),
    settings: { 'editor.detectIndentation': false },
  });
});
afterEach(() => code.reset());
afterAll(() => code.stop());

const indentation = () => expect.poll(() => code.page.locator('#status\\.editor\\.indentation').innerText());
const choose = (label) => code.page.locator('.quick-input-list .label-name', { hasText: label }).first().click();

async function startImport(name) {
  await code.command('apidoc: Import');
  await choose(name);
}

test('a file of no known format is refused before any question', async () => {
  await startImport('notes.txt');
  const toast = code.page.locator('.notification-toast', { hasText: 'notes.txt: this is neither' });
  expect(await toast.innerText()).not.toContain('--');
});

test('Enter in an import indents by two', async () => {
  await startImport('source.json');
  await choose(/^XML$/);
  await code.editor('pets.xml').waitFor();
  await code.previewButton.waitFor();
  await code.keys('{ArrowDown}{End}{Enter}x');
  await expect.poll(() => code.shownText()).toContain('<apidoc>\n  x\n');
});

test('a new and a converted document indent by two', async () => {
  await code.command('apidoc: New');
  await choose(/^XML$/);
  await expect.poll(() => code.shownText()).toContain('<apidoc>\n  <system');
  await indentation().toContain('Spaces: 2');
  await code.open('directory.md');
  await code.previewButton.waitFor();
  await code.command('apidoc: Convert to XML');
  await code.editor('directory.xml').waitFor();
  await indentation().toContain('Spaces: 2');
});
