import fs from 'node:fs';
import path from 'node:path';
import { fail, ROOT, run, which } from './shell.js';

export const DOCBOOK_SCHEMA = process.env.DOCBOOK_SCHEMA ?? '/usr/share/xml/docbook/schema/rng/5.0/docbook.rng';

export function chromiumPath() {
  return process.env.CHROMIUM ?? which('chromium', 'chromium-browser', 'google-chrome');
}

/** Where PostgreSQL's server programs are. Debian keeps them off the PATH. */
export function postgresFolder() {
  const versions = fs.existsSync('/usr/lib/postgresql') ? fs.readdirSync('/usr/lib/postgresql') : [];
  const found = [...versions.map((version) => `/usr/lib/postgresql/${version}/bin/initdb`), which('initdb')];
  const initdb = found.find((file) => file && fs.existsSync(file));
  return initdb && path.dirname(fs.realpathSync(initdb));
}

/** Each Debian package, with a test of whether it is installed. */
const SYSTEM_PACKAGES = {
  chromium: chromiumPath,
  'fonts-dejavu-core': () => !isDebian() || fs.existsSync('/usr/share/fonts/truetype/dejavu'),
  ripgrep: () => which('rg'),
  'g++': () => which('g++', 'c++'),
  make: () => which('make'),
  python3: () => which('python3'),
  unzip: () => which('unzip'),
  openssl: () => which('openssl'),
  git: () => which('git'),
  curl: () => which('curl'),
  procps: () => process.platform === 'win32' || which('ps'),
  'libxml2-utils': () => which('xmllint'),
  'docbook5-xml': () => fs.existsSync(DOCBOOK_SCHEMA),
  hugo: () => which('hugo'),
  mandoc: () => which('mandoc'),
  neovim: () => which('nvim'),
  postgresql: postgresFolder,
  sqlite3: () => which('sqlite3'),
};

function isDebian() {
  return fs.existsSync('/etc/debian_version');
}

/** Installs missing packages if run as root on Debian. Otherwise lists them and exits. */
export function needSystemPackages(names) {
  const missing = names.filter((name) => !SYSTEM_PACKAGES[name]());
  if (missing.length === 0) return;
  if (!isDebian() || process.getuid?.() !== 0)
    fail(
      `These system packages are missing (by Debian's names): ${missing.join(' ')}\nInstall them, and run this again.`,
    );
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], { env });
}

/** Installs the npm packages, unless the lock file's are there already. */
export function needNodeModules() {
  const installed = path.join(ROOT, 'node_modules/.package-lock.json');
  const versionsIn = (file) => JSON.parse(fs.readFileSync(file, 'utf8')).packages;
  const present = fs.existsSync(installed) ? versionsIn(installed) : {};
  const wanted = Object.entries(versionsIn(path.join(ROOT, 'package-lock.json')));
  if (wanted.every(([name, { version, optional }]) => name === '' || optional || present[name]?.version === version))
    return;
  // `npm install -g` from a git URL passes its own settings down to us, and they would make this install global too.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(?:global|location|prefix|omit|dry_run)$/i.test(name)),
  );
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], { env });
}
