import { type Element, elementAt } from '../../syntax/tree';
import type { Context } from '../common/context';

/** True if the element lacks an end tag. In `<a><a></a>`, the inner one does too, as it has taken the outer one's. */
export function lacksEndTag(element: Element): boolean {
  for (let each: Element | undefined = element; each?.name === element.name; each = each.parent)
    if (each.ending === 'missing') return true;
  return false;
}

/**
 * The element that an unfinished `</` before the offset closes. The reader counts that as an open element's end tag.
 */
export function elementEndedAt(root: Element, offset: number): Element | undefined {
  const element = elementAt(root, offset - 1);
  return element.ending === 'tag' && element.contentSpan.end === offset - 2 && element.end === offset
    ? element
    : undefined;
}

/** What to insert after the `>` or `</` that was just typed before the offset, as a snippet. */
export function closingTagAt({ document }: Context, offset: number): string | undefined {
  const { text, tree } = document;
  if (text.startsWith('</', offset - 2)) {
    const closed = elementEndedAt(tree.root, offset);
    return closed && `${closed.name}>`;
  }
  const element = elementAt(tree.root, offset);
  if (text[offset - 1] !== '>' || element.broken || element.contentSpan.start !== offset || !lacksEndTag(element))
    return undefined;
  // In Markdown, the end of a synopsis counts only at the start of a line.
  return element.name === 'synopsis' && element.parent?.ending === 'implied'
    ? '\n\t$0\n</synopsis>'
    : `$0</${element.name}>`;
}
