import type { SystemGraph } from '../../shared/map/graph';
import { create } from '../../shared/web/dom';
import { MapExplorer } from '../../shared/web/map-explorer';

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

let isRestoring = false;

/** Keeps the view in the URL, so that it can be shared and Back undoes a step. */
function onView(state: string): void {
  if (!isRestoring && state !== location.hash.slice(1)) history.pushState(undefined, '', `#${state}`);
}

void MapExplorer.start(document.getElementById('map')!, { href: (name) => hrefs.get(name), save, onView }).then(
  (explorer) => {
    const follow = (): void => {
      isRestoring = true;
      explorer.show(data.graph, location.hash.slice(1));
      isRestoring = false;
    };
    follow();
    window.addEventListener('popstate', follow);
  },
);
