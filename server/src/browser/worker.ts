import type { instance } from '@viz-js/viz';
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser';
import { serve } from '../lsp/server';

const scope = self as unknown as Worker & { importScripts(url: string): void; Viz: { instance: typeof instance } };

// `later` uses a message channel. A timer would wait 4 ms each time, and far longer in a hidden tab.
const turns = new MessageChannel();
const waiting: (() => void)[] = [];
turns.port1.onmessage = () => waiting.shift()!();

serve({
  connect: (options) => createConnection(new BrowserMessageReader(scope), new BrowserMessageWriter(scope), options),
  loadGraphviz(assets) {
    scope.importScripts(`${assets}/graphviz.js`);
    return scope.Viz.instance();
  },
  later(work) {
    waiting.push(work);
    turns.port2.postMessage(undefined);
  },
});
