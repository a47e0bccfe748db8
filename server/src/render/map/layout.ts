import type { Viz } from '@viz-js/viz';
import type { Arrow, Box, Frame, View } from './view';

/** Graphviz, compiled to WebAssembly. The host loads it, and only when a map is wanted. */
export type Graphviz = Pick<Viz, 'renderString'>;

export type Point = readonly [x: number, y: number];

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Route {
  /** A cubic Bézier spline, from the provider to the user. */
  readonly points: readonly Point[];
  readonly providerTip?: Point;
  readonly userTip?: Point;
  readonly label?: Point;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** Too many arrows to route or to label: the boxes stand in a grid, and the arrows run straight. */
  readonly dense: boolean;
  readonly boxes: ReadonlyMap<Box, Rectangle>;
  readonly frames: ReadonlyMap<Frame, Rectangle>;
  readonly routes: ReadonlyMap<Arrow, Route>;
}

export const FONT = { name: 13, note: 11, line: 13 } as const;
const MAX_LABEL_LINES = 3;
/** With more arrows than these, `dot` takes seconds and its layout is unreadable. */
const MAX_LABELLED = 60;
const MAX_ROUTED = { arrows: 120, boxes: 120 };

/** Estimates a text's width. It errs on the wide side, since the reader's fonts are not known. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text)
    ems += /[ijlt.,:;'|!/ -]/.test(letter)
      ? 0.38
      : /[mwMW@æÆ]/.test(letter)
        ? 0.95
        : letter > '\u2e80'
          ? 1.05
          : /\p{Lu}/u.test(letter)
            ? 0.74
            : 0.63;
  return Math.ceil(ems * size);
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

export function boxLines(box: Box): [name: string, note: string] {
  const notes = { folded: `+ ${box.count} systems`, system: '', external: 'external', unresolved: 'not defined' };
  const note = [notes[box.kind], box.deprecated && 'deprecated'].filter(Boolean).join(', ');
  return [shorten(box.name, 40), note];
}

export function labelLines({ apis }: Arrow): string[] {
  const shown = apis
    .slice(0, apis.length > MAX_LABEL_LINES ? MAX_LABEL_LINES - 1 : MAX_LABEL_LINES)
    .map((api) => shorten(api, 28));
  return shown.length < apis.length ? [...shown, `and ${apis.length - shown.length} more`] : shown;
}

/**
 * An empty label of the given size. Graphviz gets only sizes and numbers, so no author's text needs escaping for it.
 */
function spacer(width: number, height: number): string {
  return `<<table fixedsize="true" width="${width}" height="${height}" border="0"><tr><td></td></tr></table>>`;
}

