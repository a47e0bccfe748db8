import { ARROWHEADS } from '../../shared/map/graphviz';
import { boxLines } from '../../shared/map/labels';
import type { Arrow, Box, Frame, View } from '../../shared/map/view';

function labelOf(box: Box): string {
  const note = boxLines(box)[1];
  return note ? `${box.name} (${note})` : box.name;
}

/** A frame's contents as indented lines, with `open` and `close` around each inner frame. */
function nested(frame: Frame, box: (box: Box) => string, open: (frame: Frame) => string, close: string): string[] {
  return [
    ...frame.boxes.map(box),
    ...frame.frames.flatMap((inner) => [open(inner), ...nested(inner, box, open, close), close]),
  ].map((line) => `  ${line}`);
}

/** For Graphviz, with the same arrows as our own drawing. */
export function dotOf({ root, arrows }: View): string {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, ' ')}"`;
  // Graphviz reads HTML's entities in a label.
  const label = (text: string): string => `label=${quoted(text.replaceAll('&', '&amp;'))}`;
  const arrow = ({ provider, user, dataflow, unresolved, apis }: Arrow): string =>
    `  ${quoted(provider.name)} -> ${quoted(user.name)} [dir=${ARROWHEADS[dataflow]}, ${label(apis.join(', '))}${unresolved ? ', style=dotted' : ''}];`;
  const boxes = nested(
    root,
    (box) => `${quoted(box.name)} [${label(labelOf(box))}];`,
    ({ name }) => `subgraph ${quoted(`cluster_${name}`)} { ${label(name)};`,
    '}',
  );
  return [
    'digraph systems {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...boxes,
    ...arrows.map(arrow),
    '}',
    '',
  ].join('\n');
}

/** For Mermaid. Its arrows have a head only at their end, so one for `push` starts at the user. */
export function mermaidOf({ root, boxes, arrows }: View): string {
  const quoted = (text: string): string =>
    `"${text.replace(/(?<![\p{L}\p{N}])_|[^\p{L}\p{N}\p{M} .,/()+_-]/gu, (mark) => `#${mark.codePointAt(0)};`)}"`;
  const ids = new Map(boxes.map((box, index) => [box, `s${index}`]));
  let frames = 0;
  const arrow = ({ provider, user, dataflow, unresolved, apis }: Arrow): string => {
    const [from, to] = dataflow === 'push' ? [user, provider] : [provider, user];
    const line = (dataflow === 'both' ? '<' : '') + (unresolved ? '-.->' : '-->');
    return `  ${ids.get(from)} ${line}${apis.length > 0 ? `|${quoted(apis.join(', '))}|` : ''} ${ids.get(to)}`;
  };
  const lines = nested(
    root,
    (box) => `${ids.get(box)}[${quoted(labelOf(box))}]`,
    ({ name }) => `subgraph g${frames++}[${quoted(name)}]`,
    'end',
  );
  return ['flowchart LR', ...lines, ...arrows.map(arrow), ''].join('\n');
}
