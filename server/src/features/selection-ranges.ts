import { type Element, elementAt, type Span, touches } from '../syntax/tree';
import type { Context } from './common/context';
import { subjectAt } from './common/subject';

/** What "expand selection" goes through, innermost first. */
export function selectionsAt(context: Context, offset: number): Span[] {
  const innermost = elementAt(context.document.tree.root, offset);
  const attribute = innermost.attributes.find((each) => touches(each, offset));
  const candidates: (Span | undefined)[] = [subjectAt(context, offset)?.span, attribute?.valueSpan, attribute];
  for (let element: Element | undefined = innermost; element; element = element.parent) {
    if (element.ending !== 'implied') candidates.push(element.nameSpan, element.contentSpan);
    candidates.push(element);
  }
  const spans: Span[] = [];
  for (const span of candidates) {
    const inner = spans.at(-1) ?? { start: offset, end: offset };
    const grows =
      span && span.start <= inner.start && span.end >= inner.end && span.end - span.start > inner.end - inner.start;
    if (grows) spans.push({ start: span.start, end: span.end });
  }
  return spans;
}
