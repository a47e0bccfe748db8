import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PageIds } from '../../server/src/catalog/anchors';
import { formatReference } from '../../server/src/model/names';
import { clean, cleanIfPlain } from '../../server/src/render/prose';
import { unsafeHtmlOf } from '../../server/src/render/prose-markup';
import { holds } from '../support/arbitraries';
import { load } from '../support/catalog';
import { prose, soup } from '../support/markdown';

const { catalog, document } = load({ 'a.md': '# a -- x\n\n## b -- y', 'unpublished.md': '# unpublished -- z' });
const page = {
  catalog,
  document,
  href: (address) => (address.system === 'a' ? `../${formatReference(address)}.html?x&y` : undefined),
  linkUrl: (href) => href,
  imageUrl: (src) => src,
};

/** The text as HTML: by the short way if that takes it, and through sanitize-html. */
function bothWays(text, format = 'markdown') {
  const markup = unsafeHtmlOf({ format, text }, { ids: new PageIds() });
  return { short: cleanIfPlain({ format, text }, markup, page), sanitised: clean(markup, page, 2) };
}

const joined = (piece) => fc.array(piece, { maxLength: 12, size: 'max' }).map((pieces) => pieces.join(''));
const address = fc.constantFrom(
  ...['apidoc:a', 'apidoc:a/b', 'apidoc:none', 'apidoc:unpublished', 'apidoc:', 'apidoc:%', 'apidoc:a%22%3E'],
  ...['https://h.example/a', 'http://h.example/å', 'https://h.example/?a&b', "https://h.example/'", 'https://"x'],
  ...['HTTPS://h.example', 'javascript:x', 'java&#9;script:x', 'data:text/html,x', '//h.example', 'x.txt', '#top'],
);
const mark = fc.constantFrom(
  ...['word', ' ', ' ', '\n', '\n\n', '  \n', '\t', '\r', '\0', '*', '**', '_', '~~', '`', '```', '\\', '[', ']', '!'],
  ...['"', "'", '>', '&', '&amp;', '&lt;', '&quot;', '&amp;quot;', '&#60;a href=&#34;', '&#13;', '&nbsp;', '$&', '😀'],
  ...['\n- ', '\n1. ', '\n> ', '\n\n    ', '[two]'],
);
const piece = fc.oneof(
  { arbitrary: mark, weight: 6 },
  address.map((url) => ` ${url} `),
  address.map((url) => `](${url})`),
  fc.tuple(fc.oneof(mark, address), address).map(([label, url]) => `[${label}](${url})`),
);
const tag = fc.constantFrom('<p>', '</p>', '<em>', '</ul>', '<li>', '</a>', '<a href="apidoc:a">', '<script>', '<');

test.each([
  ['marks and links', joined(piece), 2000, 500],
  ['the same with tags', joined(fc.oneof({ arbitrary: piece, weight: 6 }, tag)), 1000, 100],
  ['any characters', fc.string({ unit: 'binary' }), 500, 100],
  ['all of the dialect', fc.oneof(prose, soup).map((text) => text.replaceAll('NAME', 'a')), 1000, 20],
])('prose that skips sanitize-html comes out as if it had not: %s', (_, texts, runs, fewestSkips) => {
  let skips = 0;
  holds(
    fc.property(texts, (text) => {
      const { short, sanitised } = bothWays(`${text}\n\n[two]: apidoc:a`);
      if (short === undefined) return;
      skips++;
      expect(short).toBe(sanitised);
    }),
    runs,
  );
  expect(skips).toBeGreaterThan(fewestSkips);
});

test('a paragraph with emphasis and a reference skips sanitize-html', () => {
  expect(bothWays('One **"record"** from apidoc:a/b.').short).toBe(
    '<p>One <strong>"record"</strong> from <a href="../a/b.html?x&amp;y">a/b</a>.</p>\n',
  );
});

test.each([['<em>a'], ['a </li>'], ['[a](x.txt)'], ['[a](https://h.example "b")'], ['![a](b.png)'], ['a', 'xhtml']])(
  '%j goes through sanitize-html',
  (...args) => expect(bothWays(...args).short).toBeUndefined(),
);
