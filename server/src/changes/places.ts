import type { Document } from '../catalog/document';
import { elementOf } from '../catalog/targets';
import type { Declaration } from '../model/declaration';
import { defaultOf } from '../model/schema';
import { nfc } from '../syntax/characters';
import { descendants, type Element, type Span } from '../syntax/tree';
import type { Difference } from './difference';

/** The span to mark for a difference in an API. If something was removed, the element that held it is marked. */
export function spanOf(document: Document, api: Declaration, { synopsis, child, attribute }: Difference): Span {
  const block = elementOf(document, api);
  const outer = synopsis === undefined ? undefined : block.child('synopsis')?.elements()[synopsis];
  if (!outer) return (attribute === undefined ? undefined : block.attribute(attribute)) ?? api.nameSpan;
  const nameOf = (element: Element): string | undefined =>
    element.value('name') ?? element.value('code') ?? defaultOf(element.name, 'code');
  const inner =
    child &&
    descendants(outer).find(
      (each) => each.name === child[0] && (child[1] === undefined || nfc(nameOf(each) ?? '') === nfc(child[1])),
    );
  // A placeholder may have no `param` element, so the action is marked instead.
  if (child && !inner) return outer.attribute('action') ?? outer.nameSpan;
  const element = inner ?? outer;
  return element.attribute(attribute ?? '') ?? inner?.attribute('name')?.valueSpan ?? element.nameSpan;
}
