/** Runs on-disk.js in a real extension host: a desktop VS Code where there is a desktop, and otherwise code-server. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { format } from 'node:util';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { CodeServer, VSCODE_VERSION } from '../../scripts/code-server.js';
import { fail, ROOT } from '../../scripts/shell.js';
import { usesDesktop } from '../../scripts/test-parts.js';
import { launchBrowser, QUIET_SETTINGS } from '../support/browser.js';
import { bundle } from './bundle.js';
import { executableAt } from './executable.js';

// Inside the extension's folder, as VS Code gives only such a file the extension's API.
const suite = bundle('test/vscode/on-disk.js', path.join(ROOT, '.vscode-test/suite.cjs'));
const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-vscode-')));
const workspace = path.join(home, 'workspace');
fs.cpSync(path.join(ROOT, 'examples'), workspace, { recursive: true });

/** It is shown after a failure, as it alone tells why a run was broken off. */
const workbenchLog = [];

async function onDesktop() {
  const launchArgs = [workspace, '--disable-extensions', `--user-data-dir=${path.join(home, 'data')}`];
  await runTests({
    vscodeExecutablePath: executableAt(await downloadAndUnzipVSCode(`${VSCODE_VERSION}.0`)),
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: suite,
    launchArgs,
  });
}

async function inBrowser() {
  const server = new CodeServer(home, { settings: QUIET_SETTINGS });
  // Later versions ignore the payload without this.
  const address = await server.start({ VSCODE_OPTIONS: 'enable-smoke-test-driver' });
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 }, locale: 'en-US' });
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await page.exposeFunction('codeAutomationLog', (_, args) =>
    /^\s*(?:[✓✗]|\d+ passed)/.test(args[0]) ? console.log(format(...args)) : workbenchLog.push(format(...args)),
  );
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && workbenchLog.push(message.text()));
  await page.exposeFunction('codeAutomationExit', finish);
  const remote = (file) => `vscode-remote://${address}${file}`;
  const payload = JSON.stringify([
    ['extensionDevelopmentPath', remote(ROOT)],
    ['extensionTestsPath', remote(suite)],
    ['skipWelcome', 'true'],
  ]);
  await page.goto(`http://${address}/?${new URLSearchParams({ folder: workspace, payload })}`);
  await Promise.race([finished, pause(600_000, undefined, { ref: false })]);
  await browser.close();
  server.stop();
}

const useDesktop = usesDesktop();
console.log(`The extension-host suite, in VS Code ${VSCODE_VERSION} (${useDesktop ? 'desktop' : 'code-server'})`);
await (useDesktop ? onDesktop() : inBrowser());

// The suite says so itself, as an exit code of 0 could also mean that it never ran.
const passed = fs.existsSync(path.join(home, 'passed'));
fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
if (!passed)
  fail([...workbenchLog.slice(-30), 'The extension-host suite failed, or did not run to its end.'].join('\n'));
process.exit(0);
