import fc from 'fast-check';
import { DomUtils, parseDocument } from 'htmlparser2';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { completeAt } from '../../server/src/features/completion';
import { quickFixesIn } from '../../server/src/features/quick-fixes';
import { localLinksOf } from '../../server/src/features/common/local-links';
import { rename } from '../../server/src/features/rename';
import { Notes } from '../../server/src/formats/outcome';
import { convertApidoc } from '../../server/src/formats/convert-text';
import { Site } from '../../server/src/render/site/pages';
import { applyEdits } from '../../server/src/syntax/edits';
import { holds } from '../support/arbitraries';
import { changed, load, modelOf, open, problemsOf } from '../support/catalog';
import { inApi, inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';
import { DEFINITIONS, numbered, prose, soup } from '../support/markdown';

/** The content of each system's and API's page, by its path below `system/`. */
function pagesOf(fixture) {
  const { catalog } = load(fixture);
  const copy = (_, path) => `files/${path}`;
  const site = new Site(catalog, catalog.systems, {
    title: 'T',
    graphviz,
    image: copy,
    attachment: copy,
    onUnlinked() {},
  });
  const pages = {};
  for (const { path, content } of site.files()) {
    if (!path.startsWith('system/')) break;
    pages[path.slice('system/'.length, -'.html'.length)] = /<main>([^]*)<\/main>/.exec(content)[1];
  }
  return pages;
}
const convert = (text, to, notes = new Notes()) =>
  convertApidoc(
    text,
    text.startsWith('<') ? 'xml' : 'markdown',
    'a',
    false,
    { format: to, lossy: true, date: new Date(0) },
    notes,
  );
const md = (text) => `# a -- x\n\n## b -- y\n\n${text}\n`;
const inBoth = (text) => [md(text), inApi(`<description><![CDATA[\n${text}\n]]></description>`)];

describe('properties', () => {
  const document = fc
    .tuple(prose, prose, prose)
    .map(([a, b, c]) =>
      numbered(`# a -- x\n\n${a}\n\n## b -- y\n\n${b}\n\n### Examples\n\n${c}\n\n## c -- z\n\n${DEFINITIONS}\n`),
    );
  const missingFrom = (text, pages) => {
    const shown = new Set(DomUtils.textContent(parseDocument(Object.values(pages).join())).match(/word\d+/g));
    return (text.match(/word\d+/g) ?? []).filter((word) => !shown.has(word));
  };

  test('every word is on the page, and nothing of a comment or a title', () => {
    holds(
      fc.property(document, (text) => {
        const pages = pagesOf(text);
        expect(missingFrom(text, pages), text).toEqual([]);
        expect(DomUtils.textContent(parseDocument(Object.values(pages).join())), text).not.toContain('hidden');
      }),
      100,
    );
  });

  test('every word is on the page, among marks in any order', () => {
    // After these a word may be a destination, a tag's attribute, a fence's language or an unused footnote.
    const shown = soup.filter(
      (text) => !/\]\(|\[\^a\]|\[d\]|<WORD|<apidoc|^[^\n]*```|``(?:`+)[^\n]|~~~~*[^\n]/.test(text),
    );
    holds(
      fc.property(shown, (marked) => {
        const [, xml] = inBoth(numbered(marked));
        expect(missingFrom(xml, pagesOf(xml)), xml).toEqual([]);
      }),
      500,
    );
  });

  test('the pages are the same after conversion to XML, and back', () => {
    holds(
      fc.property(document, (text) => {
        const xml = convert(text, 'xml');
        expect(pagesOf(xml), text).toEqual(pagesOf(text));
        expect(pagesOf(convert(xml, 'md')), text).toEqual(pagesOf(text));
      }),
      60,
    );
  });

  test('the pages are the same after Prettier', async () => {
    const spaced = (text) => Object.values(pagesOf(text)).join().replace(/\s+/g, ' ').replaceAll('<', '\n<');
    const seed = Number(process.env.SEED ?? 20261220);
    for (const text of fc.sample(document, { seed, numRuns: 40 * Number(process.env.RUNS ?? 1) }))
      expect(spaced(await format(text, { parser: 'markdown' })), text).toBe(spaced(text));
  });
});

