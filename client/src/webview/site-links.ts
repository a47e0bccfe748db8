import { closestTo } from '../../../server/src/shared/web/dom';
import type { FromSite } from '../panels/messages';

const host = acquireVsCodeApi();

// The site has styles of its own, and should look here as it will to its readers.
document.getElementById('_defaultStyles')?.remove();

function goTo(hash: string): void {
  if (hash.length > 1) document.getElementById(decodeURIComponent(hash.slice(1)))?.scrollIntoView();
}
goTo(decodeURIComponent(document.currentScript?.dataset.anchor ?? ''));

document.body.addEventListener(
  'click',
  (event) => {
    const href = closestTo(event, 'a[href]')?.getAttribute('href');
    if (!href || /^[a-z]+:/i.test(href) || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    if (href.startsWith('#')) goTo(href);
    else host.postMessage({ href: new URL(href, document.baseURI).href } satisfies FromSite);
  },
  true,
);
