import fs from 'node:fs';
import path from 'node:path';
import { needNodeModules } from './setup.js';
import { ROOT } from './shell.js';

needNodeModules();
const { build, context } = await import('esbuild');

/** `--watch` builds again after each change, and `--debug` adds source maps. */
const watches = process.argv.includes('--watch');
const debugs = watches || process.argv.includes('--debug');

const dist = path.join(ROOT, 'dist');
const common = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: !debugs,
  sourcemap: debugs,
  logLevel: watches ? 'info' : 'warning',
  metafile: true,
};
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const browser = { ...common, target: ['chrome123', 'firefox120', 'safari17.5'] };

const BUNDLES = [
  // Split, so that each `import()` is a file of its own, which is read only when it is needed.
  {
    ...node,
    entryPoints: { cli: 'server/src/cli/main.ts', server: 'server/src/node/server.ts' },
    outdir: dist,
    format: 'esm',
    splitting: true,
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
    },
  },
  {
    ...node,
    entryPoints: ['client/src/node/extension.ts'],
    outfile: path.join(dist, 'extension.cjs'),
    format: 'cjs',
    external: ['vscode'],
  },
  {
    ...browser,
    entryPoints: ['client/src/browser/extension.ts'],
    outfile: path.join(dist, 'browser/extension.cjs'),
    format: 'cjs',
    external: ['vscode'],
  },
  // One file, as VS Code starts an extension's workers as classic scripts.
  { ...browser, entryPoints: ['server/src/browser/worker.ts'], outdir: path.join(dist, 'browser') },
  {
    ...browser,
    entryPoints: [
      ...['site.ts', 'site-map.ts', 'site.css'].map((name) => `server/src/render/web/${name}`),
      ...['preview.ts', 'map.ts', 'site-links.ts', 'webview.css'].map((name) => `client/src/webview/${name}`),
    ],
    entryNames: '[name]',
    outdir: path.join(dist, 'web'),
  },
];

fs.rmSync(dist, { recursive: true, force: true });
const results = await Promise.all(BUNDLES.map((options) => build(options)));

// Pages load Graphviz as a script and Node as CommonJS, both from this one copy.
fs.copyFileSync(path.join(ROOT, 'node_modules/@viz-js/viz/dist/viz-global.js'), path.join(dist, 'web/graphviz.js'));
fs.writeFileSync(path.join(dist, 'web/package.json'), '{ "type": "commonjs" }\n');
fs.writeFileSync(path.join(dist, 'package.json'), '{ "type": "module" }\n');
fs.chmodSync(path.join(dist, 'cli.js'), 0o755);

const inputs = results
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .filter((input) => !input.startsWith('(disabled):'));
const packages = new Set([
  'node_modules/@viz-js/viz',
  ...inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
]);
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(ROOT, folder, 'package.json'), 'utf8'));
  const file = fs.readdirSync(path.join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? fs.readFileSync(path.join(ROOT, folder, file), 'utf8').trim() : ''}\n`;
});
fs.writeFileSync(path.join(dist, 'THIRD-PARTY-NOTICES.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`));

if (watches) for (const options of BUNDLES) await (await context(options)).watch();