describe('on the page, in either form', () => {
  test.each([
    [
      '> [!WARNING]\n> Slow.',
      '<blockquote class="alert alert-warning">\n<p class="alert-title"><strong>Warning</strong></p>\n<p>Slow.</p>',
    ],
    [
      '- [x] done\n- [ ] not',
      '<li class="task"><input type="checkbox" disabled aria-label="Done" checked /> done</li>',
    ],
    ['<details open><summary>s</summary>t</details>', '<details open>'],
    ['Give <input> a value', 'Give &lt;input&gt; a value'],
    ['<!-- never closed\n\n<?php a ?>', '&lt;!-- never closed'],
    ['[g](https://h.example "about apidoc:s/a")', '<a title="about apidoc:s/a" href="https://h.example">g</a>'],
    ['Run: <pre>\n# fetch\n</pre>', 'Run: <pre>\n# fetch\n</pre>'],
    ['a[^u]\n\n[^u]: first\n\n[^u]: second', '<p>first'],
    ['<picture><source srcset="d.png"><b>i</b></picture>', '<span><b>i</b></span>'],
    ['_apidoc:a/b_', '<em><a href="../../system/a/b.html">a/b</a></em>'],
    ['| a |\n|---|\n| `b | c` |', '<td><code>b | c</code></td>'],
    ['```mermaid\na --> b\n```', '<pre><code>a --&gt; b\n</code></pre>'],
    ['About.[^Note]\n\n[^note]: Roughly.', '<li id="description-note-1"><p>Roughly.'],
    ['[l](#Rate-Limits)\n\n### Rate *limits*', '<a href="#rate-limits">l</a></p>\n<h2 id="rate-limits">'],
    ['[l](#old)\n\n<a name="Old"></a>', '<a href="#old">l</a></p>\n<p><span id="old"></span>'],
    ['[top](#a----x)', '<a href="../../system/a.html">top</a>'],
    ['[root](/about) [map](../../map.html)', '<a href="/about">root</a> <a href="../../map.html">map</a>'],
  ])('%j', (text, html) => {
    for (const each of inBoth(text))
      expect([pagesOf(each)['a/b'], problemsOf(each)]).toEqual([expect.stringContaining(html), []]);
  });
});

describe('definitions', () => {
  const TEXT =
    '[top]: apidoc:a/c\n\n# a -- x\n\n[The policy][pol].[^1]\n\n## b -- y\n\n[own]\n\n[own]: https://h/b\n\n## c -- z\n\n[own]: https://h/c\n[pol]: https://h/p\n\n> [^1]: See [top].\n';

  test('serve the whole file, and each text takes along those that it uses', () => {
    const [system] = modelOf(TEXT).systems;
    expect([problemsOf(TEXT), system.description.text, system.apis[0].description.text]).toEqual([
      [],
      '[The policy][pol].[^1]\n\n[pol]: https://h/p\n\n[^1]: See [top].\n\n[top]: apidoc:a/c',
      '[own]\n\n[own]: https://h/b',
    ]);
  });

  test('are not dropped from before the first heading without a word', () => {
    const remarks = (text, notes = new Notes()) => (convert(text, 'xml', notes), notes.lines);
    expect([remarks(TEXT), remarks(`[^unused]: Words.\n\n${TEXT}`)]).toEqual([
      [],
      [expect.stringContaining('nothing uses')],
    ]);
  });

  test('are renamed before the first heading too', () => {
    const context = open(TEXT.replace('## c', '## |c'));
    expect(Object.values(changed(context, rename(context, context.offset, 'd')))[0]).toMatch(/^\[top\]: apidoc:a\/d\n/);
  });

  test("do not catch another text's brackets when XML becomes one Markdown file", () => {
    const api = (name, text) => `<api refname="${name}"><abstract>y</abstract><description>${text}</description></api>`;
    const xml = inSystem(
      api('b', 'list[1] [a][2]\n\n[2]: https://h/b') + api('c', '[1] [2]\n\n[1]: https://h/c\n[2]: https://h/c'),
    );
    const notes = new Notes();
    expect([pagesOf(convert(xml, 'md', notes)), notes.lines]).toEqual([
      pagesOf(xml),
      [expect.stringMatching(/^\[2\] is defined in more/)],
    ]);
  });
});

