import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { writeCatalog } from '../bench/catalogs';
import { launchBrowser } from '../support/browser';
import { apidoc } from '../support/cli';
import { EXAMPLES, folderWith, listFiles, temporaryFolder } from '../support/fixture';
import { loopback } from '../support/loopback';
import { university } from '../support/university';

const site = temporaryFolder();
const urlOf = (name, folder = site) => pathToFileURL(path.join(folder, name)).href;
let browser;

beforeAll(async () => {
  apidoc(EXAMPLES, 'build', '-o', site);
  browser = await launchBrowser();
});
afterAll(async () => {
  await browser.close();
  fs.rmSync(site, { recursive: true });
});

/** A page that must log no error, and load nothing from outside the site. */
async function visit(url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, ...options });
  const trouble = [];
  page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on(
    'request',
    (request) => /^(file|data|blob):|^http:\/\/127\.0\.0\.1/.test(request.url()) || trouble.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const screenshot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: path.join(process.env.SCREENSHOTS, name), fullPage: true });

async function violationsOf(page) {
  await page.evaluate(axe.source);
  // It would fetch the style sheets, which the page's policy forbids.
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${page.url().slice(-30)} ${id} ${target}`));
}

test.each([
  ['light', { colorScheme: 'light' }],
  ['dark', { colorScheme: 'dark' }],
  ['phone', { viewport: { width: 360, height: 740 }, hasTouch: true }],
])('%s: axe finds no violation on any page, and none scrolls sideways', async (look, options) => {
  const page = await visit(urlOf('index.html'), options);
  const found = [];
  for (const name of listFiles(site).filter((file) => file.endsWith('.html'))) {
    await page.goto(urlOf(name));
    if (name === 'map.html') await page.locator('.live svg').waitFor();
    found.push(...(await violationsOf(page)));
    if (await page.evaluate(() => document.documentElement.scrollWidth > window.innerWidth))
      found.push(`${name} is too wide`);
    if (/index|map|directory(\/person)?\./.test(name))
      await screenshot(page, `site-${look}-${path.parse(name).name}.png`);
  }
  expect(found).toEqual([]);
});

test('search finds names, abstracts, URLs, params and prose, by keyboard', async () => {
  const page = await visit(urlOf('system/rooms/signs/today.txt.html'));
  await page.keyboard.press('/');
  for (const [query, name] of [
    ['loans', 'library/loans'],
    ['FACULTIES sections', 'hr/organisation.xml'],
    ['example.org/courses', 'studies.records/course'],
    ['srevice desk', 'directory/lock'],
    ['arstall', 'lønn/endringer'],
  ]) {
    await page.getByRole('searchbox').fill(query);
    await expect.poll(() => page.locator('.results strong').first().innerText()).toBe(name);
  }
  expect(await page.locator('.results .passage mark').first().innerText()).toBe('årstall');
  expect(await violationsOf(page)).toEqual([]);
  await page.keyboard.press('Enter');
  await expect.poll(() => page.title()).toBe('lønn/endringer · Example University');
});

test('the site reads without JavaScript, under any path, and prints without its controls', async () => {
  const server = await loopback(({ url }, response) => {
    response.setHeader(
      'Content-Type',
      { '.css': 'text/css', '.svg': 'image/svg+xml' }[path.extname(url)] ?? 'text/html',
    );
    response.end(fs.readFileSync(path.join(site, decodeURIComponent(url).replace('/some/path/', ''))));
  });
  const page = await visit(`${server.url}/some/path/map.html`, { javaScriptEnabled: false });
  await page.locator('[data-name="directory"]').click();
  await page.locator('.contents').getByRole('link', { name: 'person' }).click();
  expect(await page.locator('.signature').innerText()).toContain('/people/{uid}');
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('.masthead nav').isVisible()).toBe(false);
});

test("the map's view is in its address, and opens legibly", async () => {
  const folder = folderWith({ 'all.md': university(120) });
  apidoc(folder, 'build', '-o', 'site');
  const page = await visit(urlOf('site/system/group0.unit0.html', folder));
  expect((await page.locator('.contents').boundingBox()).y).toBeLessThan(500);
  await page.getByRole('link', { name: 'Show in the map' }).click();
  await page.getByLabel('Direction').selectOption('users');
  await page.getByLabel('Depth').selectOption('2');
  expect(new URL(page.url()).hash).toBe('#focus=group0.unit0&depth=2&direction=users');
  const namesOn = (each) => each.locator('.live [data-name]').evaluateAll((all) => all.map((box) => box.dataset.name));
  const other = await visit(page.url());
  await expect.poll(() => namesOn(other)).toEqual(await namesOn(page));
  await page.goBack();
  await expect.poll(() => page.getByLabel('Depth').inputValue()).toBe('1');
  await page.getByLabel('Focus').fill('UNIT8');
  await page.getByLabel('Focus').press('Enter');
  expect(new URL(page.url()).hash).toBe('#focus=group1.unit8&direction=users');
  await other.getByLabel('Focus').fill('');
  await other.getByRole('button', { name: 'Unfold all' }).click();
  expect((await other.locator('[data-name="lone100"] text').first().boundingBox()).height).toBeGreaterThan(11);
  expect(await violationsOf(other)).toEqual([]);
});

test('among hundreds of APIs with long names, a page leads to its siblings, its headings and its source', async () => {
  const long = 'x'.repeat(120);
  const api = (_, index) =>
    `## ${long}${index} -- y\n\n<synopsis>\n<httpservice method="PUT" action="/${long}"/>\n</synopsis>\n\n${['A', 'B', 'C', 'D'].map((title) => `### ${title}\n\ntext\n\n`).join('')}`;
  const folder = folderWith({
    '.apidocrc.json': '{"editUrl": "https://git.example.org/{path}#L{line}"}',
    'ø/a b.md': `# ${long} -- x\n\n${Array.from({ length: 300 }, api).join('')}`,
  });
  apidoc(folder, 'build', '-o', 'site');
  const page = await visit(urlOf('site/index.html', folder));
  await page.locator('.entry a').click();
  await page.locator('.contents a').nth(150).click();
  await page.locator('.side li:has([aria-current]) + li').click();
  expect(await page.locator('.side [aria-current]').innerText()).toBe(`PUT\n${long}151`);
  expect(await page.locator('.side a').count()).toBe(32);
  expect(await page.locator('.outline a').allInnerTexts()).toEqual(['A', 'B', 'C', 'D']);
  expect(await page.getByRole('link', { name: 'Edit this page' }).getAttribute('href')).toBe(
    `https://git.example.org/%C3%B8/a%20b.md#L${3 + 151 * 22}`,
  );
  await page.setViewportSize({ width: 360, height: 740 });
  for (const next of ['All 300…', 'Systems', 'API catalog']) {
    // A page has no width of its own until its style sheet is there.
    await page.waitForLoadState();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByRole('link', { name: next }).first().click();
  }
});