interface Placed {
  bb: string;
  objects?: { name: string; bb?: string; pos?: string; width?: string; height?: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

/** `layered` is the clearest, and grows the fastest. `spread` lets the arrows pull the boxes into place. */
type Style = 'labelled' | 'layered' | 'spread' | 'grid';

const ENGINES: Record<Style, string> = { labelled: 'dot', layered: 'dot', spread: 'fdp', grid: 'osage' };
const WINDOW = { width: 1200, height: 750 };
/** Names can still be read when a map is shrunk to this. */
const READABLE_SCALE = 0.6;

/** The clearest layout. With `fitsWindow`, the clearest that can be read when all of it is in view. */
export function layOut(view: View, graphviz: Graphviz, fitsWindow: boolean = true): Layout {
  const isRouted = view.arrows.length <= MAX_ROUTED.arrows && view.boxes.length <= MAX_ROUTED.boxes;
  const styles: Style[] = !isRouted
    ? []
    : view.arrows.length <= MAX_LABELLED
      ? ['labelled', 'layered', 'spread']
      : ['layered', 'spread'];
  for (const style of styles) {
    try {
      const layout = run(view, graphviz, style);
      if (!fitsWindow || Math.min(WINDOW.width / layout.width, WINDOW.height / layout.height) >= READABLE_SCALE)
        return layout;
    } catch {
      // Graphviz gives up on some arrangements of nested frames, which the next style may manage.
    }
  }
  return run(view, graphviz, 'grid');
}

function run(view: View, graphviz: Graphviz, style: Style): Layout {
  const dense = style === 'grid';
  const frames: Frame[] = [];
  const numbers = new Map(view.boxes.map((box, index) => [box, index]));
  const packing = dense ? 'pack=36;packmode=array_u;' : '';
  let order = 0;
  const boxDot = (box: Box): string => {
    const [name, note] = boxLines(box);
    const width = Math.max(textWidth(name, FONT.name), textWidth(note, FONT.note), 40) + 28;
    return `n${numbers.get(box)}[width=${width / 72},height=${(note ? 44 : 36) / 72},sortv=${order++}];`;
  };
  const frameDot = (frame: Frame): string =>
    `subgraph cluster_${frames.push(frame) - 1}{${packing}sortv=${order++};margin=12;label=${spacer(textWidth(shorten(frame.name, 40), FONT.note) + 24, 16)};${contentDot(frame)}}`;
  const contentDot = (frame: Frame): string => frame.boxes.map(boxDot).join('') + frame.frames.map(frameDot).join('');
  const arrowDot = (arrow: Arrow, index: number): string => {
    const lines = style === 'labelled' ? labelLines(arrow) : [];
    const label =
      lines.length > 0
        ? `,label=${spacer(Math.max(...lines.map((line) => textWidth(line, FONT.note))) + 6, lines.length * FONT.line + 4)}`
        : '';
    const direction = { pull: 'forward', push: 'back', both: 'both' }[arrow.dataflow];
    return `n${numbers.get(arrow.provider)}->n${numbers.get(arrow.user)}[id=${index},dir=${direction}${label}];`;
  };
  const dot = `digraph{${packing}${style === 'spread' ? 'splines=true;sep="+14";K=0.8;' : ''}rankdir=LR;newrank=true;nodesep=0.3;ranksep=0.45;nslimit=4;mclimit=0.5;node[shape=box,fixedsize=true,label=""];${contentDot(view.root)}${dense ? '' : view.arrows.map(arrowDot).join('')}}`;
  const placed = JSON.parse(
    graphviz.renderString(dot, { format: 'json0', engine: ENGINES[style], yInvert: true }),
  ) as Placed;

  const boxes = new Map<Box, Rectangle>();
  const framed = new Map<Frame, Rectangle>();
  for (const { name, bb, pos, ...size } of placed.objects ?? []) {
    if (bb && name.startsWith('cluster_')) framed.set(frames[Number(name.slice('cluster_'.length))], rectangleOf(bb));
    if (!pos) continue;
    const [[x, y], width, height] = [pointOf(pos), Number(size.width) * 72, Number(size.height) * 72];
    boxes.set(view.boxes[Number(name.slice(1))], { x: x - width / 2, y: y - height / 2, width, height });
  }
  const routes = new Map(
    (placed.edges ?? [])
      .filter(({ pos }) => pos)
      .map(({ id, pos, lp }) => [view.arrows[Number(id)], routeOf(pos!, lp)]),
  );
  for (const arrow of view.arrows)
    if (!routes.has(arrow)) routes.set(arrow, straightRoute(arrow, boxes.get(arrow.provider)!, boxes.get(arrow.user)!));
  const { width, height } = rectangleOf(placed.bb);
  return { width, height, dense, boxes, frames: framed, routes };
}

function pointOf(text: string): Point {
  const [x, y] = text.split(',').slice(-2).map(Number);
  return [x, y];
}

function rectangleOf(text: string): Rectangle {
  const [x1, y1, x2, y2] = text.split(',').map(Number);
  return { x: x1, y: Math.min(y1, y2), width: x2 - x1, height: Math.abs(y2 - y1) };
}

/** Graphviz writes the arrows' tips first, as `s,x,y` and `e,x,y`. */
function routeOf(spline: string, label: string | undefined): Route {
  const parts = spline.split(' ');
  const tip = (mark: string): Point | undefined => parts.filter((part) => part[0] === mark).map(pointOf)[0];
  return {
    points: parts.filter((part) => !/^[se]/.test(part)).map(pointOf),
    providerTip: tip('s'),
    userTip: tip('e'),
    label: label ? pointOf(label) : undefined,
  };
}

function straightRoute({ dataflow }: Arrow, provider: Rectangle, user: Rectangle): Route {
  const leave = (from: Rectangle, to: Rectangle, gap: number): Point => {
    const [dx, dy] = [to.x + to.width / 2 - from.x - from.width / 2, to.y + to.height / 2 - from.y - from.height / 2];
    const share = Math.min(Math.abs(from.width / 2 / dx), Math.abs(from.height / 2 / dy)) + gap / Math.hypot(dx, dy);
    return [from.x + from.width / 2 + dx * share, from.y + from.height / 2 + dy * share];
  };
  const start = leave(provider, user, dataflow === 'pull' ? 0 : 10);
  const end = leave(user, provider, dataflow === 'push' ? 0 : 10);
  return {
    points: [start, start, end, end],
    providerTip: dataflow === 'pull' ? undefined : leave(provider, user, 0),
    userTip: dataflow === 'push' ? undefined : leave(user, provider, 0),
  };
}
