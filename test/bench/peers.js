import fs from 'node:fs';
import path from 'node:path';
import MarkdownIt from 'markdown-it';
import { cacheFolder } from '../../scripts/cache.js';
import { needSystemPackages } from '../../scripts/setup.js';
import { run } from '../../scripts/shell.js';
import { Client } from '../support/lsp.js';

const HOME = cacheFolder('peers');

/** VS Code's own servers. Only the benchmark needs them, so they are no dependency of the project. */
function serverPath(language) {
  const file = path.join(HOME, `node_modules/vscode-langservers-extracted/bin/vscode-${language}-language-server`);
  if (!fs.existsSync(file)) {
    fs.mkdirSync(HOME, { recursive: true });
    fs.writeFileSync(
      path.join(HOME, 'package.json'),
      JSON.stringify({ dependencies: { 'vscode-langservers-extracted': '4.10.0' } }),
    );
    run('npm', ['install', '--prefix', HOME, '--ignore-scripts', '--loglevel=error'], { cwd: HOME, stdio: 'ignore' });
  }
  return file;
}

export function htmlServer(folder) {
  return new Client(folder, [serverPath('html'), '--stdio']).start({
    capabilities: { textDocument: { completion: { completionItem: { snippetSupport: true } } } },
  });
}

/** It has no parser of its own, and asks its client for markdown-it's tokens. */
export async function markdownServer(folder) {
  const client = new Client(folder, [serverPath('markdown'), '--stdio']);
  const markdown = new MarkdownIt({ html: true });
  client.connection.onRequest('markdown/parse', ({ uri, text }) => markdown.parse(text ?? client.text(uri), {}));
  client.connection.onRequest('markdown/findMarkdownFilesInWorkspace', () => []);
  await client.start({
    capabilities: { workspace: { workspaceFolders: true }, textDocument: { diagnostic: {} } },
    initializationOptions: { markdownFileExtensions: ['md'] },
  });
  const on = { enabled: 'warning' };
  const validate = {
    enabled: true,
    referenceLinks: on,
    fragmentLinks: on,
    fileLinks: { ...on, markdownFragmentLinks: 'inherit' },
    ignoredLinks: [],
    unusedLinkDefinitions: on,
    duplicateLinkDefinitions: on,
  };
  await client.notify('workspace/didChangeConfiguration', {
    settings: {
      markdown: {
        server: { log: 'off' },
        occurrencesHighlight: { enabled: false },
        suggest: { paths: { enabled: true } },
        validate,
      },
    },
  });
  return client;
}

/** Arguments for a process that reads every file under the current folder, and parses it if asked. It reports how long that took. */
export function readerArgs(parse) {
  const parser = JSON.stringify(path.resolve(import.meta.dirname, '../../node_modules/fast-xml-parser/lib/fxp.cjs'));
  const each = parse
    ? `const parser = new (require(${parser}).XMLParser)({ ignoreAttributes: false }), use = (text) => parser.parse(text);`
    : 'const use = () => {};';
  return [
    '-e',
    `${each} const began = performance.now(); for (const part of fs.readdirSync('.')) for (const name of fs.readdirSync(part)) use(fs.readFileSync(part + '/' + name, 'utf8')); fs.writeSync(3, String(performance.now() - began));`,
  ];
}

/** How long one `xmllint` takes to validate every file under the folder. */
export function xmllintTime(cwd, schema) {
  needSystemPackages(['libxml2-utils']);
  const files = fs.readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith('.xml'));
  const began = performance.now();
  run('xmllint', ['--noout', '--quiet', '--schema', schema, ...files], { cwd, stdio: 'ignore' });
  return performance.now() - began;
}
