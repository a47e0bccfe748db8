import { lineEnd, skipSpace, skipSpaceBack } from '../characters';
import { eolOf, indentAt, insert, replace } from '../edits';
import type { Fix } from '../fix';
import { Element, elementAt, type Tree } from '../tree';

export function closeElement({ text, form }: Tree, element: Element): Fix {
  const content = element.contentSpan;
  const end = skipSpaceBack(text, content.end, content.start);
  const tag = `</${element.name}>`;
  const startsSection = form === 'markdown' && element.name === 'synopsis';
  if (startsSection) {
    const last = element.children.findLast((node) => node instanceof Element)?.end ?? content.start;
    return { title: `Insert ${tag}`, edits: [insert(last, eolOf(text) + tag)] };
  }
  const endTag = startTagMeantAsEnd(text, element);
  if (endTag) return { title: `Change the second <${element.name}> to ${tag}`, edits: [insert(endTag.start + 1, '/')] };
  if (end === content.start) return { title: 'End the tag with />', edits: [insert(content.start - 1, '/')] };
  const onOwnLine = lineEnd(text, content.start) < end;
  return {
    title: `Insert ${tag}`,
    edits: [insert(end, onOwnLine ? eolOf(text) + (indentAt(text, element.start) ?? '') + tag : tag)],
  };
}

/** Finds the second tag of `<abstract>text<abstract>`, given either one. */
function startTagMeantAsEnd(text: string, element: Element): Element | undefined {
  const siblings = element.parent?.elements() ?? [];
  const index = siblings.indexOf(element);
  const pairs = [
    [element, siblings[index + 1]],
    [element, element.elements().at(-1)],
    [siblings[index - 1], element],
    [element.parent, element],
  ];
  const isUnclosed = (each: Element | undefined): each is Element =>
    each?.name === element.name && each.ending === 'missing';
  const isBare = ({ attributes, contentSpan: { start, end } }: Element): boolean =>
    attributes.length === 0 && skipSpace(text, start, end) === end;
  return pairs.find(([first, second]) => isUnclosed(first) && isUnclosed(second) && isBare(second))?.[1];
}

/** Fixes `<a/>...</a>` by removing the start tag's slash. */
export function reopenElement({ root }: Tree, name: string, endTag: number): Fix[] {
  const element = elementAt(root, endTag)
    .elements(name)
    .findLast(({ end }) => end <= endTag);
  if (element?.ending !== 'empty') return [];
  return [
    {
      title: `End <${name}> with ">" instead of "/>"`,
      edits: [replace({ start: element.end - 2, end: element.end - 1 }, '')],
    },
  ];
}
