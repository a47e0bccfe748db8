import fc from 'fast-check';
import { DomUtils, parseDocument } from 'htmlparser2';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { createDialect } from '../../server/src/syntax/prose/dialect';
import { piecesOfHtml } from '../../server/src/syntax/prose/html';
import { referencesInText } from '../../server/src/syntax/prose/references';
import { referencesInMarkdown, scanMarkdown } from '../../server/src/syntax/prose/scan';
import { holds } from '../support/arbitraries';
import { DEFINITIONS, numbered, prose, soup } from '../support/markdown';

const dialect = createDialect();
// Unused footnotes then stay where they are written.
dialect.core.ruler.disable('footnote_tail');
const plain = new MarkdownIt({ html: true });
const namesOf = (references) => references.map(({ name }) => name).filter(Boolean);

/** Every reference that markdown-it's tokens hold: as a link, as a link's text, or in a block of HTML. */
function referencesByTokens(text) {
  const env = {};
  const names = [];
  const addLink = (href) => href?.startsWith('apidoc:') && names.push(decodeURIComponent(href.slice('apidoc:'.length)));
  const addTags = (html) =>
    DomUtils.getElementsByTagName('a', parseDocument(html)).forEach(({ attribs }) => addLink(attribs.href));
  for (const { type, content, children } of dialect.parse(text, env)) {
    for (const { kind, start, end } of type === 'html_block' ? piecesOfHtml(content, true) : []) {
      if (kind === 'text') names.push(...namesOf(referencesInText(content.slice(start, end))));
      if (kind === 'tag') addTags(content.slice(start, end));
    }
    for (const token of children ?? []) {
      if (token.type === 'html_inline') addTags(token.content);
      if (token.type === 'link_open' && !token.meta?.label) addLink(token.attrGet('href'));
    }
  }
  for (const { href } of Object.values(env.references ?? {})) addLink(href);
  return names.filter(Boolean).sort();
}

/** The line of each of Markdown's own headings. */
const headingsBy = (markdown, text) =>
  markdown.parse(text, {}).flatMap(({ type, map }) => (type === 'heading_open' ? [map[0]] : []));
const headingsByScan = (text) =>
  scanMarkdown(text)
    .landmarks.filter(({ kind, start }) => kind === 'heading' && !text.startsWith('<h4', start))
    .map(({ start }) => text.slice(0, start).split('\n').length - 1);

test('in sound Markdown, the fast reader finds the headings and the references that markdown-it finds', () => {
  holds(
    fc.property(prose, (marked) => {
      const text = numbered(`${marked}\n\n${DEFINITIONS}`);
      expect(namesOf(referencesInMarkdown(text)).sort(), text).toEqual(referencesByTokens(text));
      expect(headingsByScan(text), text).toEqual(headingsBy(plain, text));
    }),
    400,
  );
});

/** Here markdown-it leaves CommonMark: a table's header may be any line, and a quote's mark may be indented at will. */
const QUIRKS = /\|.*\n---|>.*\n[ \t]+>/;

test('among marks in any order, the fast reader agrees with markdown-it', () => {
  holds(
    fc.property(
      soup.filter((text) => !QUIRKS.test(text)),
      (marked) => {
        const text = numbered(marked);
        const [fast, slow] = [namesOf(referencesInMarkdown(text)).sort(), referencesByTokens(text)];
        // A reference in a link's text counts, but cannot be a link of its own. And of two definitions, both count.
        const mayHaveMore = /\[[^]*apidoc:[^]*\]|\[d\][^]*\[d\]/.test(text);
        expect(mayHaveMore ? slow.filter((name) => fast.includes(name)) : fast, text).toEqual(slow);
        expect(headingsByScan(text), text).toEqual(headingsBy(dialect, text));
      },
    ),
    3000,
  );
});

test.each([
  ['_apidoc:hr/pay_slip_ and *apidoc:a*-based, __apidoc:b__.', ['hr/pay_slip', 'a', 'b']],
  ['_see apidoc:a_-based', ['a']],
  ['_apidoc:a or https://h.example/b_c._', ['a']],
  ['apidoc:a_ apidoc:hr/__init__ apidoc:hr/_id', ['a_', 'hr/__init__', 'hr/_id']],
  ['apidoc:hr/pay\\_slip\\. [a](apidoc:hr/a\\_b)', ['hr/pay_slip', 'hr/a_b']],
  ['my_apidoc:a apidoc\\:b', []],
  ['[a](https://h "apidoc:a") <img alt="of apidoc:b"> ![apidoc:c](d.png)\n\n[e]: https://h (apidoc:f)', []],
  ['| `a | apidoc:b |\n|---|---|\n| apidoc:c | d` |', ['b', 'c']],
  ['a <!-- b\n\n# c\n\napidoc:d --> apidoc:e', ['e']],
  ['<!-- never closed\n\napidoc:a', ['a']],
  ['<details>\n```\napidoc:a\n```\n</details>', []],
  ['<div><pre>\n\napidoc:a\n</pre> apidoc:b</div>', ['b']],
  ['[^a]: apidoc:a\n\n    apidoc:b\n\n        apidoc:c', ['a', 'b']],
])('%j has the references %j, for both', (text, names) => {
  expect([namesOf(referencesInMarkdown(text)), referencesByTokens(text)]).toEqual([names, names.toSorted()]);
});
