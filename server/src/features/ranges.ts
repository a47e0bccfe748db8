import { eachReference, type Target } from '../catalog/catalog';
import { skipSpaceBack } from '../syntax/characters';
import { Aside, descendants, type Element, elementAt, type Span, touches } from '../syntax/tree';
import type { Context } from './context';
import { subjectAt, withScheme } from './subject';

export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly isComment: boolean;
}

/** An end tag stays in view. Markdown's sections are left to an editor that folds them itself. */
export function foldsOf({ document }: Context, editorKnowsMarkdown: boolean): Fold[] {
  const { lines, tree, text } = document;
  const folds: Fold[] = [];
  const add = (start: number, endLine: number, isComment: boolean): void => {
    const startLine = lines.lineOf(start);
    if (endLine > startLine) folds.push({ startLine, endLine, isComment });
  };
  for (const element of [tree.root, ...descendants(tree.root)]) {
    const lastLine = lines.lineOf(skipSpaceBack(text, element.end, element.start));
    if (element.ending !== 'implied') add(element.start, lastLine - (element.ending === 'tag' ? 1 : 0), false);
    else if (!editorKnowsMarkdown && (element.name === 'system' || element.name === 'api'))
      add(element.start, lastLine, false);
    for (const node of element.children) if (node instanceof Aside) add(node.start, lines.lineOf(node.end), true);
  }
  return folds;
}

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

/** The references that lead somewhere. */
export function linksOf({ catalog, document }: Context): { span: Span; target: Target }[] {
  const links: { span: Span; target: Target }[] = [];
  eachReference(document.summary, (reference) => {
    const target = catalog.resolve(reference, document);
    if (target) links.push({ span: withScheme(document, reference.span), target });
  });
  return links;
}
