import { eachReference, type Target } from '../catalog/targets';
import type { Span } from '../syntax/tree';
import type { Context } from './common/context';
import { withScheme } from './common/subject';

/** The references that lead somewhere. */
export function linksOf({ catalog, document }: Context): { span: Span; target: Target }[] {
  const links: { span: Span; target: Target }[] = [];
  eachReference(document.summary, (reference) => {
    const target = catalog.resolve(reference, document);
    if (target) links.push({ span: withScheme(document, reference.span), target });
  });
  return links;
}
