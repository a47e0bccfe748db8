import { expect, onTestFinished, test } from 'vitest';
import { write } from '../support/fixture';
import { Workbench } from '../support/workbench';

test("a click on a problem's code shows what the rule means", async () => {
  const code = await Workbench.start({
    prepare: (folder) => write(folder, { 'a.md': '# a -- x\n<uses ref="none"/>\n' }),
  });
  onTestFinished(() => code.stop());
  await code.open('a.md');
  await code.previewButton.waitFor();
  await code.command('View: Focus Problems');
  await code.page.locator('.markers-panel a', { hasText: 'unresolved-ref' }).click();
  await expect.poll(() => code.webview.locator('pre').first().innerText()).toContain('<uses ref="payrol"/>');
  await code.screenshot('explain.png');
});
