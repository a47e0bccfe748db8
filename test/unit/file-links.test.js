import { expect, test } from 'vitest';
import { linksToFiles } from '../../server/src/features/dropped-files';
import { open } from '../support/catalog';
import { inSystem } from '../support/fixture';

function dropped(xml, ...files) {
  const context = open({ '/w/d/a.xml': inSystem(xml) });
  return linksToFiles(context, { start: context.offset, end: context.offset }, files);
}

const HREF = '../R%26D%20%281%29.png';

test.each([
  ['<description><p>a |b</p></description>', `<img src="${HREF}" alt="R&amp;D (1)"/>`],
  ['<description format="xhtml">|</description>', `<img src="${HREF}" alt="R&amp;D (1)"/>`],
  ['<description format="xhtml"><![CDATA[a|]]></description>', `]]><img src="${HREF}" alt="R&amp;D (1)"/><![CDATA[`],
  ['<description format="markdown">|</description>', `![R\\&amp;D (1)](${HREF})`],
  ['<description>Text without tags is Markdown. |</description>', `![R\\&amp;D (1)](${HREF})`],
  ['<description format="markdown"><![CDATA[|]]></description>', `![R\\&D (1)](${HREF})`],
])('an image dropped at %s', (xml, text) => {
  expect(dropped(xml, '/w/R&D (1).png')).toBe(text);
});

test('other files become links', () => {
  expect(dropped('<description><p>|</p></description>', '/w/d/a.pdf', '/w/d/e/b.txt')).toBe(
    '<a href="a.pdf">a.pdf</a> <a href="e/b.txt">b.txt</a>',
  );
  expect(dropped('<description>|</description>', '/w/d/a.pdf')).toBe('[a.pdf](a.pdf)');
});

test.each([
  '|',
  '<link href="|"/>',
  '<description |>a</description>',
  '<description><img src="|"/></description>',
  '<description><!-- | --></description>',
  '<description>&am|p;</description>',
  '<description><![CD|ATA[a]]></description>',
  '<description><pre>|</pre></description>',
  '<description><a href="x">|</a></description>',
  '<description>\n      ```\n      |\n      ```\n</description>',
])('nothing is made of a file at %j', (xml) => {
  expect(dropped(xml, '/w/a.pdf')).toBeUndefined();
});
