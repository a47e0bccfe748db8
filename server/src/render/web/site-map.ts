import type { SystemGraph } from '../map/view';
import { create } from './dom';
import { MapExplorer } from './map-explorer';

const data = JSON.parse(document.getElementById('map-data')!.textContent) as {
  graph: SystemGraph;
  hrefs: [string, string][];
};
const hrefs = new Map(data.hrefs);

function save(svg: string): void {
  const href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  create('a', { href, download: 'map.svg' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

void MapExplorer.start(document.getElementById('map')!, { href: (name) => hrefs.get(name), save }).then((explorer) =>
  explorer.show(data.graph),
);
