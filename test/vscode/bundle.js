import path from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../../scripts/shell.js';

/** An extension host loads one CommonJS file, and in a browser that can require nothing but `vscode`. */
export function bundle(entry, outfile, options = {}) {
  buildSync({
    entryPoints: [path.join(ROOT, entry)],
    outfile,
    bundle: true,
    format: 'cjs',
    external: ['vscode', 'node:*'],
    ...options,
  });
  return outfile;
}
