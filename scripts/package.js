import fs from 'node:fs';
import path from 'node:path';
import { fail, ROOT, runNode } from './shell.js';

const MAX_BYTES = 3_000_000;

runNode('scripts/build.js');
const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const vsix = path.join(ROOT, `${name}-${version}.vsix`);
runNode(
  'node_modules/@vscode/vsce/vsce',
  'package',
  '--no-dependencies',
  '--allow-missing-repository',
  '--skip-license',
  '--no-rewrite-relative-links',
  '--out',
  vsix,
);
const { size } = fs.statSync(vsix);
if (size > MAX_BYTES) fail(`${vsix} has ${size} bytes, and must stay under ${MAX_BYTES}.`);
