import { collapse } from '../../model/text';
import { Lines } from '../../syntax/lines';
import { read } from '../../syntax/read';
import { descendants, type Element, type Grammar, Text } from '../../syntax/tree';
import { isEllipsis, type Sample, SampleShape } from './shape';

const ANY_XML: Grammar = { knows: () => true, allows: () => true, holdsOnlyElements: () => false };
/** The declaration, the DOCTYPE, and a `...` among the attributes of a tag. */
const NOT_READ = /<\?xml\s[^<>]*>|<!DOCTYPE[^<>[]*>|\s(?:\.{3}|…)(?=\s{0,9}\/?>|\s+[\w:.-]+=["'])/g;

/** Reads XML that may have `...` anywhere, and several roots. Returns undefined if its tags do not match. */
export function readXmlSample(text: string): Sample | undefined {
  const source = `<sample>${text.replace(NOT_READ, (part) => part.replace(/\S/g, ' '))}</sample>`;
  const { root, problems } = read(source, 'xml', ANY_XML, { isFinal: true });
  if (problems.some(({ recoverable }) => !recoverable) || descendants(root).length < 2) return undefined;
  const lines = new Lines(source);
  const add = (shape: SampleShape, element: Element): void => {
    for (const { name, value, start } of element.attributes)
      if (!/^xmlns(?::|$)/.test(name)) shape.field(`@${name}`, lines.lineOf(start)).add(undefined, value);
    const children = element.elements();
    const words = collapse(element.children.map((node) => (node instanceof Text ? node.value : '')).join(''));
    // An empty element, like `...`, says nothing of what it may hold.
    if (children.length > 0) shape.add('elements');
    else shape.add(words === '' || isEllipsis(words) ? undefined : 'text', words);
    for (const child of children) add(shape.field(child.name.normalize(), lines.lineOf(child.start)), child);
  };
  const shape = new SampleShape(true);
  add(shape, root.elements()[0]);
  return {
    shape,
    words: text
      .split(/([<>])|\s+/)
      .filter(Boolean)
      .sort()
      .join(' '),
  };
}
