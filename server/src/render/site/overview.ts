import { groupBy } from '../../model/group-by';
import { compareNames, hierarchyOf } from '../../model/names';
import { type Content, h, Html, joined } from '../../shared/html';
import type { SystemGraph } from '../../shared/map/graph';
import type { Graphviz } from '../../shared/map/graphviz';
import { layOut } from '../../shared/map/layout';
import { drawMap } from '../../shared/map/svg';
import { initiallyUnfolded, viewOf } from '../../shared/map/view';
import { struckIf } from '../page';
import { breakable } from '../sections';

export interface Listed {
  readonly name: string;
  readonly href: string;
  readonly abstract: string;
  readonly classes: readonly string[];
  readonly deprecated: boolean;
  readonly apis: number;
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

function wholeMap(graph: SystemGraph, systems: readonly Listed[], graphviz: Graphviz): Html {
  const hrefs = new Map(systems.map(({ name, href }) => [name, href]));
  return drawMap(layOut(viewOf(graph, { unfolded: initiallyUnfolded(graph) }), graphviz), {
    title: 'All systems',
    href: (name) => hrefs.get(name),
  });
}

/** The index shows a map only up to this many systems, since more are not readable at the width of a page. */
const MAP_ON_INDEX = 30;

export function renderIndex(title: string, systems: readonly Listed[], graph: SystemGraph, graphviz: Graphviz): Html {
  const byName = new Map(systems.map((system) => [system.name, system]));
  const below = hierarchyOf(byName.keys());
  const branch = (parent: string): Content => {
    const items = below.get(parent)!.map((name) => {
      const system = byName.get(name);
      const entry = system
        ? h`<a href="${system.href}">${struckIf(system.deprecated, breakable(name))}</a> <span>${system.abstract}</span> <span class="muted">${system.apis > 0 && count(system.apis, 'API')}</span>`
        : h`<span class="muted">${breakable(name)}</span>`;
      return h`<li><div class="entry">${entry}</div>${branch(name)}</li>`;
    });
    return items.length > 0 && h`<ul class="tree">${items}</ul>`;
  };
  const classes = groupBy(
    systems.flatMap((system) => system.classes.map((name) => ({ name, system }))),
    ({ name }) => name,
  );
  const byClass = [...classes.keys()].sort(compareNames).map((name) => {
    const links = classes
      .get(name)!
      .map(({ system }) => h`<a href="${system.href}">${struckIf(system.deprecated, system.name)}</a>`);
    return h`<div><dt><span class="badge">${name}</span></dt><dd>${joined(links, ' ')}</dd></div>`;
  });
  const apis = systems.reduce((sum, system) => sum + system.apis, 0);
  const showsMap = graph.dependencies.length > 0 && graph.systems.length <= MAP_ON_INDEX;
  return h`<header><h1 class="name">${title}</h1><p class="abstract">${count(systems.length, 'system')} and ${count(apis, 'API')}</p></header>
${showsMap && h`<figure class="neighbours">${wholeMap(graph, systems, graphviz)}</figure>`}
<h2 class="label">By hierarchy</h2>${branch('')}
${byClass.length > 0 && h`<h2 class="label">By class</h2><dl class="classes">${byClass}</dl>`}`;
}

/** Has the map as SVG, for readers without JavaScript, and as data for the interactive map. */
export function renderMapPage(systems: readonly Listed[], graph: SystemGraph, graphviz: Graphviz): Html {
  const data = JSON.stringify({ graph, hrefs: systems.map(({ name, href }) => [name, href]) }).replaceAll(
    '<',
    '\\u003c',
  );
  return h`<h1 class="unseen">Map of all systems</h1><div id="map" class="explorer"><div class="canvas">${wholeMap(graph, systems, graphviz)}</div></div>
<script type="application/json" id="map-data">${new Html(data)}</script>`;
}
