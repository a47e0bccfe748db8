import { commonIndent, startsOnTagLine } from '../../model/text';
import { cdata, eolOf } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { Element, Text, type Tree } from '../../syntax/tree';

/** The entities and CDATA sections of an element's own text. Inside a closed child they are part of its markup. */
function escapesIn({ children }: Element): Text[] {
  return children.flatMap((node) => {
    if (node instanceof Element) return node.ending === 'tag' ? [] : escapesIn(node);
    return node instanceof Text && node.kind !== 'plain' && node.value !== '' ? [node] : [];
  });
}

/** Wraps the element's content in CDATA. Entities and CDATA in its text keep their meaning. */
export function wrapInCdata({ text }: Tree, element: Element): Fix {
  const { start, end } = element.contentSpan;
  let content = '';
  let position = start;
  for (const node of escapesIn(element)) {
    content += text.slice(position, node.start) + node.value;
    position = node.end;
  }
  content += text.slice(position, end);
  // Indent the first line like the others. In CDATA, they would otherwise become a code block.
  const indent = startsOnTagLine(element) ? commonIndent(content.split(/\r\n?|\n/).slice(1)) : 0;
  if (indent > 0) content = eolOf(text) + ' '.repeat(indent) + content.trimStart();
  return {
    title: 'Wrap the text in CDATA',
    edits: [{ start, end, text: cdata(content) }],
    safe: element.name === 'content' && element.elements().length > 0,
  };
}
