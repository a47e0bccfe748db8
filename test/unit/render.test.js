import { describe, expect, test } from 'vitest';
import { graphOfAll } from '../../server/src/render/map/graph';
import { layOut } from '../../server/src/render/map/layout';
import { drawMap } from '../../server/src/render/map/svg';
import { initiallyUnfolded, viewOf } from '../../server/src/render/map/view';
import { renderPreview } from '../../server/src/render/preview';
import { pathsFor } from '../../server/src/render/site/addresses';
import { markdownSystem } from '../bench/catalogs';
import { load } from '../support/catalog';
import { exampleFiles, inBothForms, inSystem } from '../support/fixture';
import { graphviz } from '../support/graphviz';

function htmlOf(fixture) {
  const { catalog, document } = load(fixture);
  return renderPreview(catalog, document, { graphviz, base: 'https://host/docs/' })
    .map(({ html }) => html)
    .join('');
}
const proseOf = (fixture) =>
  /<div class="prose">([^]*)<\/div>/.exec(htmlOf(fixture).replace(/ data-line="\d+"/g, ''))[1].trim();

describe('prose', () => {
  test.each([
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

describe('the map', () => {
  const graph = graphOfAll(load({ ...exampleFiles(), 'x.md': '# x -- y\n<uses ref="ghost"/>' }).catalog);
  const names = ({ boxes }) => boxes.map(({ name }) => name);

  test('arrowheads show where data goes, and subsystems lie inside their parent', () => {
    const view = viewOf(graph, { unfolded: 'all' });
    const layout = layOut(view, graphviz);
    for (const [{ dataflow }, { userTip, providerTip }] of layout.routes)
      expect([!!userTip, !!providerTip]).toEqual([dataflow !== 'push', dataflow !== 'pull']);
    const [[frame, outer]] = layout.frames;
    expect(names(frame)).toEqual(['studies.exams', 'studies.records']);
    for (const { x, y, width, height } of frame.boxes.map((box) => layout.boxes.get(box))) {
      expect(
        x > outer.x && y > outer.y && x + width < outer.x + outer.width && y + height < outer.y + outer.height,
      ).toBe(true);
    }
    const svg = drawMap(layout, { title: 'Map', href: (name) => name }).markup;
    for (const piece of [
      'class="box external" data-name="lønn"',
      '<g class="box unresolved" data-name="ghost"',
      '>staff.csv<',
      'push: data to the provider',
    ])
      expect(svg).toContain(piece);
  });

  test('folding gathers the arrows, and filter and focus narrow it down', () => {
    expect(
      viewOf(graph, { unfolded: new Set() })
        .arrows.filter(({ provider }) => provider.name === 'studies')
        .map(({ apis }) => apis),
    ).toEqual([['records/active_students'], ['records/course']]);
    expect(names(viewOf(graph, { unfolded: 'all', className: 'core' }))).toEqual([
      'directory',
      'hr',
      'studies.records',
    ]);
    expect(names(viewOf(graph, { unfolded: 'all', focus: 'rooms' }))).toEqual(['rooms', 'studies.exams']);
    expect(names(viewOf(graph, { unfolded: 'all', focus: 'lønn' }))).toContain('portal');
  });

  test('500 systems start folded, and can all be laid out', () => {
    const large = graphOfAll(
      load(Array.from({ length: 500 }, (_, index) => markdownSystem(index, 500)).join('')).catalog,
    );
    expect(viewOf(large, { unfolded: initiallyUnfolded(large) }).boxes).toHaveLength(25);
    expect(layOut(viewOf(large, { unfolded: 'all' }), graphviz).boxes.size).toBe(500);
  });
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
