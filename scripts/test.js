import { needCodeServer } from './code-server.js';
import { needSystemPackages } from './setup.js';
import { fail, runNode } from './shell.js';
import { needsOf, PARTS, USUAL_PARTS } from './test-parts.js';
import { needVsCodeWeb } from './vscode-web.js';

/** `npm test -- unit protocol` runs only those parts. */
const parts = process.argv.length > 2 ? process.argv.slice(2) : USUAL_PARTS;
for (const part of parts)
  if (!PARTS.includes(part)) fail(`The tests have no part "${part}". They are: ${PARTS.join(' ')}`);
const projects = parts.filter((part) => part !== 'vscode');

const { packages, codeServer, leftOut } = needsOf(parts);
needSystemPackages(packages);
if (codeServer) needCodeServer();
if (parts.includes('web')) needVsCodeWeb();
for (const [file, tool] of Object.entries(leftOut)) console.log(`Left out on Windows, for want of ${tool}: ${file}`);
runNode(
  ['browser', 'workbench', 'web'].some((part) => parts.includes(part)) ? 'scripts/package.js' : 'scripts/build.js',
);
// One at a time, so that the browsers have the machine to themselves.
for (const project of projects)
  runNode(
    'node_modules/vitest/vitest.mjs',
    'run',
    '--config',
    'test/vitest.config.js',
    '--root',
    '.',
    '--project',
    project,
    ...Object.keys(leftOut).flatMap((file) => ['--exclude', file]),
  );
if (parts.includes('vscode')) runNode('test/vscode/run.js');
