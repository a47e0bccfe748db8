import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { largeDocument } from '../bench/catalogs';
import { listFiles, write } from '../support/fixture';
import { loopback } from '../support/loopback';
import { Workbench } from '../support/workbench';

let code;
let page;

beforeAll(async () => {
  code = await Workbench.start();
  page = code.page;
});
afterEach(async ({ task }) => {
  if (task.result.state === 'fail') await code.screenshot(`failed-${task.id}.png`);
  await code.reset();
});
afterAll(() => code?.stop());

async function preview(file, marked) {
  await code.open(file, marked);
  await code.command('apidoc: Open Preview to the Side');
  await code.webview.locator('h1').first().waitFor();
  return code.webview;
}
const inPage = (work, argument) => code.webview.locator('body').evaluate(work, argument);
const scrollY = () => inPage(() => window.scrollY);
const firstLineShown = async (file) =>
  Math.min(...(await code.editor(file).locator('.line-numbers').allInnerTexts()).map(Number).filter(Boolean));
const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

test('the preview follows typing, keeps its place, and shows problems while the text is broken', async () => {
  const view = await preview('directory.md', 'For the service desk|');
  await expect.poll(scrollY).toBeGreaterThan(500);
  expect(await view.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(330);
  await code.open('directory.md', 'For the service desk|');
  await page.waitForTimeout(500);
  const place = () => view.locator('.at-cursor').evaluate((element) => element.getBoundingClientRect().top);
  const before = await place();
  await page.keyboard.type(' <script>document.title=1</script> apidoc:nope ');
  await view.locator('.problems', { hasText: 'There is no system "nope"' }).waitFor({ state: 'attached' });
  // A page scrolls by whole pixels, so half a pixel is as near as it can come.
  expect(Math.abs((await place()) - before)).toBeLessThanOrEqual(0.5);
  expect(await inPage(() => document.title)).toBe('apidoc preview');
  await code.open('directory.md', '<command>|');
  await page.keyboard.type('<a b="');
  await view.locator('.problems', { hasText: 'is unfinished' }).waitFor({ state: 'attached' });
  expect(await view.locator('section').count()).toBe(4);
  await code.screenshot('problems.png');
});

test('the preview follows the cursor and marks its block, also when the editor does not scroll', async () => {
  const view = await preview('directory.md');
  const mark = () =>
    view.locator('.at-cursor').evaluate((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return top >= 0 && bottom <= window.innerHeight ? element.innerText : 'out of view';
    });
  await code.open('directory.md', 'such as abc123|');
  await expect.poll(mark).toContain('such as abc123');
  await code.open('directory.md', 'in a loop.|');
  await code.keys('{Enter}{Enter}A new paragraph.{Enter}{Enter}');
  await expect.poll(mark).toBe('A new paragraph.');
  await code.screenshot('cursor.png');
  await code.keys('{Control+Home}');
  await expect.poll(mark).toContain('directory');
});

test('the preview keys open ours in an apidoc file, and the built-in one elsewhere', async () => {
  write(code.folder, { 'README.md': '# tool -- does a thing\n\n## Install\n' });
  onTestFinished(() => fs.rmSync(path.join(code.folder, 'README.md')));
  for (const [file, keys, title] of [
    ['library.md', '{Control+k}v', 'Preview library.md (apidoc)'],
    ['hr.xml', '{Control+Shift+v}', 'Preview hr.xml (apidoc)'],
    ['README.md', '{Control+k}v', 'Preview README.md'],
  ]) {
    await code.open(file);
    await code.previewButton.waitFor();
    await code.keys(keys);
    await expect.poll(() => page.locator('.tab .label-name').allInnerTexts()).toEqual([file, title]);
    expect(await page.locator('.editor-group-container').count()).toBe(keys.includes('Shift') ? 1 : 2);
    await code.reset();
  }
});

test('scrolling is synced both ways, and a double-click goes to the source', async () => {
  const view = await preview('studies/records.xml');
  await view.locator('h1').hover();
  await page.mouse.wheel(0, 1200);
  await expect.poll(() => firstLineShown('records.xml')).toBeGreaterThan(10);
  await page.waitForTimeout(500);
  await code.editor('records.xml').hover();
  await expect.poll(async () => (await page.mouse.wheel(0, -3000), scrollY())).toBe(0);
  await view.getByText('A to F').dblclick();
  await expect.poll(() => code.cursor()).toBe('records.xml:29');
});

test('the preview follows links, the active editor and other files, and survives a reload', async () => {
  const view = await preview('portal.md');
  await view.locator('.relations').getByRole('link', { name: 'library/loans' }).press('Enter');
  await expect.poll(() => code.cursor()).toBe('library.md:5');
  await expect.poll(() => view.locator('h1').innerText()).toBe('library');
  write(code.folder, { 'kiosk.md': '# kiosk -- x\n<uses ref="library/loans"/>\n' });
  await expect.poll(() => view.locator('.api .relations').innerText()).toContain('kiosk');
  fs.rmSync(path.join(code.folder, 'kiosk.md'));
  await code.open('hr.xml');
  await expect.poll(() => view.locator('h1').innerText()).toBe('hr');
  await page.waitForTimeout(1500);
  await code.command('Developer: Reload Window');
  await page.waitForEvent('load');
  await view.locator('h1', { hasText: 'hr' }).waitFor({ timeout: 60_000 });
});

test('the preview follows the theme, fits a narrow pane, and copies a highlighted sample', async () => {
  const view = await preview('studies/records.xml', 'refname="course|');
  const sample = view.locator('pre', { has: view.locator('.hljs-name') });
  await sample.getByRole('button', { name: 'Copy' }).press('Enter');
  await expect.poll(clipboard).toMatch(/^<course code="INF100">\n {2}<title>/);
  const colours = new Set();
  for (const [theme, kind, body] of [
    ['Dark Modern', 'vs-dark', 'dark'],
    ['Dark High Contrast', 'hc-black', 'high-contrast'],
    ['Light Modern', 'vs', 'light'],
  ]) {
    await code.setTheme(theme, kind);
    await view.locator(`body.vscode-${body}`).waitFor();
    colours.add(await view.locator('h1').evaluate((heading) => getComputedStyle(heading).color));
    await code.screenshot(`theme-${body}.png`);
  }
  expect(colours.size).toBe(3);
  await page.setViewportSize({ width: 900, height: 860 });
  onTestFinished(() => page.setViewportSize({ width: 1440, height: 860 }));
  await expect
    .poll(() => inPage(() => [window.innerWidth < 350, document.documentElement.scrollWidth <= window.innerWidth]))
    .toEqual([true, true]);
  await code.screenshot('narrow.png');
});

test('in a 1 MB document, typing redraws only what changed', async () => {
  write(code.folder, { 'large.md': largeDocument('markdown', 1e6) });
  onTestFinished(() => fs.rmSync(path.join(code.folder, 'large.md')));
  const marked = 'Gives one| record. See apidoc:campus.sys90/api0';
  const view = await preview('large.md', marked);
  await code.open('large.md', marked);
  await inPage(() => {
    window.touched = new Set();
    const observer = new MutationObserver((records) =>
      records.forEach(({ target }) =>
        window.touched.add((target.closest ? target : target.parentElement).closest('section, main')),
      ),
    );
    observer.observe(document.querySelector('main'), { subtree: true, childList: true, characterData: true });
  });
  await page.keyboard.type(' unique\n\nmore');
  await view.locator('p', { hasText: 'more record' }).waitFor();
  expect(await inPage(() => [...window.touched].map((element) => element.querySelector('h2').textContent))).toEqual([
    'campus.sys89/api0',
  ]);
});

test('Try it sends what the form shows, on a click, and says what came back', async () => {
  const server = await loopback(
    ({ url }, response) =>
      url.includes('slow') ||
      response.writeHead(200, { 'Content-Type': 'application/json' }).end('{"name":"<b>Åse</b>"}'),
  );
  write(code.folder, { '.apidocrc.json': JSON.stringify({ servers: { local: server.url } }) });
  const view = await preview('directory.md');
  const form = view.locator('.try').first();
  await form.getByText('Try it').press('Enter');
  await form.getByLabel('Server').selectOption({ label: `local (${server.url})` });
  await form.getByRole('button', { name: 'Send' }).click();
  await form.getByText('"uid" is required.').waitFor();
  await form.getByLabel('uid').fill('å/1');
  await form.getByText('"uid" is required.').waitFor({ state: 'detached' });
  await form.getByLabel('view').selectOption('full');
  await form.getByLabel('Extra headers').fill('Authorization: Bearer s3cret');
  expect([await form.locator('.url').innerText(), server.requests]).toEqual([
    `GET ${server.url}/people/%C3%A5%2F1?view=full`,
    [],
  ]);

  await code.open('directory.md', 'such as abc123|');
  await page.keyboard.type(' & so on');
  await view.locator('.problems').waitFor({ state: 'attached' });
  await form.getByLabel('uid').press('Enter');
  await form.getByText('Matches the documented response 200 OK (found).').waitFor();
  expect(await form.locator('.body code').innerText()).toBe('{\n  "name": "<b>Åse</b>"\n}');
  await code.screenshot('try-answer.png');
  await form.getByRole('button', { name: 'Raw' }).click();
  expect(await form.locator('.body code').innerText()).toBe('{"name":"<b>Åse</b>"}');
  expect(server.requests).toMatchObject([
    { url: '/people/%C3%A5%2F1?view=full', headers: { accept: 'application/json', authorization: 'Bearer s3cret' } },
  ]);
  await form.getByRole('button', { name: 'Copy as curl' }).click();
  await expect.poll(clipboard).toContain(`curl --globoff --compressed '${server.url}/people/%C3%A5%2F1?view=full'`);
  await code.screenshot('try-it.png');

  await code.open('library.md');
  await view.locator('h1', { hasText: 'library' }).waitFor();
  await code.open('directory.md');
  await view.locator('h1', { hasText: 'directory' }).waitFor();
  expect(await form.getByLabel('uid').inputValue()).toBe('å/1');
  await form.getByRole('button', { name: 'Save…' }).click();
  await expect.poll(() => page.locator('.quick-input-box input').inputValue()).toMatch(/answer\.json$/);
  await page.locator('.quick-input-box input').press('Enter');
  await expect.poll(() => fs.readFileSync(path.join(code.folder, 'answer.json'), 'utf8')).toBe('{"name":"<b>Åse</b>"}');
  await form.getByRole('button', { name: 'Use as sample' }).click();
  await view.locator('.response', { hasText: '"name": "<b>Åse</b>"' }).waitFor();

  await form.getByLabel('uid').fill('slow');
  await form.getByRole('button', { name: 'Send' }).click();
  await form.getByRole('button', { name: 'Cancel' }).click();
  await form.getByText('Cancelled.').waitFor();
  await server.close();
  await form.getByRole('button', { name: 'Send' }).click();
  await form.getByText('refused the connection').waitFor();
  expect(
    listFiles(code.folder).filter((name) => fs.readFileSync(path.join(code.folder, name), 'utf8').includes('s3cret')),
  ).toEqual([]);
});

test('an answer that becomes a sample is then a documented one', async () => {
  const server = await loopback((_, response) => response.writeHead(201, { 'Content-Type': 'text/plain' }).end('made'));
  const service = `<httpservice action="${server.url}/">\n<httpresponse code="404"/>\n</httpservice>`;
  write(code.folder, { 'make.md': `# make -- x\n\n## one -- y\n\n<synopsis>\n${service}\n</synopsis>\n` });
  onTestFinished(() => fs.rmSync(path.join(code.folder, 'make.md')));
  const form = (await preview('make.md')).locator('.try');
  await form.getByText('Try it').click();
  await form.getByRole('button', { name: 'Send' }).click();
  await expect.poll(() => form.locator('.verdict').innerText()).toBe('Matches no documented response.');
  await form.getByRole('button', { name: 'Use as sample' }).click();
  await expect.poll(() => form.locator('.verdict').innerText()).toBe('Matches the documented response 201 Created.');
});

test('Try it asks for the token that a header needs', async () => {
  const server = await loopback();
  const service = `<httpservice action="${server.url}/">\n<httpheader name="Authorization">Bearer {token}</httpheader>\n</httpservice>`;
  write(code.folder, { 'login.md': `# login -- x\n\n## me -- y\n\n<synopsis>\n${service}\n</synopsis>\n` });
  onTestFinished(() => fs.rmSync(path.join(code.folder, 'login.md')));
  const form = (await preview('login.md')).locator('.try');
  await form.getByText('Try it').click();
  await form.getByRole('button', { name: 'Send' }).click();
  await form.getByText('"token" is required.').waitFor();
  await form.getByLabel('token').fill('s3cret');
  await code.screenshot('token.png');
  await form.getByLabel('token').press('Enter');
  await expect.poll(() => server.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer s3cret']);
});

test('Try it sends several values and a file', async () => {
  const server = await loopback();
  const service = `<httpservice method="POST" enctype="multipart/form-data" action="${server.url}/{?tag*}">\n<param name="tag"/>\n<param name="photo"/>\n</httpservice>`;
  write(code.folder, { 'upload.md': `# upload -- x\n\n## put -- y\n\n<synopsis>\n${service}\n</synopsis>\n` });
  onTestFinished(() => fs.rmSync(path.join(code.folder, 'upload.md')));
  const form = (await preview('upload.md')).locator('.try');
  await form.getByText('Try it').click();
  await form.getByLabel('tag').fill('a');
  await form.getByTitle('Add a value').first().click();
  await form
    .locator('input[type=file]')
    .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer: Buffer.from('pixels') });
  await form.getByText('me.png').waitFor();
  await form.getByLabel('tag, value 2').fill('b');
  await form.getByLabel('tag, value 2').press('Enter');
  await form.getByText('200 OK').waitFor();
  await code.screenshot('try-file.png');
  expect(server.requests).toMatchObject([
    {
      url: '/?tag=a&tag=b',
      body: expect.stringContaining('filename="me.png"\r\nContent-Type: image/png\r\n\r\npixels\r\n'),
    },
  ]);
});

