import fs from 'node:fs';
import { relativePath } from '../../files/paths';
import { Site } from '../../render/site/pages';
import { assetPath, loadGraphviz } from '../assets';
import { realPath } from '../disk';
import { Copies } from './copies';
import type { Publication } from './publication';
import { SiteFolder } from './site-folder';

const ASSETS = ['site.css', 'site.js', 'site-map.js', 'graphviz.js'];

/** Builds the site, and returns the number of pages. */
export async function publish(publication: Publication): Promise<number> {
  const { catalog, systems, title } = publication;
  const graphviz = await loadGraphviz();
  const folder = await SiteFolder.open(publication.output);
  const top = realPath(catalog.folder ?? process.cwd());
  const copies = new Copies(publication, folder);
  try {
    const site = new Site(catalog, systems, {
      title,
      graphviz,
      image: (document, written) => copies.image(document, written),
      attachment: (document, href, file) => copies.attachment(document, href, file),
      sourcePath: ({ id }) => relativePath(top, id),
      dateOf: ({ id }) => publication.dates.get(id),
      onUnlinked: (document, href, reason) => copies.leaveOut(document, `link to ${href}`, reason),
    });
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
