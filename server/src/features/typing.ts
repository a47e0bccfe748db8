import { systemElements } from '../model/build';
import { STATUS_PHRASES } from '../model/http';
import { referenceOfUses } from '../model/references';
import { type Element, elementAt, type Span, touches } from '../syntax/tree';
import type { Context } from './context';

/** Whether the element, or one of the same name around it that has taken its end tag, is left open. */
export function lacksEndTag(element: Element): boolean {
  for (let each: Element | undefined = element; each?.name === element.name; each = each.parent)
    if (each.ending === 'missing') return true;
  return false;
}

/** The reader takes an unfinished `</`, here before the offset, for the end tag of an element that lacks one. */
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

/** The names in a pair of tags, if the cursor is on one. */
export function linkedNamesAt({ document }: Context, offset: number): Span[] | undefined {
  const element = elementAt(document.tree.root, offset);
  const start = element.contentSpan.end + 2;
  if (
    element.ending !== 'tag' ||
    !/^[\s>]/.test(document.text.slice(start + element.name.length, start + element.name.length + 1))
  )
    return undefined;
  const names = [element.nameSpan, { start, end: start + element.name.length }];
  return document.text.startsWith(element.name, start) && names.some((name) => touches(name, offset))
    ? names
    : undefined;
}

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

/** The derived values that the text does not show: a `uses`' dataflow, and a status code's phrase. */
export function hintsIn({ catalog, document }: Context, span: Span): Hint[] {
  const hints: Hint[] = [];
  const overlaps = (element: Element): boolean => element.start <= span.end && span.start <= element.end;
  const visit = (element: Element): void => {
    if (element.name === 'uses' && !element.broken && !element.attribute('dataflow')) {
      const reference = referenceOfUses(element);
      const dataflow = reference && catalog.resolve(reference, document) && catalog.dataflowOf(reference, document);
      const tooltip = reference?.api === undefined ? 'The dataflow of a whole system' : "The API's dataflow";
      if (dataflow) hints.push({ offset: element.attribute('ref')!.end, label: dataflow, tooltip });
    } else if (element.name === 'httpresponse' && !element.broken && !element.attribute('message')) {
      const code = element.attribute('code');
      const phrase = STATUS_PHRASES.get(Number(code?.value ?? 200));
      if (phrase)
        hints.push({
          offset: (code ?? element.nameSpan).end,
          label: code ? phrase : `200 ${phrase}`,
          tooltip: 'The status line',
        });
    } else if (['system', 'api', 'synopsis', 'httpservice'].includes(element.name))
      element.elements().filter(overlaps).forEach(visit);
  };
  systemElements(document.tree).filter(overlaps).forEach(visit);
  return hints;
}
