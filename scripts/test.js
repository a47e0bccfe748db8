import { needCodeServer } from './code-server.js';
import { needSystemPackages } from './setup.js';
import { runNode } from './shell.js';

/** `npm test -- unit protocol` runs only those parts. */
const ALL = ['unit', 'protocol', 'cli', 'browser', 'vscode'];
const parts = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const projects = parts.filter((part) => part !== 'vscode');

needSystemPackages();
needCodeServer();
runNode(parts.includes('browser') ? 'scripts/package.js' : 'scripts/build.js');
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
  );
if (parts.includes('vscode')) runNode('test/vscode/run.js');
