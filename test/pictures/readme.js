/** Makes the README's pictures in a real VS Code. Run `npm run package` first. */
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { ROOT } from '../../scripts/shell.js';
import { commitAll } from '../support/git.js';
import { Workbench } from '../support/workbench.js';

const PERSON = '{"uid":"abc123","name":"Test account","unit":120400,"active":true}';
const api = http.createServer((_, response) =>
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(PERSON),
);
await new Promise((resolve) => api.listen(0, '127.0.0.1', resolve));

function edit(file, from, to) {
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
}

const code = await Workbench.start({
  prepare(folder) {
    edit(path.join(folder, '.apidocrc.json'), 'localhost:8080', `127.0.0.1:${api.address().port}`);
    commitAll(folder);
  },
});
const { page } = code;

const PICTURES = {
  async editor() {
    await code.open('library.md', '</uses>|');
    await code.previewButton.click();
    await code.webview.locator('h1').waitFor();
    await code.keys('{Enter}<uses ref="stu', 200);
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'studies.records' }).first().waitFor();
  },
  async breaks() {
    await code.open('directory.md', ' default="short"|');
    await code.keys('{Backspace}'.repeat(' default="short"'.length));
    await page.locator('.editor-instance .squiggly-info').waitFor({ state: 'attached' });
    await code.command('apidoc: Show API Changes');
    await code.webview.getByText('Whom to tell').waitFor();
    await code.open('directory.md', '<synop|sis>');
    await code.keys('{F8}');
  },
  async map() {
    await code.command('apidoc: Show System Map');
    await code.webview.locator('[data-name]').first().waitFor();
  },
  async 'try-it'() {
    await code.open('directory.md', '<httpser|vice');
    await code.previewButton.click();
    const form = code.webview.locator('.try').first();
    await form.getByText('Try it').click();
    await form.getByLabel('Server').selectOption({ index: 1 });
    await form.getByLabel('uid').fill('abc123');
    await form.getByRole('button', { name: 'Send' }).click();
    await form.getByText('Test account').waitFor();
    await form.evaluate((element) => element.scrollIntoView());
  },
};

try {
  await code.command('View: Toggle Primary Side Bar Visibility');
  await page.setViewportSize({ width: 1300, height: 680 });
  for (const [name, arrange] of Object.entries(PICTURES)) {
    await arrange();
    // Lists and hovers fade in.
    await page.waitForTimeout(1000);
    await page.locator('.part.editor').screenshot({ path: path.join(ROOT, `docs/images/${name}.png`) });
    await page.keyboard.press('Escape');
    await code.reset();
  }
} finally {
  await code.stop();
  api.close();
}
