import { expect, onTestFinished, test } from 'vitest';
import { WebWorkbench } from '../support/web';

test.each([
  ['with', true],
  ['without', false],
])('the extension-host suite passes in a browser, on a file system %s a search provider', async (_, canSearch) => {
  const web = await WebWorkbench.start({ canSearch, suite: 'test/vscode/virtual.js' });
  onTestFinished(() => web.stop());
  await web.exited;
  const report = web.log.filter((line) => /^\s*(?:✗|\d+ passed)/.test(line));
  expect(report.join('\n')).toMatch(/^[1-9]\d* passed, 0 failed$/);
});
