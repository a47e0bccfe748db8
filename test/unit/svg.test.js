import { instance } from '@viz-js/viz';
import { expect, test } from 'vitest';
import { objectionToSvg } from '../../server/src/node/site/svg';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const svg = (content, attributes = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${content}</svg>`;

test.each([
  svg('<script>f()</script>'),
  svg('<h:script xmlns:h="http://www.w3.org/1999/xhtml"/>'),
  svg('', 'onload="f()"'),
  svg('<a xlink:href=" Java&#9;script:f()"/>'),
  svg('<a><animate attributeName="href" values="#a;javascript:f()"/></a>'),
  svg('<set attributeName="onclick" to="f()"/>'),
  svg('<use href="data:image/svg+xml,x"/>'),
  svg(`<foreignObject><iframe ${XHTML} srcdoc="x"/></foreignObject>`),
  svg(`<foreignObject><form ${XHTML} action="javascript:f()"/></foreignObject>`),
  `<?xml-stylesheet title='type="text/css"' type="text/xsl" href="#x"?>${svg('')}`,
  `<!DOCTYPE svg [<!ENTITY e "&#60;script/>">]>${svg('&e;')}`,
  `<!DOCTYPE svg [<!ENTITY e "javascript"><!ENTITY e "https">]>${svg('<a href="&e;:f()"/>')}`,
  `<!DOCTYPE svg [<!ATTLIST svg onload CDATA "f()">]>${svg('')}`,
  `<!DOCTYPE svg SYSTEM "[<!--" [<!ATTLIST svg onload CDATA "f()"><!-- -->]>${svg('')}`,
  `<?xml version="1.0" encoding="Shift_JIS"?>${svg('<text>あ</text>')}`,
])('%s is refused, in UTF-16 too', (text) => {
  expect(objectionToSvg(Buffer.from(text))).toContain('script');
  expect(objectionToSvg(Buffer.from(`\uFEFF${text}`, 'utf16le'))).toContain('script');
});

test('what cannot be read to its end is refused', () => {
  expect(objectionToSvg(Buffer.from(svg('<g>')))).toContain('not well-formed');
});

test.each(
  Object.entries({
    Inkscape: `<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n${svg(
      '<g inkscape:label="JavaScript: onload" inkscape:only_selected="false"><image xlink:href="data:image/svg+xml;base64,AAAA"/></g>',
      'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"',
    )}`,
    'draw.io': `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd">${svg(
      `<style>@font-face { src: url(data:font/woff2;base64,AA) }</style><switch><foreignObject><div ${XHTML}>a<br/>&lt;script&gt;</div></foreignObject><a xlink:href="https://example.org/faq" target="_blank"/></switch>`,
      'content="&lt;mxfile&gt;javascript:&lt;/mxfile&gt;"',
    )}`,
    Illustrator: `<!DOCTYPE svg [\n<!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">\n]>${svg('<i:pgf/>', 'xmlns:i="&ns_ai;"')}`,
  }),
)('a drawing in the manner of %s passes', (_, text) => {
  expect(objectionToSvg(Buffer.from(text))).toBeUndefined();
});

test('a drawing by Graphviz passes', async () => {
  const dot = 'digraph { stylesheet="s.css"; a [URL="https://example.org"]; a -> "blå <script>" }';
  expect(objectionToSvg(Buffer.from((await instance()).renderString(dot, { format: 'svg' })))).toBeUndefined();
});