test('the map of 500 systems starts folded, and pans, zooms, unfolds and saves', async () => {
  const folder = folderWith();
  writeCatalog(folder, 500);
  apidoc(folder, 'build', '-o', 'site');
  const page = await visit(urlOf('site/map.html', folder));
  const boxes = page.locator('.live [data-name]');
  await expect.poll(() => boxes.count()).toBe(25);
  await screenshot(page, 'site-500-folded.png');
  const place = () => boxes.first().boundingBox();
  const before = await place();
  await page.mouse.move(20, 500);
  await page.mouse.down();
  await page.mouse.move(70, 500, { steps: 3 });
  await page.mouse.up();
  expect((await place()).x).toBeCloseTo(before.x + 50, 0);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await place()).width).toBeGreaterThan(before.width * 1.3);
  await page.locator('[data-fold="campus"]').press('Enter');
  await expect.poll(() => boxes.count()).toBe(44);
  await screenshot(page, 'site-500-one.png');
  await page.getByRole('button', { name: 'Unfold all' }).click();
  await expect.poll(() => boxes.count()).toBe(500);
  await screenshot(page, 'site-500-all.png');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save as SVG' }).click(),
  ]);
  expect(fs.readFileSync(await download.path(), 'utf8')).toMatch(/^<svg xmlns/);
});

test('a table with a long URL or eleven columns fits a window and a sheet, and Arabic starts at the right', async () => {
  const row = (cell) => `|${Array.from({ length: 11 }, (_, index) => cell(index)).join('|')}|`;
  const wide = [row((index) => `Department${index}`), row(() => '-'), row(() => 'Administration')].join('\n');
  const long = `| URL | Kind |\n|-|-|\n| https://h.example/${'abcdefghij'.repeat(20)} | word |`;
  const folder = folderWith({ 'a.apidoc.md': `# a -- x\n\n${wide}\n\n${long}\n\n- مرحبا بالعالم.\n` });
  apidoc(folder, 'build', '-o', 'site');
  const page = await visit(urlOf('site/system/a.html', folder), { viewport: { width: 700, height: 900 } });
  for (const media of ['screen', 'print']) {
    await page.emulateMedia({ media });
    await screenshot(page, `tables-${media}.png`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(700);
  }
  expect(await page.locator('.prose li').evaluate((item) => getComputedStyle(item).direction)).toBe('rtl');
  expect(await violationsOf(page)).toEqual([]);
});
