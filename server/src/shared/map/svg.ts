import { replaceForbidden } from '../../syntax/characters';
import { type Content, h, Html } from '../html';
import { boxLines, FONT, labelLines, shorten, textWidth } from './labels';
import type { Layout, Point, Rectangle, Route } from './shapes';
import type { Arrow, Box, Frame } from './view';

export interface DrawOptions {
  readonly title: string;
  href(system: string): string | undefined;
  /** Whether frames and folded boxes are buttons. */
  readonly foldable?: boolean;
}

// Colours are attributes, so that a saved map looks right in any program. On a page, the style sheet overrides them.
const INK = '#1f2933';
const MUTED = '#566270';
const FLOW = { pull: '#2563c9', push: '#b45309', both: '#15803d', unresolved: '#c62828' };
const BOX = {
  system: h`fill="#ffffff" stroke="#7b8794"`,
  folded: h`fill="#eef2f7" stroke="#7b8794"`,
  external: h`fill="#f4effc" stroke="#7c4dcc" stroke-dasharray="6 3"`,
  unresolved: h`fill="#fff5f5" stroke="#c62828" stroke-dasharray="2 3"`,
};
const MARGIN = 12;
const LEGEND_LINE = 22;

function n(value: number): number {
  return Math.round(value * 10) / 10;
}

function rectangle({ x, y, width, height }: Rectangle, radius: number, style: Content): Html {
  return h`<rect x="${n(x)}" y="${n(y)}" width="${n(width)}" height="${n(height)}" rx="${radius}" ${style}/>`;
}

function text([x, y]: Point, content: string, note: boolean, anchor: 'middle' | 'start' = 'middle'): Html {
  const style = note
    ? h`class="note" font-size="${FONT.note}" fill="${MUTED}"`
    : h`font-size="${FONT.name}" font-weight="600" fill="${INK}"`;
  return h`<text x="${n(x)}" y="${n(y)}" text-anchor="${anchor}" ${style}>${content}</text>`;
}

function head([x, y]: Point, tip: Point | undefined, colour: string): Content {
  if (!tip) return undefined;
  const length = Math.hypot(tip[0] - x, tip[1] - y) || 1;
  const [dx, dy] = [((tip[1] - y) / length) * 4, ((x - tip[0]) / length) * 4];
  return h`<polygon points="${n(tip[0])},${n(tip[1])} ${n(x + dx)},${n(y + dy)} ${n(x - dx)},${n(y - dy)}" fill="${colour}"/>`;
}

function stroke(kind: keyof typeof FLOW, { points, providerTip, userTip }: Route): Html {
  const [first, ...rest] = points.map(([x, y]) => `${n(x)},${n(y)}`);
  const dashes = kind === 'push' ? '7 3' : kind === 'unresolved' ? '2 3' : undefined;
  const path = h`<path d="M${first}C${rest.join(' ')}" fill="none" stroke="${FLOW[kind]}" stroke-width="1.5"${dashes && h` stroke-dasharray="${dashes}"`}/>`;
  return h`${path}${head(points[0], providerTip, FLOW[kind])}${head(points.at(-1)!, userTip, FLOW[kind])}`;
}

function kindOf(arrow: Arrow): keyof typeof FLOW {
  return arrow.unresolved ? 'unresolved' : arrow.dataflow;
}

function drawArrow(arrow: Arrow, route: Route): Html {
  const { user, provider, apis, dataflow } = arrow;
  const lines = labelLines(arrow);
  const { label } = route;
  const names =
    label &&
    lines.map((line, index) =>
      text([label[0], label[1] + (index - (lines.length - 1) / 2) * FONT.line + 3], line, true),
    );
  const title = `${user.name} uses ${provider.name}${apis.length > 0 ? `: ${shorten(apis.join(', '), 400)}` : ''} (${dataflow})`;
  return h`<g class="arrow ${kindOf(arrow)}" data-user="${user.name}" data-provider="${provider.name}"><title>${title}</title>${stroke(kindOf(arrow), route)}${names}</g>`;
}

function drawBox(box: Box, place: Rectangle, links: string | undefined, options: DrawOptions): Html {
  const [name, note] = boxLines(box, links);
  const [x, y] = [place.x + place.width / 2, place.y + place.height / 2];
  const style = box.highlighted ? h`fill="#e3edff" stroke="#2563c9" stroke-width="2"` : BOX[box.kind];
  const front = box.kind === 'folded' ? { ...place, width: place.width - 3, height: place.height - 3 } : place;
  const shape = h`<title>${box.name}${box.abstract && `: ${box.abstract}`}</title>${[
    box.kind === 'folded' && rectangle({ ...front, x: place.x + 3, y: place.y + 3 }, 7, style),
    rectangle(front, box.kind === 'external' ? 18 : 7, style),
    text([x, y + (note ? -2 : 4.5)], name, false),
    note && text([x, y + 13], note, true),
  ]}`;
  const common = h`class="box ${box.kind}${box.highlighted && ' highlighted'}" data-name="${box.name}"`;
  if (box.kind === 'folded' && options.foldable)
    return h`<g ${common} data-fold="${box.name}" role="button" tabindex="0" aria-expanded="false">${shape}</g>`;
  const href = box.kind === 'unresolved' ? undefined : options.href(box.name);
  return href === undefined ? h`<g ${common}>${shape}</g>` : h`<a ${common} href="${href}">${shape}</a>`;
}

