import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { WebWorkbench } from '../support/web';

let code;

beforeAll(async () => (code = await WebWorkbench.start()));
afterEach(() => code.reset());
afterAll(() => code?.stop());

test('the preview has its image and its map, follows typing, and says why it sends no request', async () => {
  await code.open('directory.md', 'For the service desk|');
  await code.previewButton.click();
  const view = code.webview;
  await view.locator('svg [data-name="directory"], svg a').first().waitFor({ state: 'attached' });
  expect(await view.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(330);
  await code.open('directory.md', 'For the service desk|');
  await code.keys(' in a browser');
  await view.getByText('For the service desk in a browser').waitFor();
  await view.getByText('Try it').first().click();
  expect(await view.getByRole('button', { name: 'Send' }).first().isDisabled()).toBe(true);
  await view.getByText('A browser may not send requests').first().waitFor();
  await code.screenshot('web-preview.png');
});

test('the map and the Catalog view lead to the sources, and Build Site is hidden', async () => {
  const { page } = code;
  await code.command('apidoc: Show System Map');
  await expect.poll(() => code.webview.locator('[data-name]').count()).toBe(8);
  const header = page.locator('.pane-header', { hasText: 'Catalog' });
  await header.click();
  await header.hover();
  expect(await header.locator('.action-label').evaluateAll((all) => all.map((each) => each.ariaLabel))).not.toContain(
    'Build Site…',
  );
  await code.screenshot('web-map.png');
  await code.webview.locator('[data-name="rooms"]').click();
  await expect.poll(() => code.cursor()).toBe('rooms.xml:3');
  await page.locator('.pane', { has: header }).getByText('portal', { exact: true }).click();
  await expect.poll(() => code.cursor()).toBe('portal.md:1');
});
