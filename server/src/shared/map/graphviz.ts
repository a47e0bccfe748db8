import type { Viz } from '@viz-js/viz';
import type { Point, Rectangle, Route, Size } from './shapes';
import type { Arrow } from './view';

/** Graphviz, compiled to WebAssembly. The host loads it, and only when a map is wanted. */
export type Graphviz = Pick<Viz, 'renderString'>;

/** What Graphviz has placed, by the names and ids that it was given. Y grows downward. */
export interface Placed {
  readonly size: Size;
  readonly rectangles: ReadonlyMap<string, Rectangle>;
  readonly routes: ReadonlyMap<number, Route>;
}

interface Output {
  bb: string;
  objects?: { name: string; bb?: string; pos?: string; width?: string; height?: string }[];
  edges?: { id?: string; pos?: string; lp?: string }[];
}

export const ARROWHEADS: Record<Arrow['dataflow'], string> = { pull: 'forward', push: 'back', both: 'both' };

export function sizeAttributes({ width, height }: Size): string {
  return `width=${width / 72},height=${height / 72}`;
}

/** Graphviz gets only sizes and numbers, so no author's text needs escaping for it. */
export function place(graphviz: Graphviz, engine: string, statements: string): Placed {
  const source = `digraph{node[shape=box,fixedsize=true,label=""];${statements}}`;
  const {
    bb,
    objects = [],
    edges = [],
  } = JSON.parse(graphviz.renderString(source, { format: 'json0', engine, yInvert: true })) as Output;
  const rectangles = new Map<string, Rectangle>();
  for (const object of objects) {
    if (object.bb) rectangles.set(object.name, rectangleOf(object.bb));
    if (!object.pos) continue;
    const [[x, y], width, height] = [pointOf(object.pos), Number(object.width) * 72, Number(object.height) * 72];
    rectangles.set(object.name, { x: x - width / 2, y: y - height / 2, width, height });
  }
  const routes = new Map(edges.flatMap(({ id, pos, lp }) => (pos ? [[Number(id), routeOf(pos, lp)] as const] : [])));
  return { size: rectangleOf(bb), rectangles, routes };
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
