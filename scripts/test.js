/** `npm test -- unit protocol` runs only those parts, and `npm test -- test/unit/map.test.js` only that file. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { needCodeServer } from './code-server.js';
import { needSystemPackages } from './setup.js';
import { fail, ROOT, runNode } from './shell.js';
import { needsOf, PARTS, USUAL_PARTS } from './test-parts.js';
import { reportOf } from './test-report.js';
import { needVsCodeWeb } from './vscode-web.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : USUAL_PARTS;
const partOf = (name) => /^(?:\.[/\\])?test[/\\](\w+)[/\\]/.exec(name)?.[1] ?? name;
const parts = [...new Set(names.map(partOf))];
for (const part of parts)
  if (!PARTS.includes(part)) fail(`The tests have no part "${part}". They are: ${PARTS.join(' ')}`);

const { packages, codeServer, leftOut } = needsOf(parts);
needSystemPackages(packages);
if (codeServer) needCodeServer();
if (parts.includes('web')) needVsCodeWeb();
for (const [file, tool] of Object.entries(leftOut)) console.log(`Left out on Windows, for want of ${tool}: ${file}`);
runNode(['workbench', 'web'].some((part) => parts.includes(part)) ? 'scripts/package.js' : 'scripts/build.js');

const succeeds = (...args) => spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status === 0;

function runVitest(part) {
  const json = path.join(os.tmpdir(), `apidoc-${process.pid}-${part}.json`);
  const passed = succeeds(
    ...['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/vitest.config.js', '--root', '.', '--project', part],
    ...['--reporter=default', '--reporter=json', `--outputFile.json=${json}`],
    ...Object.keys(leftOut).flatMap((file) => ['--exclude', file]),
    ...(names.includes(part) ? [] : names.filter((name) => partOf(name) === part)),
  );
  const files = fs.existsSync(json) ? JSON.parse(fs.readFileSync(json, 'utf8')).testResults : [];
  fs.rmSync(json, { force: true });
  const failed = files.filter(({ status }) => status === 'failed');
  return { passed, failedFiles: failed.map(({ name }) => path.relative(ROOT, name).replaceAll(path.sep, '/')) };
}

// One at a time, so that the browsers have the machine to themselves. A failure does not stop the later parts.
const results = parts.map((part) => {
  const start = performance.now();
  const result = part === 'vscode' ? { passed: succeeds('test/vscode/run.js'), failedFiles: [] } : runVitest(part);
  return { part, ...result, seconds: (performance.now() - start) / 1000 };
});
console.log(reportOf(results));
process.exitCode = results.every(({ passed }) => passed) ? 0 : 1;
