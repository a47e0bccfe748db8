import { elementAt, type Span, touches } from '../syntax/tree';
import type { Context } from './common/context';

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
