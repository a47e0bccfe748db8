import { type Content, h, type Html, joined } from '../../shared/html';
import { rootFrom } from './addresses';

export interface PageFrame {
  readonly siteTitle: string;
  readonly path: string;
  readonly title?: string;
  readonly trail?: readonly Content[];
  /** Navigation beside the content: to other pages, and within this one. */
  readonly side?: Content;
  readonly outline?: Content;
  /** The page is the whole map, which takes the window and needs more scripts. */
  readonly isMap?: boolean;
}

// `file:` because browsers differ on whether `'self'` covers a site that is opened from disk.
const POLICY =
  "default-src 'none'; img-src 'self' file: data:; style-src 'self' file:; script-src 'self' file: 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'";

export function framed({ siteTitle, path, title, trail, side, outline, isMap }: PageFrame, content: Content): Html {
  const root = rootFrom(path);
  const scripts = isMap ? ['site.js', 'graphviz.js', 'site-map.js'] : ['site.js'];
  return h`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title && `${title} · `}${siteTitle}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}assets/site.css">
${scripts.map((script) => h`<script src="${root}assets/${script}" defer></script>`)}
</head>
<body data-root="${root}"${isMap ? h` class="whole-map"` : side && h` class="with-side"`}>
<header class="masthead"><a class="brand" href="${root}index.html">${siteTitle}</a><nav aria-label="Site"><a href="${root}index.html">Systems</a> <a href="${root}map.html">Map</a></nav></header>
<main>${trail && h`<nav class="trail" aria-label="Breadcrumb">${joined([h`<a href="${root}index.html">Systems</a>`, ...trail], h` <span aria-hidden="true">›</span> `)}</nav>`}
${content}
</main>${side}${outline}
</body>
</html>
`;
}
