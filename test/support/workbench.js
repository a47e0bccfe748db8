import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { CodeServer } from '../../scripts/code-server.js';
import { launchBrowser, QUIET_SETTINGS } from './browser.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
export const VSIX = path.join(ROOT, `${name}-${version}.vsix`);

/** A real VS Code with the packaged extension installed, on a copy of a folder, as a person would use it. */
export class Workbench {
  constructor(source) {
    this.home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-workbench-')));
    this.folder = path.join(this.home, 'university');
    fs.cpSync(source, this.folder, { recursive: true });
  }

  static async start({ source = path.join(ROOT, 'examples'), prepare = () => {}, settings = {}, trust = false } = {}) {
    const self = new Workbench(source);
    prepare(self.folder);
    const own = {
      'workbench.colorTheme': 'Default Light Modern',
      'window.autoDetectColorScheme': false,
      'workbench.editor.enablePreview': false,
      'security.workspace.trust.startupPrompt': 'never',
    };
    self.settings = { ...QUIET_SETTINGS, ...own, ...settings };
    self.server = new CodeServer(self.home, { settings: self.settings, trust });
    self.server.install(VSIX);
    const address = await self.server.start();
    self.browser = await launchBrowser();
    self.page = await self.browser.newPage({
      viewport: { width: 1440, height: 860 },
      locale: 'en-US',
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await self.page.goto(`http://${address}/?folder=${encodeURIComponent(self.folder)}`);
    await self.ready();
    return self;
  }

  ready() {
    return this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 90_000 });
  }

  async stop() {
    await this.browser.close();
    this.server.stop();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** The process id of this window's language server. It is told from others by the folder that it is installed in. */
  languageServer() {
    return Number(execFileSync('pgrep', ['-f', `${this.home}/.*dist/server\\.js`], { encoding: 'utf8' }));
  }

  /** Clicks an empty part of the status bar. */
  #leaveEditor() {
    return this.page.locator('.statusbar').click({ position: { x: 330, y: 10 } });
  }

  /** Picks the row of the quick input that has `label`, after typing `text`. */
  async #pick(text, label) {
    const { page } = this;
    const row = page.locator('.quick-input-list .monaco-list-row.focused', { hasText: label });
    // A command that has only just become available is missing from a list that is already open.
    for (let tries = 10; ; tries--) {
      await this.#leaveEditor();
      await page.keyboard.press('F1');
      try {
        await page.locator('.quick-input-box input').fill(text, { timeout: 3000 });
        await row.waitFor({ timeout: 3000 });
        break;
      } catch (error) {
        if (tries === 0) throw error;
        await page.keyboard.press('Escape');
      }
    }
    await page.keyboard.press('Enter');
  }

  command(title) {
    return this.#pick(`>${title}`, title);
  }

  editor(file) {
    return this.page.locator(`.monaco-editor[data-uri$="/${file}"]`).first();
  }

  /** Opens a file with the cursor at the `|` of a piece of its saved text. */
  async open(file, marked = '|') {
    const text = fs.readFileSync(path.join(this.folder, file), 'utf8');
    const start = text.indexOf(marked.replace('|', ''));
    if (start < 0) throw new Error(`${file} does not hold ${marked}`);
    const lines = text.slice(0, start + marked.indexOf('|')).split('\n');
    if ((await this.page.locator('.editor-group-container').count()) > 1)
      await this.command('View: Focus First Editor Group');
    await this.goTo(file, `${lines.length}:${lines.at(-1).length + 1}`);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  }

  goTo(file, place) {
    return this.#pick(`${file}:${place}`, path.basename(file));
  }

  /** The file and the line that the cursor is on. */
  async cursor() {
    const tab = await this.page
      .locator('.editor-group-container.active .tab.active')
      .getAttribute('data-resource-name');
    return `${tab}:${/Ln (\d+)/.exec(await this.page.locator('.statusbar').innerText())?.[1]}`;
  }

  /** Types key by key, at a person's pace. `{Name}` presses that key, and `{{` is a brace. */
  async keys(text, delay = 45) {
    for (const [, name, key] of text.matchAll(/\{([A-Z][\w+.]*)\}|(\{(?=\{)|.|\n)(?:(?<=\{)\{)?/gsu)) {
      if (name) await this.page.keyboard.press(name);
      else await this.page.keyboard.type(key);
      if (delay > 0) await this.page.waitForTimeout(delay);
    }
  }

  /** Types a key every `interval` milliseconds, as fingers do: without waiting for the editor to keep up. */
  async typeAtPace(text, interval) {
    const session = await this.page.context().newCDPSession(this.page);
    const sent = [];
    for (const key of text) {
      const event = key === '\n' ? { key: 'Enter', code: 'Enter', windowsVirtualKeyCode: 13 } : { key };
      sent.push(
        session.send('Input.dispatchKeyEvent', { type: 'keyDown', text: key === '\n' ? '\r' : key, ...event }),
        session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...event }),
      );
      await new Promise((resolve) => setTimeout(resolve, interval));
    }
    await Promise.all(sent);
    await session.detach();
  }

  /** The rows of the completion list, if it is open. */
  suggestions() {
    return this.page.locator('.suggest-widget.visible .monaco-list-row .label-name').allInnerTexts();
  }

  /** The lines in view of the focused editor, without the hints that stand in them. */
  shownText() {
    return this.page
      .locator('.editor-instance .monaco-editor.focused .view-lines')
      .first()
      .evaluate((lines) =>
        [...lines.children]
          .sort((a, b) => parseFloat(a.style.top) - parseFloat(b.style.top))
          .map((line) =>
            [...line.querySelectorAll('span > span:not([class*="dyn-rule"])')].map((span) => span.textContent).join(''),
          )
          .join('\n')
          .replaceAll('\u00a0', ' '),
      );
  }

  /** It is there once the active file has been found to be ours. */
  get previewButton() {
    return this.page.locator('.editor-actions [aria-label^="Open Preview to the Side"].codicon-book');
  }

  /**
   * Opens the list behind `{}` in the status bar, and gives the row that has this text. The editor loses its focus first:
   * VS Code 1.100 redraws the list when that happens, which would swallow a click.
   */
  async languageStatus(text) {
    await this.#leaveEditor();
    await this.page.locator('[id="status.languageStatus"]').hover();
    const row = this.page.locator('.hover-language-status', { hasText: text });
    await row.waitFor();
    return row;
  }

  /** The page of the preview or of the map. */
  get webview() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  async reset() {
    await this.page.keyboard.press('Escape');
    while ((await this.page.locator('.tab').count()) > 0) {
      const before = await this.page.locator('.tab').count();
      await this.page.locator('.tab').last().click();
      await this.command('View: Revert and Close Editor');
      await this.page.waitForFunction((count) => globalThis.document.querySelectorAll('.tab').length < count, before);
    }
  }

  async setTheme(theme, kind) {
    await this.#leaveEditor();
    await this.page.keyboard.press('Control+k');
    await this.page.keyboard.press('Control+t');
    await this.page.locator('.quick-input-box input[placeholder*="Color Theme"]').fill(theme);
    await this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: theme }).waitFor();
    await this.page.keyboard.press('Enter');
    await this.page.locator(`.monaco-workbench.${kind}`).waitFor();
  }

  /** With `SCREENSHOTS` set to a folder, saves what the window shows there. */
  async screenshot(file) {
    if (!process.env.SCREENSHOTS) return;
    await this.page.waitForTimeout(700);
    await this.page.screenshot({ path: path.join(process.env.SCREENSHOTS, file) });
  }
}
