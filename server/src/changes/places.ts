import type { Document } from '../catalog/document';
import { elementOf } from '../catalog/targets';
import type { Declaration } from '../model/declaration';
import { defaultOf } from '../model/schema';
import { nfc, skipSpace } from '../syntax/characters';
import { descendants, type Element, type Span, Text } from '../syntax/tree';
import type { Difference, PlacedField } from './difference';

/** The span to mark for a difference in an API. If something was removed, the element that held it is marked. */
export function spanOf(document: Document, api: Declaration, { synopsis, child, attribute, sample }: Difference): Span {
  const block = elementOf(document, api);
  const outer = synopsis === undefined ? undefined : block.child('synopsis')?.elements()[synopsis];
  if (!outer) return (attribute === undefined ? undefined : block.attribute(attribute)) ?? api.nameSpan;
  const holder = sample?.response === undefined ? outer : outer.elements('httpresponse')[sample.response];
  if (sample) return spanInSample(document, holder.child('content')!, sample.field);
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

/** The field's name. If that cannot be found, as when entities hide it, the `content` tag is marked. */
function spanInSample({ text, lines }: Document, content: Element, field: PlacedField | undefined): Span {
  const first = content.children.find((node) => node instanceof Text && node.value.trim() !== '') as Text | undefined;
  if (!first || field?.line === undefined) return content.nameSpan;
  const sampleStart = skipSpace(text, first.valueStart);
  const line = lines.spanOfLine(Math.min(lines.lineOf(sampleStart) + field.line, lines.lineOf(content.end)));
  const name = field.name.replace(/^@/, '');
  const isWordAt = (offset: number): boolean => /[\p{L}\p{N}_]/u.test(text[offset]);
  const own = text.slice(0, Math.min(line.end, content.contentSpan.end));
  let start = own.indexOf(name, Math.max(line.start, sampleStart));
  while (name !== '' && start >= 0 && (isWordAt(start - 1) || isWordAt(start + name.length)))
    start = own.indexOf(name, start + 1);
  return start < 0 || name === '' ? content.nameSpan : { start, end: start + name.length };
}
