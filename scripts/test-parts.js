/** What each part of the tests needs from the machine. */

export const PARTS = ['unit', 'protocol', 'cli', 'browser', 'vscode'];

const BROWSER = ['chromium', 'fonts-dejavu-core'];

/** System packages, by Debian's names. */
const PACKAGES = {
  unit: ['curl', 'libxml2-utils', 'docbook5-xml', 'mandoc'],
  protocol: ['neovim'],
  cli: ['git'],
  browser: [...BROWSER, 'git', 'curl', 'procps'],
  vscode: ['procps'],
};

/** The unit tests that ask a tool for a second opinion, where Windows lacks that tool. */
const NOT_ON_WINDOWS = {
  'test/unit/grammars.test.js': 'code-server',
  'test/unit/export.test.js': 'xmllint and mandoc',
  'test/unit/calls.test.js': 'sh',
};

/** Whether the extension host is a desktop VS Code, and not code-server. */
export function usesDesktop(platform = process.platform, env = process.env) {
  return (platform !== 'linux' || Boolean(env.DISPLAY ?? env.WAYLAND_DISPLAY)) && !env.CODE_SERVER;
}

/** `leftOut` has the test files that cannot run here, each with the tool that it lacks. */
export function needsOf(parts, platform = process.platform, env = process.env) {
  const isUnitOnWindows = (part) => part === 'unit' && platform === 'win32';
  const full = parts.filter((part) => !isUnitOnWindows(part));
  const hostIsInBrowser = parts.includes('vscode') && !usesDesktop(platform, env);
  return {
    packages: [...new Set([...full.flatMap((part) => PACKAGES[part]), ...(hostIsInBrowser ? BROWSER : [])])],
    codeServer: hostIsInBrowser || full.includes('browser') || full.includes('unit'),
    leftOut: parts.some(isUnitOnWindows) ? NOT_ON_WINDOWS : {},
  };
}