describe('conversion keeps the meaning', () => {
  test.each(['  - foo\n\n\tbar', '  one\n\n    code\n\n  two\n    - three', ' ```\n \tx\n ```'])('of %j', (text) => {
    const html = (source) => pagesOf(source)['a/b'].replace(/\s+/g, ' ');
    expect(html(convert(md(text), 'xml'))).toBe(html(md(text)));
  });

  test('of indentation', () => {
    expect(pagesOf(md('  - foo\n\n\tbar'))['a/b']).toContain('<p>bar</p>\n</li>');
    expect(pagesOf(md('  one\n\n    code'))['a/b']).toContain('<pre><code>code');
  });

  test('of what follows a fence that is never closed', () => {
    const xml = inSystem('<description>```\na\n```\n~~~\nb</description><api refname="c"><abstract>z</abstract></api>');
    expect(modelOf(convert(xml, 'md')).systems[0].apis).toHaveLength(1);
  });

  test('of footnotes, tasks and anchors in print', () => {
    const text = `${md('See [c](#limits).[^1]\n\n- [x] done')}\n## c -- z\n\n### Limits\n\n[^1]: Roughly.\n`;
    expect(convert(text, 'docbook').replace(/\s+/g, ' ')).toMatch(
      /<link linkend="[^"]*c">c<\/link>\.\[1\].*\[x\] done.*<para>Roughly\.<\/para>/,
    );
    expect(convert(text, 'man')).toMatch(/See c\.\[1\][^]*Roughly/);
  });
});

const fixed = (fixture) => {
  const context = open(fixture);
  const [{ edits }] = quickFixesIn(context, { start: context.offset, end: context.offset });
  return applyEdits(context.document.text, edits);
};

