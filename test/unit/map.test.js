import { describe, expect, test } from 'vitest';
import { filtered } from '../../server/src/shared/map/filter';
import { graphOfAll } from '../../server/src/render/map/graph';
import { layOut } from '../../server/src/shared/map/layout';
import { dotOf, mermaidOf } from '../../server/src/render/map/sources';
import { drawMap } from '../../server/src/shared/map/svg';
import { initiallyUnfolded, viewOf } from '../../server/src/shared/map/view';
import { load } from '../support/catalog';
import { exampleFiles } from '../support/fixture';
import { graphviz } from '../support/graphviz';
import { university } from '../support/university';

const graphOf = (fixture) => graphOfAll(load(fixture).catalog);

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
  });
});

test.each([
  [{ focus: 'c' }, 'b c d e'],
  [{ focus: 'e' }, 'c e'],
  [{ focus: 'c', depth: 2 }, 'a b c d e f'],
  [{ focus: 'c', depth: Infinity, direction: 'providers' }, 'a b c'],
  [{ focus: 'c', direction: 'users' }, 'c d e'],
  [{ focus: 'c/one' }, 'c d'],
  [{ focus: 'c/one', depth: 2 }, 'c d f'],
  [{ focus: 'c', depth: 0 }, 'c'],
])('%j shows %s', (filter, names) => {
  const uses = { a: [], b: ['a'], c: ['b'], d: ['c/one', 'x'], e: ['c/two'], f: ['d'], x: [], y: ['b'] };
  const text = Object.entries(uses).map(
    ([name, refs]) =>
      `# ${name}[1] -- x\n${refs.map((ref) => `<uses ref="${ref}"/>\n`).join('')}## one -- y\n## two -- y\n`,
  );
  expect(
    filtered(graphOf(text.join('')), filter)
      .systems.map(({ name }) => name)
      .join(' '),
  ).toBe(names);
});

test('a folded box counts its subsystems, and not itself', () => {
  const view = viewOf(graphOf('# a[1] -- x\n# a.b -- x\n# a.c -- x\n# d.e -- x\n# d.f -- x\n'), {
    unfolded: new Set(),
  });
  expect(
    drawMap(layOut(view, graphviz), { title: '', href: () => undefined }).markup.match(/\+ \d+ subsystems/g),
  ).toEqual(['+ 2 subsystems', '+ 2 subsystems']);
});

/** Points along a spline, by halving it until the pieces are short. */
function pointsOn(points) {
  const middle = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const halved = ([a, b, c, d], depth) => {
    if (depth === 0) return [a];
    const [ab, bc, cd] = [middle(a, b), middle(b, c), middle(c, d)];
    const [left, right] = [middle(ab, bc), middle(bc, cd)];
    return [
      ...halved([a, ab, left, middle(left, right)], depth - 1),
      ...halved([middle(left, right), right, cd, d], depth - 1),
    ];
  };
  return points.flatMap((_, index) =>
    index % 3 === 0 && index + 3 < points.length ? halved(points.slice(index, index + 4), 6) : [],
  );
}

const holds = (box, [x, y], margin = -1) =>
  x > box.x - margin && x < box.x + box.width + margin && y > box.y - margin && y < box.y + box.height + margin;

describe.each([
  [40, 1],
  [120, 2],
  [120, 3],
  [500, 4],
])('%i systems, seed %i', (count, seed) => {
  const graph = graphOf(university(count, seed));

  test.each([
    ['as it opens', { unfolded: initiallyUnfolded(graph) }, {}],
    ['unfolded', { unfolded: 'all' }, {}],
    ['unfolded, with all arrows', { unfolded: 'all' }, { withHubs: true }],
    ['around a hub', { unfolded: 'all', focus: 'group0.unit0' }, {}],
  ])('%s, no arrow is behind a box, no box on another, and no link is lost', (_, viewOptions, options) => {
    const view = viewOf(graph, viewOptions);
    const { boxes, routes, links, width, height } = layOut(view, graphviz, options);
    const behind = [...routes].filter(([{ user, provider }, { points }]) =>
      pointsOn(points).some((point) =>
        [...boxes].some(([box, place]) => box !== user && box !== provider && holds(place, point)),
      ),
    );
    expect(behind).toEqual([]);
    expect(
      [...routes.values()]
        .flatMap(({ points }) => pointsOn(points))
        .filter((point) => !holds({ x: 0, y: 0, width, height }, point, 12)),
    ).toEqual([]);
    for (const [{ user, provider }, { points }] of routes)
      expect([holds(boxes.get(provider), points[0], 14), holds(boxes.get(user), points.at(-1), 14)]).toEqual([
        true,
        true,
      ]);
    const places = [...boxes.values()];
    const overlap = (a, b) =>
      a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(places.filter((a) => places.some((b) => overlap(a, b)))).toEqual([]);
    expect(
      view.arrows.filter((arrow) => !routes.has(arrow) && !(links.has(arrow.user) && links.has(arrow.provider))),
    ).toEqual([]);
    expect(Math.max(width / height, height / width)).toBeLessThan(3.5);
    if (count <= 120)
      expect(routes.size).toBeGreaterThanOrEqual(
        view.arrows.length * (options.withHubs || viewOptions.focus ? 0.9 : 0.25),
      );
  });
});

test("authors' names stay text in Mermaid and dot", () => {
  const name = 'a"]<b>&amp;\\';
  const view = viewOf(
    {
      systems: [name, 'end'].map((each) => ({ name: each, classes: [] })),
      dependencies: [{ user: 'end', provider: name, api: '|x', dataflow: 'push' }],
    },
    { unfolded: 'all' },
  );
  expect(mermaidOf(view)).toBe(
    'flowchart LR\n  s0["a#34;#93;#60;b#62;#38;amp#59;#92;"]\n  s1["end"]\n  s1 -->|"#124;x"| s0\n',
  );
  expect(graphviz.renderString(dotOf(view), { format: 'svg' })).toContain('>a&quot;]&lt;b&gt;&amp;amp;\\</text>');
});