test('the map folds, filters, focuses, saves, and leads to a system', async () => {
  await code.command('apidoc: Show System Map');
  const view = code.webview;
  const boxes = () => view.locator('[data-name]').evaluateAll((all) => all.map((box) => box.dataset.name).sort());
  await expect.poll(boxes).toHaveLength(8);
  await code.screenshot('map.png');
  await view.locator('[data-fold="studies"]').click();
  await expect.poll(boxes).toContain('studies');
  await view.getByLabel('Class').selectOption('external');
  await expect.poll(boxes).toEqual(['lønn']);
  await view.getByLabel('Class').selectOption('');
  await view.getByLabel('Focus').fill('rooms');
  await expect.poll(boxes).toEqual(['directory', 'rooms', 'studies.exams']);

  await view.getByRole('button', { name: 'Save as SVG' }).click();
  await expect.poll(() => page.locator('.quick-input-box input').inputValue()).toMatch(/map\.svg$/);
  await page.locator('.quick-input-box input').press('Enter');
  await expect
    .poll(() => fs.readFileSync(path.join(code.folder, 'map.svg'), 'utf8'))
    .toMatch(/^<svg xmlns[^]*studies\.exams[^]*<\/svg>$/);
  await view.locator('[data-name="rooms"]').click();
  await expect.poll(() => code.cursor()).toBe('rooms.xml:3');
});
