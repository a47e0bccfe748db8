/** Makes the pictures of docs/tutorial.md from the files that it shows. Run `npm run package` first. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../scripts/shell.js';
import { launchBrowser } from '../support/browser.js';
import { DOCS, saveStep, tutorialSteps } from '../support/tutorial.js';
import { Workbench } from '../support/workbench.js';

async function editorWithProblem(folder, file) {
  const code = await Workbench.start({ source: folder });
  try {
    const { page } = code;
    await code.open('library.md', 'directory/per|sons');
    await code.previewButton.click();
    await code.webview.locator('h1').first().waitFor();
    await code.command('View: Toggle Primary Side Bar Visibility');
    await code.open('library.md', 'directory/per|sons');
    await page.setViewportSize({ width: 1200, height: 720 });
    await code.editor('library.md').locator('.squiggly-error').waitFor();
    await code.webview.locator('.problems', { hasText: 'Did you mean' }).waitFor();
    // The preview takes a moment to mark the part that the cursor is in.
    await page.waitForTimeout(1000);
    await page.locator('.part.editor').screenshot({ path: file });
  } finally {
    await code.stop();
  }
}

async function sitePage(folder, file, address) {
  execFileSync(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'build', '-o', 'site'], { cwd: folder });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 860, height: 400 } });
    await page.goto(pathToFileURL(path.join(folder, 'site', address)).href);
    await page.screenshot({ path: file, fullPage: true });
  } finally {
    await browser.close();
  }
}

const PICTURES = {
  'images/tutorial-problem.png': editorWithProblem,
  'images/tutorial-system.png': (folder, file) => sitePage(folder, file, 'system/directory.html'),
  'images/tutorial-api.png': (folder, file) => sitePage(folder, file, 'system/directory/person.html'),
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-tutorial-'));
try {
  // The steps after the last picture need the commands to have run.
  const steps = tutorialSteps();
  for (const step of steps.slice(0, steps.findLastIndex(({ picture }) => picture) + 1)) {
    if (step.picture) await PICTURES[step.picture](folder, path.join(DOCS, step.picture));
    else if (step.file) saveStep(folder, step);
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
