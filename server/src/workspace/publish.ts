import fs from 'node:fs';
import path from 'node:path';
import type { Catalog, Definition } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { fingerprint } from '../render/html';
import { Site } from '../render/site/pages';
import { percentDecode } from '../syntax/prose/references';
import { assetPath, loadGraphviz } from './assets';
import { describeError, isInside, realPath, relativePath, statOf } from './files';
import { SiteFolder } from './site-folder';
import { objectionToSvg } from './svg';

export interface Publication {
  readonly catalog: Catalog;
  readonly systems: readonly Definition[];
  readonly title: string;
  readonly output: string;
  /** Images are published from inside these folders only. */
  readonly imageRoots: readonly string[];
  onProgress(done: number, total: number): void;
  onNote(note: string): void;
}

const ASSETS = ['site.css', 'site.js', 'site-map.js', 'graphviz.js'];
const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|svg)$/i;

function readImage(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw new Error(`the image ${relativePath(process.cwd(), file)} cannot be read: ${describeError(error)}`, {
      cause: error,
    });
  }
}

/** Builds the site, and gives the number of its pages. */
export async function publish(publication: Publication): Promise<number> {
  const { catalog, systems, title, imageRoots } = publication;
  const graphviz = await loadGraphviz();
  const folder = await SiteFolder.open(publication.output);
  const objections = new Map<string, string | undefined>();
  const objectionToContent = (file: string): string | undefined => {
    if (!objections.has(file)) objections.set(file, /\.svg$/i.test(file) ? objectionToSvg(readImage(file)) : undefined);
    return objections.get(file);
  };

  const image = (document: Document, written: string): string | undefined => {
    const local = percentDecode(written.replace(/[?#].*/s, ''));
    const home = imageRoots.find((root) => isInside(document.id, root)) ?? path.dirname(document.id);
    const file = realPath(path.join(local.startsWith('/') ? home : path.dirname(document.id), local));
    const root = imageRoots.find((each) => isInside(file, each));
    const objection =
      root === undefined
        ? 'it lies outside the catalog'
        : !statOf(file)?.isFile()
          ? 'there is no such file'
          : IMAGE.test(file)
            ? objectionToContent(file)
            : 'it is no image';
    if (objection)
      return void publication.onNote(
        `${relativePath(process.cwd(), document.id)}: left out the image ${written}, as ${objection}`,
      );
    const target = `images/${fingerprint(`${imageRoots.indexOf(root!)}/${relativePath(root!, file)}`)}${path.extname(file).toLowerCase()}`;
    if (!folder.has(target)) folder.add(target, readImage(file));
    return target;
  };

  try {
    const site = new Site(catalog, systems, { title, graphviz, image });
    const total = site.pageCount;
    let done = 0;
    for (const file of site.files()) {
      folder.add(file.path, file.content);
      if (file.path.endsWith('.html')) publication.onProgress(++done, total);
    }
    for (const name of ASSETS) folder.add(`assets/${name}`, fs.readFileSync(assetPath(name)));
    for (const file of folder.commit())
      publication.onNote(`${file} is no longer part of the site, but was changed by hand and so stays`);
    return total;
  } catch (error) {
    folder.abandon();
    throw error;
  }
}
