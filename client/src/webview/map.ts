import { closestTo } from '../../../server/src/shared/web/dom';
import { MapExplorer } from '../../../server/src/shared/web/map-explorer';
import type { FromMap, ToMap } from '../panels/messages';
import { onceFocusIsNoticed } from './focus';

const host = acquireVsCodeApi();
const post = (message: FromMap): void => host.postMessage(message);
const container = document.getElementById('map')!;

container.addEventListener('click', (event) => {
  const system = closestTo(event, 'a')?.dataset.name;
  if (system === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  onceFocusIsNoticed(() => post({ type: 'open', system }));
});

void MapExplorer.start(container, { href: () => '#', save: (svg) => post({ type: 'save', svg }) }).then((explorer) => {
  window.addEventListener('message', ({ data }: MessageEvent<ToMap>) => {
    host.setState({ catalog: data.catalog });
    explorer.show(data.graph);
    if (data.focus !== undefined) explorer.focusOn(data.focus);
  });
  post({ type: 'ready' });
});
