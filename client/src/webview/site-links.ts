import { closestTo } from '../../../server/src/render/web/dom';
import type { FromSite } from '../panels/messages';

const host = acquireVsCodeApi();

// The site has styles of its own, and should look here as it will to its readers.
document.getElementById('_defaultStyles')?.remove();

document.body.addEventListener(
  'click',
  (event) => {
    const href = closestTo(event, 'a[href]')?.getAttribute('href');
    if (!href || /^(?:[a-z]+:|#)/i.test(href) || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    host.postMessage({ href: new URL(href, document.baseURI).href } satisfies FromSite);
  },
  true,
);
