import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CodeServer } from './code-server.js';
import { ROOT, run, runNode, which } from './shell.js';

const examples = path.join(ROOT, 'examples');
const first = path.join(examples, 'directory.md');
const env = { APIDOC_START_FILE: first, APIDOC_START_ID: String(Date.now()) };

if (which('code')) {
  runNode('scripts/build.js');
  run('code', ['--new-window', `--extensionDevelopmentPath=${ROOT}`, examples, first], {
    env: { ...process.env, ...env },
  });
} else {
  runNode('scripts/package.js');
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'apidoc-start-'));
  const password = randomBytes(12).toString('base64url');
  const server = new CodeServer(home, { password, settings: { 'git.openRepositoryInParentFolders': 'never' } });
  const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  server.install(path.join(ROOT, `${name}-${version}.vsix`));
  const address = await server.start(env);
  process.on('exit', () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  console.log(
    `\nOpen     http://${address}/?folder=${encodeURIComponent(examples)}\nPassword ${password}\n\nCtrl+C stops it.`,
  );
}
