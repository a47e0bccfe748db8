import { describe, expect, test } from 'vitest';
import { renderPreview } from '../../server/src/render/preview';
import { pathsFor } from '../../server/src/render/site/addresses';
import { load } from '../support/catalog';
import { inBothForms, inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';

const cache = new WeakMap();

test('a preview takes over blocks only from the cache that it is given', () => {
  const { catalog, document } = load({ 'a.md': '# a -- x\n\n<uses ref="b"/>', 'b.md': '# b -- y' });
  let layouts = 0;
  const counting = { renderString: (...args) => (layouts++, graphviz.renderString(...args)) };
  const [first, second] = [new WeakMap(), new WeakMap()];
  const counts = [first, first, second].map((own) => {
    renderPreview(catalog, document, { graphviz: counting, cache: own });
    return layouts;
  });
  expect(counts).toEqual([1, 1, 2]);
});

function htmlOf(fixture) {
  const { catalog, document } = load(fixture);
  return renderPreview(catalog, document, { graphviz, cache, base: 'https://host/docs/' })
    .map(({ html }) => html)
    .join('');
}
const proseOf = (fixture) =>
  /<div class="prose">([^]*)<\/div>/.exec(htmlOf(fixture).replace(/ data-line="\d+"/g, ''))[1].trim();

describe('prose', () => {
  test.each([
    ['~gone~, ~~gone~~ and ~5 to ~6', '<p><s>gone</s>, <s>gone</s> and ~5 to ~6</p>'],
    [
      'At www.h.example/a_(b), not awww.h.example.',
      '<p>At <a href="http://www.h.example/a_(b)">www.h.example/a_(b)</a>, not awww.h.example.</p>',
    ],
    ['*שלום* a\n\nA word, שלום', '<p dir="rtl"><em>שלום</em> a</p>\n<p>A word, שלום</p>'],
    ['- API مرحبا', '<ul dir="rtl">\n<li>API مرحبا</li>\n</ul>'],
    ['<p dir="ltr">שלום <span dir="rtl">a</span></p>', '<p dir="ltr">שלום <span dir="rtl">a</span></p>'],
    [
      'See apidoc:a. `apidoc:a` apidoc:n_o_p',
      '<p>See <a href="apidoc:a">a</a>. <code>apidoc:a</code> <span class="unresolved" title="Not defined in this catalog">n_o_p</span></p>',
    ],
    ['https://h.example/a_b_/_c_d', '<p><a href="https://h.example/a_b_/_c_d">https://h.example/a_b_/_c_d</a></p>'],
    [
      '![x](img/a%20b.png) ![y](https://far.example/y.png)',
      '<p><img src="https://host/docs/img/a%20b.png" alt="x" /> <a href="https://far.example/y.png">y</a></p>',
    ],
    [
      '#### Deep\n### Less\n###### Deeper',
      '<h2 id="deep">Deep</h2>\n<h2 id="less">Less</h2>\n<h3 id="deeper">Deeper</h3>',
    ],
    [
      'List<String>, <your API key> and <title> *stay*',
      '<p>List&lt;String&gt;, &lt;your API key&gt; and &lt;title&gt; <em>stay</em></p>',
    ],
    [
      '[![ci](https://h/b.svg)](https://h/ci) [see apidoc:a here](https://h/)',
      '<p><a href="https://h/ci"><span>ci</span></a> <a href="https://h/">see apidoc:a here</a></p>',
    ],
    ['GET /people/<uid>', '<p>GET /people/&lt;uid&gt;</p>'],
    ['</div></section><b>open', '<b>open\n</b>'],
  ])('%j', (text, html) => {
    expect(proseOf(`-- img/a b.png --\n-- a.md --\n# a -- x\n\n${text}\n`).replace(/\n<\/b>|<\/b>$/, '\n</b>')).toBe(
      html,
    );
  });

  test('tags that nest without end are shown as they are written', () => {
    expect(proseOf(`# a -- x\n\n${'<b>'.repeat(2000)}`)).toBe(`<pre>${'&lt;b&gt;'.repeat(2000)}</pre>`);
  });

  test('XHTML', () => {
    expect(proseOf(inSystem('<description><p title="a>b">apidoc:a <code>apidoc:a</code></p><p/></description>'))).toBe(
      '<p title="a&gt;b"><a href="apidoc:a">a</a> <code>apidoc:a</code></p><p></p>',
    );
  });

  test.each([
    '<script>alert(1)</script>',
    '<img src="x.png" onerror="alert(1)"/>',
    '<a href="javascript:alert(1)">x</a> <a href=" command:alert">x</a> <a href="java&#9;script:alert(1)">x</a>',
    '<svg><animate onbegin="alert(1)"/></svg><iframe src="https://h/alert"/>',
    '<p style="background:url(https://h/alert)">x</p><details class="try" data-service="alert"/>',
  ])('nothing of %s can run or load', (markup) => {
    for (const text of [`# a -- x\n\n${markup}`, inSystem(`<description>${markup}</description>`)])
      expect(
        proseOf(text)
          .match(/<[^>]*>/g)
          ?.join('') ?? '',
      ).not.toMatch(/alert|<(script|svg|iframe)/);
  });
});

test("an author's text stays text in every field", () => {
  const text = '&lt;x-evil a=&quot;1&quot;&gt;';
  const name = text.replace(' ', '');
  const html =
    htmlOf(`<apidoc><system refname="${name}" cmdb="${text}"><abstract>${text}</abstract><class name="${name}"/><uses ref="${name}x">${text}</uses><link href="https://h/${text}" role="${text}">${text}</link>
    <api refname="${name}"><synopsis><httpservice action="${text}" method="${text}"><httpheader name="${text}">${text}</httpheader><param name="${text}" type="${text}" default="${text}">${text}</param>
    <httpresponse label="${text}" message="${text}" content-type="${text}xml"><content>${text}</content></httpresponse></httpservice><file path="${text}"/><command>${text}</command></synopsis></api></system></apidoc>`);
  expect(html).toContain('&lt;x-evil');
  expect(html).not.toMatch(/<x-evil|a="1"/);
});

test.each([
  [
    '<httpservice action="/{id}"><httpresponse code="404"/></httpservice>',
    'GET /{id} Parameter Type In Use id string URL required 404 Not Found',
  ],
  [
    '<file><csv-file><column name="c"/></csv-file></file>',
    'File b Host localhost Content-Type text/csv Charset UTF-8 Separator , End of line \\n Escape &quot; Column Type c string',
  ],
  ['<dbtable database="d"/>', 'Table b Database d'],
  ['<dbview viewname="v"/>', 'View v'],
  ['<command>run it</command>', 'Command run it'],
  [
    '<funcsynopsis><funcprototype><funcdef>int <function>f</function></funcdef><varargs/></funcprototype></funcsynopsis>',
    'Function int f (...) ;',
  ],
])('%s is shown with its derived values', (xml, words) => {
  for (const text of inBothForms(xml))
    expect(
      htmlOf(text)
        .replace(/<\/?var>/g, '')
        .replace(/(<[^>]*>|\s)+/g, ' '),
    ).toContain(words);
});

test('every name gets a path of its own, on any file system', () => {
  const names = [
    'person',
    'Person',
    'PERSON',
    'out/users.csv',
    'lønn',
    '..',
    '../x',
    '/',
    'a//b',
    '#',
    'a?b',
    'a\\b',
    'con',
    'x.',
    'b',
    'b.html/c',
    '~23~',
    'ø'.repeat(300),
    `${'ø'.repeat(300)}x`,
    'ß',
    'ss',
  ];
  const paths = pathsFor(names, true);
  expect(['person', 'out/users.csv', 'lønn'].map((name) => paths.get(name))).toEqual([
    'person',
    'out/users.csv',
    'lønn',
  ]);
  expect(new Set([...paths.values()].map((path) => path.toUpperCase())).size).toBe(names.length);
  for (const part of [...paths.values()].flatMap((path) => path.split('/'))) {
    expect(part).not.toMatch(/^$|^\.|\.$|\.html$|^con$|[\\:*?"<>|#%]/i);
    expect(Buffer.byteLength(part)).toBeLessThan(250);
  }
});

describe("a system's page", () => {
  const api = (name, words) => `\n\n## ${name} -- y\n\n<synopsis><other>z</other></synopsis>\n\n${words}`;
  const outlineOf = (text) =>
    Array.from(
      htmlOf({ 'a.md': text })
        .split('<section class="api">')[0]
        .matchAll(/<(h[23]|code|p)(?: [^>]*)?>(\w+)/g),
      (match) => match[2],
    ).join(' ');

  test('groups its APIs by their first tags', () => {
    const apis =
      api('a', 'Tags: pets, shop.') + api('b', 'Words.\n\nTags: shop.') + api('c', 'Tags: Pets') + api('d', 'No');
    expect(outlineOf(`# s -- x${apis}`)).toBe('x APIs d pets a c shop b');
    expect(outlineOf(`# s -- x${api('a', 'Tags: pets.')}`)).toBe('x APIs a');
  });

  test('has a short description before its APIs, and a long one after them', () => {
    expect(outlineOf(`# s -- x\n\nShort${api('a', 'No')}`)).toBe('x Short APIs a');
    expect(outlineOf(`# s -- x\n\n${'Long '.repeat(400)}${api('a', 'No')}`)).toBe('x APIs a Description Long');
  });
});
