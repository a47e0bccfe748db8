/** The time from starting the server until it has read a catalog and answered a request about all of it. */
import fs from 'node:fs';
import path from 'node:path';
import { needSystemPackages } from '../../scripts/setup.js';
import { ROOT } from '../../scripts/shell.js';
import { launchBrowser } from '../support/browser.js';
import { Client } from '../support/lsp.js';
import { median } from './measure.js';

const QUERY = { query: 'sys7/api1' };

export async function startInNode(folder) {
  const began = performance.now();
  const client = await new Client(folder).start();
  const symbols = await client.request('workspace/symbol', QUERY);
  client.stop();
  if (symbols.length === 0) throw new Error('The server has found nothing.');
  return performance.now() - began;
}

/** Runs in the page, which stands in for the editor and has all files at hand. */
async function startWorker(query) {
  const { script, folders, files } = globalThis.given;
  const began = performance.now();
  const worker = new globalThis.Worker(URL.createObjectURL(new Blob([script])));
  const send = (message) => worker.postMessage({ jsonrpc: '2.0', ...message });
  const missing = { error: 'no such file', code: 'ENOENT' };
  const symbols = await new Promise((resolve) => {
    worker.onmessage = ({ data: { id, method, params, result } }) => {
      if (method === 'apidoc/readFiles') {
        const list = (uri) => (folders[uri] ? { entries: folders[uri] } : missing);
        const read = (uri) => ({ content: new TextEncoder().encode(files[uri]) });
        send({ id, result: { folders: params.folders.map(list), files: params.files.map(read) } });
      } else if (id === 'start') {
        send({ method: 'initialized', params: {} });
        send({ id: 'ask', method: 'workspace/symbol', params: query });
      } else if (id === 'ask') resolve(result);
    };
    send({
      id: 'start',
      method: 'initialize',
      params: { rootUri: 'bench:/work', capabilities: {}, initializationOptions: { readsFiles: ['bench'] } },
    });
  });
  worker.terminate();
  if (symbols.length === 0) throw new Error('The server has found nothing.');
  return performance.now() - began;
}

export async function startInBrowser(folder, rounds) {
  needSystemPackages(['chromium']);
  const given = { script: fs.readFileSync(path.join(ROOT, 'dist/browser/worker.js'), 'utf8'), folders: {}, files: {} };
  const uriOf = (name) => path.posix.join('bench:/work', name.replaceAll(path.sep, '/'));
  for (const name of fs.readdirSync(folder, { recursive: true })) {
    const kind = name.endsWith('.xml') ? 'file' : 'folder';
    (given.folders[uriOf(path.dirname(name))] ??= []).push({ name: path.basename(name), kind });
    if (kind === 'file') given.files[uriOf(name)] = fs.readFileSync(path.join(folder, name), 'utf8');
  }
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.evaluate((json) => void (globalThis.given = JSON.parse(json)), JSON.stringify(given));
  const times = [];
  while (times.length < rounds) times.push(await page.evaluate(startWorker, QUERY));
  await browser.close();
  return median(times);
}
