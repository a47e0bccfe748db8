import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { format } from 'node:util';
import { chromium } from 'playwright-core';
import { chromiumPath } from '../../scripts/setup.js';
import { ROOT, run } from '../../scripts/shell.js';
import { needVsCodeWeb } from '../../scripts/vscode-web.js';
import { bundle } from '../vscode/bundle.js';
import { QUIET_FLAGS } from './browser.js';
import { VSIX, Workbench } from './workbench.js';

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** An extension that offers a copy of the folder as `memory:/work`. */
function memoryProvider(home, folder) {
  const extension = path.join(home, 'memory');
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile());
  const files = names.map((name) => [
    `/work/${name.replaceAll(path.sep, '/')}`,
    fs.readFileSync(path.join(folder, name), 'utf8'),
  ]);
  bundle('test/web/memory-provider.js', path.join(extension, 'main.js'), {
    define: { FILES: JSON.stringify(Object.fromEntries(files)) },
  });
  const manifest = { name: 'memory', publisher: 'test', version: '1.0.0', engines: { vscode: '^1.100.0' } };
  fs.writeFileSync(
    path.join(extension, 'package.json'),
    JSON.stringify({ ...manifest, browser: 'main.js', activationEvents: ['onFileSystem:memory'] }),
  );
  return { extensionPaths: [extension], folderUri: 'memory:/work' };
}

/** VS Code for the Web with the packaged extension, on a folder that it can change only in its own memory. */
export class WebWorkbench extends Workbench {
  /** `suite` is an extension-host suite to run. `log` then gets its lines, and `exited` its code. */
  static async start({ source = path.join(ROOT, 'examples'), canSearch = true, suite } = {}) {
    const self = new WebWorkbench(source);
    const { home } = self;
    run('unzip', ['-q', VSIX, '-d', home]);
    const extension = path.join(home, 'extension');
    const tools = needVsCodeWeb();
    const port = await freePort();
    const server = await createRequire(path.join(tools, 'package.json'))('@vscode/test-web').open({
      ...{
        browserType: 'none',
        quality: 'stable',
        commit: 'npm',
        testRunnerDataDir: tools,
        esm: true,
        host: '127.0.0.1',
        port,
      },
      ...(canSearch ? { folderPath: self.folder } : memoryProvider(home, self.folder)),
      extensionDevelopmentPath: extension,
      extensionTestsPath: suite && bundle(suite, path.join(extension, 'suite.cjs')),
    });
    self.server = { stop: () => server.dispose() };

    // A webview's service worker is on a subdomain, and needs third-party cookies.
    fs.mkdirSync(path.join(home, 'profile/Default'), { recursive: true });
    fs.writeFileSync(path.join(home, 'profile/Default/Preferences'), '{"profile":{"cookie_controls_mode":0}}');
    self.browser = await chromium.launchPersistentContext(path.join(home, 'profile'), {
      executablePath: chromiumPath(),
      locale: 'en-US',
      viewport: { width: 1440, height: 860 },
      args: [
        ...QUIET_FLAGS,
        '--host-resolver-rules=MAP localhost 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND',
      ],
    });
    self.page = await self.browser.newPage();
    self.log = [];
    let exit;
    self.exited = new Promise((resolve) => (exit = resolve));
    await self.page.exposeFunction('codeAutomationLog', (_, args) => self.log.push(format(...args)));
    await self.page.exposeFunction('codeAutomationExit', exit);
    await self.page.goto(`http://localhost:${port}/`);
    if (!suite) await self.ready();
    return self;
  }

  /** Quick Open finds no file here. */
  async goTo(file, place) {
    const { page } = this;
    await page.locator('.explorer-folders-view').getByText(file, { exact: true }).dblclick();
    await page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
    await page.keyboard.press('Control+g');
    await page.locator('.quick-input-box input').fill(`:${place}`);
    await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: place.split(':')[0] }).waitFor();
    await page.keyboard.press('Enter');
  }
}