describe('an unclosed fence', () => {
  test.each([
    [md('```|sh\ncurl x\n\n## c -- z'), md('```sh\ncurl x\n```\n\n## c -- z')],
    [md('1. ~~~|~\n   a\n\n## c -- z'), md('1. ~~~~\n   a\n   ~~~~\n\n## c -- z')],
    [inApi('<examples>\n  ```|\n  a\n</examples>'), inApi('<examples>\n  ```\n  a\n  ```\n</examples>')],
    [inApi('<examples><![CDATA[```|\n<a>]]></examples>'), inApi('<examples><![CDATA[```\n<a>\n```]]></examples>')],
  ])('in %j is closed', (text, expected) => {
    expect(problemsOf(text.replace('|', ''))).toEqual([expect.stringMatching(/^unclosed-fence [`~]+$/)]);
    expect([fixed(text), problemsOf(expected)]).toEqual([expected, []]);
  });

  test('is none if its quote ends first', () => {
    expect(problemsOf(md('> ```\n> a\n\nb'))).toEqual([]);
  });
});

test.each([
  ['<pre>\n# fetch\n\n## b -- y\n</pre>', ['b']],
  ['<details><pre><code>\n# fetch\n</code></pre></details>', ['b']],
  ['<pre>\n\n## c -- z\n\n<pre>a</pre>', ['b', 'c']],
  ['Run: <pre>\n# fetch\n</pre>', ['b']],
  ['<pre>\n\n## c -- z\n\nEnd it with `</pre>`.', ['b', 'c']],
  ['<pre>\n\n## c -- z\n\n```\n</pre>\n```', ['b', 'c']],
  ['</details>\n## c -- z', ['b', 'c']],
  ['| a |\n|---|\n| b |\n---', ['b']],
])('after %j, the APIs are %j', (text, names) => {
  expect([modelOf(md(text)).systems[0].apis.map(({ refname }) => refname), problemsOf(md(text))]).toEqual([names, []]);
});

describe('links to files and anchors', () => {
  const OTHERS = {
    'docs/a guide.pdf': '',
    'hr.md': '# hr[1] -- staff\n## pay -- a slip\n### Notes\n## tax -- a card\n### Notes\n',
  };
  const beside = (text) => ({ ...OTHERS, [text.startsWith('<') ? 'a.xml' : 'a.md']: text });

  test.each([
    [
      '[a](hr.md) [b](./hr.md#pay----a-slip) [c](docs/a%20guide.pdf#page=2) [d](<docs/a guide.pdf>) [e](docs/) [f](#) [g](/x) [h](../hr/pay.html)',
      [],
    ],
    [
      '[a](nope.md) ![b](no.png) [c](#no) [d](hr.md#notes-2) <a href="no.txt">e</a> [f](Hr.md)\n\n[g]: no.html',
      ['nope.md', 'no.png', '#no', 'hr.md#notes-2', 'no.txt', 'Hr.md', 'no.html'],
    ],
    ['`[a](nope.md)` <!-- [b](nope.md) --> \\[c](nope.md)', []],
  ])('in %j, %j are dead', (text, dead) => {
    for (const each of inBoth(text)) expect(problemsOf(beside(each))).toEqual(dead.map((href) => `dead-link ${href}`));
  });

  test('XHTML and <link> are checked too', () => {
    const xml = inSystem(
      '<link href="no.pdf"/><description><h3>Up</h3><a href="#up">a</a><img src="no.png"/></description>',
    );
    expect(problemsOf({ 'a.xml': xml })).toEqual(['dead-link no.pdf', 'dead-link no.png']);
  });

  test('a link leads to the page on which its heading ends up', () => {
    expect(pagesOf(beside(md('[a](hr.md) [b](hr.md#notes-1)')))['a/b']).toContain(
      '<a href="../../system/hr.html">a</a> <a href="../../system/hr/tax.html#notes">b</a>',
    );
  });

  test.each([
    ['[a](hr.md#p|ay)', '[a](hr.md#pay----a-slip)'],
    ['[a](docs/a%20gi|ude.pdf#page=2)', '[a](docs/a%20guide.pdf#page=2)'],
  ])('%s is mended', (text, expected) => {
    expect(fixed(beside(md(text)))).toBe(md(expected));
  });

  test.each([
    ['[a](|)', ['docs/', 'hr.md']],
    ['[a](docs/|', ['a guide.pdf']],
    ['[a](hr.md#|)', ['#hr1----staff', '#pay----a-slip', '#notes', '#tax----a-card', '#notes-1']],
    ['[a]: #|', ['#a----x', '#b----y']],
    ['[a](https://h/|)', []],
  ])('%s completes to %j', (text, labels) => {
    for (const each of inBoth(text)) {
      const context = open(beside(each));
      const found = completeAt(context, context.offset)?.items.map(({ label }) => label) ?? [];
      expect(found.filter((label) => !/^a\.(?:md|xml)$/.test(label))).toEqual(labels);
    }
  });

  test('a link jumps to its target, unless the editor does that for Markdown itself', () => {
    const [markdown, xml] = inBoth('[a](hr.md#notes) [b](docs/a%20guide.pdf)').map((text) => load(beside(text)));
    const places = (context, known) =>
      localLinksOf(context, known).map(
        ({ jump }) => jump.file ?? jump.document.text.slice(jump.span.start, jump.span.start + 9),
      );
    expect([places(markdown, true), places(markdown, false), places(xml, true)]).toEqual([
      [],
      ...Array(2).fill(['### Notes', 'docs/a guide.pdf']),
    ]);
  });

  test('a rename takes anchors along, and can start from one', () => {
    const context = open(beside(md('[a](hr.md#pay-|---a-slip) [b](hr.md#notes)')));
    const files = changed(context, rename(context, context.offset, 'lønn'));
    expect([files['a.md'], problemsOf(files)]).toEqual([md('[a](hr.md#lønn----a-slip) [b](hr.md#notes)'), []]);
  });
});
