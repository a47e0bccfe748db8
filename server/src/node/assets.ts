import type { instance } from '@viz-js/viz';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Graphviz } from '../shared/map/graphviz';

/** One of the scripts and style sheets that the build puts beside the bundles. */
export function assetPath(name: string): string {
  return fileURLToPath(new URL(`./web/${name}`, import.meta.url));
}

/** Each call makes a new instance, which the caller keeps. Pages use the same file, so it is packaged once. */
export function loadGraphviz(): Promise<Graphviz> {
  return (createRequire(import.meta.url)(assetPath('graphviz.js')) as { instance: typeof instance }).instance();
}
