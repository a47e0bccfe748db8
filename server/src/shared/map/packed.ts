import { groupBy } from '../../model/group-by';
import { ARROWHEADS, type Graphviz, place, sizeAttributes } from './graphviz';
import { sizeOf, titleWidthOf } from './labels';
import type { Layout, Point, Rectangle, Route, Size } from './shapes';
import type { Arrow, Box, Frame, View } from './view';

/** The gap around a box for arrows to pass, the padding inside a frame, and the height of a frame's title. */
const [GAP, PADDING, TITLE] = [26, 14, 26];
/** Graphviz takes too long over more connected boxes than this. */
const MAX_ARRANGED = 100;
const ASPECT = 1.6;

/** A box, or a frame or a connected group with what is in it. */
interface Piece extends Size {
  readonly boxes: readonly Box[];
  readonly own?: Box | Frame;
  readonly parts?: readonly (readonly [Piece, Point])[];
}

function around(parts: readonly (readonly [Piece, Point])[]): Piece {
  const [left, top] = [0, 1].map((axis) => parts.reduce((least, [, at]) => Math.min(least, at[axis]), Infinity));
  return {
    boxes: parts.flatMap(([piece]) => piece.boxes),
    width: parts.reduce((most, [piece, [x]]) => Math.max(most, x - left + piece.width), 0),
    height: parts.reduce((most, [piece, [, y]]) => Math.max(most, y - top + piece.height), 0),
    parts: parts.map(([piece, [x, y]]) => [piece, [x - left, y - top]]),
  };
}

/** Packs pieces into about a window's shape, the tallest first, each as high up as it fits. */
function stacked(pieces: readonly Piece[]): Piece {
  const area = pieces.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const cells = ({ width }: Size): number => Math.ceil((width + GAP) / 10);
  const columns = pieces.reduce(
    (most, piece) => Math.max(most, cells(piece)),
    Math.ceil(Math.sqrt(area * ASPECT * 1.1) / 10),
  );
  const filled = new Array<number>(columns).fill(0);
  const tallFirst = pieces.toSorted((a, b) => Math.max(b.height, 44) - Math.max(a.height, 44));
  return around(
    tallFirst.map((piece) => {
      let [column, y] = [0, Infinity];
      for (let start = 0; start + cells(piece) <= columns; start++) {
        if (filled[start] >= y) continue;
        const top = Math.max(...filled.slice(start, start + cells(piece)));
        if (top < y) [column, y] = [start, top];
      }
      filled.fill(y + Math.max(piece.height, 44) + GAP, column, column + cells(piece));
      return [piece, [column * 10, y]];
    }),
  );
}

/** Lays out in layers from the left, unless top-down or force-directed gives a much better shape. */
function arranged(pieces: readonly Piece[], links: readonly (readonly [Piece, Piece])[], graphviz: Graphviz): Piece {
  // A force-directed layout is round. So narrow the pieces, and then stretch the result to a window's shape.
  const by = (engine: string, settings: string, stretch: number): Piece => {
    const nodes = pieces.map(
      ({ width, height }, index) => `n${index}[${sizeAttributes({ width: width / stretch, height })}];`,
    );
    const reach = ({ width, height }: Size): number => Math.sqrt((width / stretch) * height) * 0.55;
    const edges = links.map(
      ([from, to]) =>
        `n${pieces.indexOf(from)}->n${pieces.indexOf(to)}[len=${(reach(from) + reach(to) + (pieces.some(({ parts }) => parts) ? 0 : 3 * GAP)) / 72}];`,
    );
    const { rectangles } = place(
      graphviz,
      engine,
      `splines=none;${settings}${nodes.join('')}${[...new Set(edges)].join('')}`,
    );
    return around(
      pieces.map((piece, index) => [piece, [rectangles.get(`n${index}`)!.x * stretch, rectangles.get(`n${index}`)!.y]]),
    );
  };
  const inLayers = by('dot', `rankdir=LR;nodesep=${GAP / 72};ranksep=0.7;nslimit=2;mclimit=0.5;`, 1);
  if (pieces.length < 6) return inLayers;
  const byForces = by('neato', `overlap=vpsc;sep="+${GAP / 2},${GAP / 2 + 4}";maxiter=150;`, ASPECT);
  const extent = ({ width, height }: Size): number => Math.max(width, height * ASPECT);
  const downward = by('dot', `nodesep=${(2 * GAP) / 72};ranksep=0.7;nslimit=2;mclimit=0.5;`, 1);
  const other = extent(downward) < extent(byForces) ? downward : byForces;
  return extent(other) < 0.8 * extent(inLayers) ? other : inLayers;
}

