import { ARROWHEADS, type Graphviz, place, sizeAttributes } from './graphviz';
import { FONT, labelLines, sizeOf, textWidth, titleWidthOf } from './labels';
import type { Layout } from './shapes';
import type { Arrow, Frame, View } from './view';

/** An empty label of the given size. */
function spacer(width: number, height: number): string {
  return `<<table fixedsize="true" width="${width}" height="${height}" border="0"><tr><td></td></tr></table>>`;
}

/** Puts providers left of their users. This layout is the clearest, but a large one becomes a long strip. */
export function layered(view: View, graphviz: Graphviz, withLabels: boolean): Layout {
  const frames: Frame[] = [];
  const numbers = new Map(view.boxes.map((box, index) => [box, index]));
  const frameDot = (frame: Frame): string =>
    `subgraph cluster_${frames.push(frame) - 1}{margin=12;label=${spacer(titleWidthOf(frame), 16)};${contentDot(frame)}}`;
  const contentDot = (frame: Frame): string =>
    frame.boxes.map((box) => `n${numbers.get(box)}[${sizeAttributes(sizeOf(box))}];`).join('') +
    frame.frames.map(frameDot).join('');
  const arrowDot = (arrow: Arrow, index: number): string => {
    const lines = withLabels ? labelLines(arrow) : [];
    const width = Math.max(...lines.map((line) => textWidth(line, FONT.note))) + 6;
    const label = lines.length > 0 ? `,label=${spacer(width, lines.length * FONT.line + 4)}` : '';
    return `n${numbers.get(arrow.provider)}->n${numbers.get(arrow.user)}[id=${index},dir=${ARROWHEADS[arrow.dataflow]}${label}];`;
  };
  const settings = 'rankdir=LR;newrank=true;nodesep=0.3;ranksep=0.45;nslimit=4;mclimit=0.5;';
  const { size, rectangles, routes } = place(
    graphviz,
    'dot',
    settings + contentDot(view.root) + view.arrows.map(arrowDot).join(''),
  );
  return {
    width: size.width,
    height: size.height,
    boxes: new Map(view.boxes.map((box, index) => [box, rectangles.get(`n${index}`)!])),
    frames: new Map(frames.map((frame, index) => [frame, rectangles.get(`cluster_${index}`)!])),
    routes: new Map([...routes].map(([index, route]) => [view.arrows[index], route])),
    links: new Map(),
  };
}
