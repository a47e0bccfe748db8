import fs from 'node:fs';
import path from 'node:path';
import { extensionPage } from './extension-page.js';
import { fail, ROOT, runNode } from './shell.js';

const MAX_BYTES = 3_000_000;

runNode('scripts/build.js');
const { name, version, repository } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const page = 'dist/extension-page.md';
fs.writeFileSync(
  path.join(ROOT, page),
  extensionPage(fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8'), repository),
);
const vsix = path.join(ROOT, `${name}-${version}.vsix`);
runNode(
  'node_modules/@vscode/vsce/vsce',
  'package',
  '--no-dependencies',
  '--allow-missing-repository',
  '--skip-license',
  '--no-rewrite-relative-links',
  '--readme-path',
  page,
  '--out',
  vsix,
);
const { size } = fs.statSync(vsix);
if (size > MAX_BYTES) fail(`${vsix} has ${size} bytes, and must stay under ${MAX_BYTES}.`);
