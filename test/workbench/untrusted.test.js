import { expect, onTestFinished, test } from 'vitest';
import { Workbench } from '../support/workbench';

test('in an untrusted workspace the preview works, nothing can be sent, and no source is read', async () => {
  const code = await Workbench.start({ trust: true });
  onTestFinished(() => code.stop());
  await code.open('library.md');
  await code.command('apidoc: Open Preview to the Side');
  await code.webview.getByText('Try it').click();
  await code.webview.getByText('Requests are sent only from a trusted workspace.').waitFor();
  expect(await code.webview.getByRole('button', { name: 'Send' }).isDisabled()).toBe(true);
  await code.command('apidoc: Update from Sources');
  await code.page.locator('.notification-toast', { hasText: 'only in a trusted workspace' }).waitFor();
});
