import { createConnection } from 'vscode-languageserver/node';
import type { Host } from '../lsp/host';
import { serve } from '../lsp/server';
import { loadGraphviz } from './assets';
import { DISK } from './disk';
import { GIT_HISTORY } from './history';

const NODE: Omit<Host, 'connect'> = {
  disk: DISK,
  history: GIT_HISTORY,
  loadGraphviz,
  later: (work) => void setImmediate(work),
};

/** Serves on standard input and output. Returns 0, the exit code unless something fails later. */
export function serveOnStreams(): number {
  serve({ ...NODE, connect: (options) => createConnection(process.stdin, process.stdout, options) });
  return 0;
}

/** The process's flags say how to connect. */
export function serveByFlags(): void {
  serve({ ...NODE, connect: (options) => createConnection(options) });
}
