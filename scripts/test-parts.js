/** What each part of the tests needs from the machine. */

/** What `npm test` runs. */
export const USUAL_PARTS = ['unit', 'protocol', 'cli', 'browser', 'vscode'];
export const PARTS = [...USUAL_PARTS, 'database', 'install', 'workbench', 'web'];

const BROWSER = ['chromium', 'fonts-dejavu-core'];

/** System packages, by Debian's names. */
const PACKAGES = {
  unit: ['curl', 'openssl', 'libxml2-utils', 'docbook5-xml', 'mandoc'],
  protocol: ['neovim', 'git'],
  cli: ['git'],
  browser: BROWSER,
  vscode: ['procps', 'git'],
  database: ['postgresql', 'sqlite3'],
  install: ['git'],
  workbench: [...BROWSER, 'git', 'curl', 'procps'],
  web: [...BROWSER, 'unzip'],
};

/** The unit tests that need a tool which Windows lacks. */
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
    codeServer: hostIsInBrowser || ['workbench', 'unit'].some((part) => full.includes(part)),
    leftOut: parts.some(isUnitOnWindows) ? NOT_ON_WINDOWS : {},
  };
}