/** The pieces that arrows join are arranged together, and then all are packed. */
function contentOf(pieces: readonly Piece[], arrows: readonly Arrow[], graphviz: Graphviz): Piece {
  const pieceOf = new Map(pieces.flatMap((piece) => piece.boxes.map((box) => [box, piece])));
  const links = arrows.flatMap(({ provider, user }) => {
    const [from, to] = [pieceOf.get(provider), pieceOf.get(user)];
    return from && to && from !== to ? [[from, to] as const] : [];
  });
  const neighbours = groupBy([...links, ...links.map(([from, to]) => [to, from] as const)], ([from]) => from);
  const left = new Set(pieces);
  const groups: Piece[] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const piece of group) for (const [, next] of neighbours.get(piece) ?? []) group.add(next);
    for (const piece of group) left.delete(piece);
    if (group.size === 1 || group.size > MAX_ARRANGED) groups.push(...group);
    else
      groups.push(
        arranged(
          [...group],
          links.filter(([from]) => group.has(from)),
          graphviz,
        ),
      );
  }
  return stacked(groups);
}

/** Lays out each frame alone, and then as one piece of its parent. Arrows are routed around the boxes last. */
export function packed(view: View, drawn: readonly Arrow[], links: Layout['links'], graphviz: Graphviz): Layout {
  const inside = (frame: Frame): Piece =>
    contentOf(
      [
        ...frame.frames.map(framed),
        ...frame.boxes.map((box) => ({ ...sizeOf(box, links.get(box)), boxes: [box], own: box })),
      ],
      drawn,
      graphviz,
    );
  const framed = (frame: Frame): Piece => {
    const content = inside(frame);
    const width = Math.max(content.width, titleWidthOf(frame)) + 2 * PADDING;
    return {
      width,
      height: content.height + TITLE + PADDING,
      boxes: content.boxes,
      own: frame,
      parts: [[content, [PADDING, TITLE]]],
    };
  };
  const whole = inside(view.root);

  const [boxes, frames] = [new Map<Box, Rectangle>(), new Map<Frame, Rectangle>()];
  const settle = ({ own, parts = [], width, height }: Piece, x: number, y: number): void => {
    if (own && 'kind' in own) boxes.set(own, { x, y, width, height });
    else if (own) frames.set(own, { x, y, width, height });
    for (const [part, [dx, dy]] of parts) settle(part, x + dx, y + dy);
  };
  settle(whole, 0, 0);
  const routes = routed(boxes, drawn, graphviz);

  // Arrows may run outside the boxes, so the bounds include them.
  const corners: Point[] = [
    [0, 0],
    [whole.width, whole.height],
    ...[...routes.values()].flatMap(({ points }) => points),
  ];
  const [left, top] = [0, 1].map((axis) => Math.min(...corners.map((point) => point[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...corners.map((point) => point[axis])));
  settle(whole, -left, -top);
  const moved = new Map([...routes].map(([arrow, route]) => [arrow, shifted(route, -left, -top)]));
  return { width: right - left, height: bottom - top, boxes, frames, routes: moved, links };
}

function shifted({ points, providerTip, userTip }: Route, dx: number, dy: number): Route {
  const move = ([x, y]: Point): Point => [x + dx, y + dy];
  return { points: points.map(move), providerTip: providerTip && move(providerTip), userTip: userTip && move(userTip) };
}

function routed(boxes: ReadonlyMap<Box, Rectangle>, arrows: readonly Arrow[], graphviz: Graphviz): Map<Arrow, Route> {
  if (arrows.length === 0) return new Map();
  const all = [...boxes.keys()];
  const nodes = [...boxes.values()].map(
    (at, index) => `n${index}[${sizeAttributes(at)},pos="${at.x + at.width / 2},${-at.y - at.height / 2}"];`,
  );
  const edges = arrows.map(
    ({ provider, user, dataflow }, index) =>
      `n${all.indexOf(provider)}->n${all.indexOf(user)}[id=${index},dir=${ARROWHEADS[dataflow]}];`,
  );
  const { rectangles, routes } = place(
    graphviz,
    'nop',
    `splines=true;esep="+8";nodesep=0.12;${nodes.join('')}${edges.join('')}`,
  );
  // Graphviz moves the whole drawing to its own origin.
  const [ours, theirs] = [boxes.get(all[0])!, rectangles.get('n0')!];
  return new Map(
    [...routes].map(([index, route]) => [arrows[index], shifted(route, ours.x - theirs.x, ours.y - theirs.y)]),
  );
}
