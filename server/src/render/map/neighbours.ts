import { type Content, h } from '../../shared/html';
import type { SystemGraph } from '../../shared/map/graph';
import type { Graphviz } from '../../shared/map/graphviz';
import { layOut } from '../../shared/map/layout';
import { drawMap, type DrawOptions } from '../../shared/map/svg';
import { viewOf } from '../../shared/map/view';

/** The small map on a system's page. */
export function neighbourMap(
  graph: SystemGraph & { omitted: number },
  centre: string,
  graphviz: Graphviz,
  href: DrawOptions['href'],
): Content {
  if (graph.dependencies.length === 0) return undefined;
  const layout = layOut(viewOf(graph, { unfolded: 'all', highlight: centre }), graphviz, { isFigure: true });
  const svg = drawMap(layout, { title: `The systems next to ${centre}`, href });
  const notes = [
    graph.systems.length > 2 && 'Arrows between the neighbours are left out.',
    graph.omitted > 0 && `${graph.omitted} more neighbours are in the tables below.`,
  ].filter(Boolean);
  return h`<figure class="neighbours">${svg}${notes.length > 0 && h`<figcaption class="muted">${notes.join(' ')}</figcaption>`}</figure>`;
}