function drawFrame({ name }: Frame, place: Rectangle, { foldable }: DrawOptions): Html {
  const title = text([place.x + 10, place.y + 16], `${foldable ? '− ' : ''}${shorten(name, 40)}`, true, 'start');
  const handle = rectangle({ ...place, height: 24 }, 10, h`class="handle" fill="#ffffff" fill-opacity="0"`);
  const button = foldable
    ? h`<g data-fold="${name}" role="button" tabindex="0" aria-expanded="true"><title>Fold ${name}</title>${handle}${title}</g>`
    : title;
  return h`<g class="frame">${rectangle(place, 10, h`fill="#64748b" fill-opacity="0.07" stroke="#cbd2d9"`)}${button}</g>`;
}

/** Draws a legend of only the kinds of boxes and arrows that this map has. */
function drawLegend(layout: Layout, top: number, width: number): { markup: Html; height: number } {
  const flows = new Set([...layout.routes.keys()].map(kindOf));
  const kinds = new Set([...layout.boxes.keys()].map(({ kind }) => kind));
  const flowLabels = {
    pull: 'pull: data to the user',
    push: 'push: data to the provider',
    both: 'both ways',
    unresolved: 'unresolved reference',
  };
  const boxLabels = { external: 'external system', unresolved: 'not defined', folded: 'folded subsystems' };
  const entries: [string, (x: number, y: number) => Html][] = [];
  for (const kind of (Object.keys(flowLabels) as (keyof typeof FLOW)[]).filter((each) => flows.has(each))) {
    entries.push([
      flowLabels[kind],
      (x, y) => {
        const [from, to]: Point[] = [
          [x + (kind === 'both' ? 8 : 0), y],
          [x + 22, y],
        ];
        return h`<g class="arrow ${kind}">${stroke(kind, { points: [from, from, to, to], userTip: [x + 30, y], providerTip: kind === 'both' ? [x, y] : undefined })}</g>`;
      },
    ]);
  }
  for (const kind of (Object.keys(boxLabels) as (keyof typeof boxLabels)[]).filter((each) => kinds.has(each))) {
    entries.push([
      boxLabels[kind],
      (x, y) =>
        h`<g class="box ${kind}">${rectangle({ x, y: y - 7, width: 30, height: 14 }, kind === 'external' ? 7 : 3, BOX[kind])}</g>`,
    ]);
  }
  let [x, y] = [0, top + LEGEND_LINE];
  const drawn = entries.map(([label, draw]) => {
    const needed = 36 + textWidth(label, FONT.note);
    if (x > 0 && x + needed > width) [x, y] = [0, y + LEGEND_LINE];
    const entry = h`${draw(x, y)}${text([x + 36, y + 4], label, true, 'start')}`;
    x += needed + 10;
    return entry;
  });
  return { markup: h`<g class="legend">${drawn}</g>`, height: entries.length > 0 ? y - top + 6 : 0 };
}

/** A whole SVG document, which also stands inline in a page. */
export function drawMap(layout: Layout, options: DrawOptions): Html {
  const inner = Math.max(layout.width + 4, 380);
  const legend = drawLegend(layout, layout.height + 4, inner);
  const [width, height] = [n(inner + 2 * MARGIN), n(layout.height + 4 + legend.height + 2 * MARGIN)];
  const frames = [...layout.frames].sort(([, a], [, b]) => b.width * b.height - a.width * a.height);
  const svg = h`<svg xmlns="http://www.w3.org/2000/svg" class="map" role="group" aria-label="${options.title}" width="${width}" height="${height}" viewBox="${-MARGIN} ${-MARGIN} ${width} ${height}" font-family="Segoe UI, Helvetica, Arial, sans-serif">${[
    rectangle({ x: -MARGIN, y: -MARGIN, width, height }, 0, h`class="paper" fill="#ffffff"`),
    frames.map(([frame, place]) => drawFrame(frame, place, options)),
    [...layout.routes].map(([arrow, route]) => drawArrow(arrow, route)),
    [...layout.boxes].map(([box, place]) => drawBox(box, place, layout.links.get(box), options)),
    legend.markup,
  ]}</svg>`;
  return new Html(replaceForbidden(svg.markup, () => '\uFFFD'));
}
