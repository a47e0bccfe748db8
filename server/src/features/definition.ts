import { declarationIn } from '../catalog/targets';
import type { Span } from '../syntax/tree';
import type { Context, DocumentSpan } from './common/context';
import { paramUses, subjectAt } from './common/subject';

export function definitionAt(context: Context, offset: number): { origin: Span; targets: DocumentSpan[] } | undefined {
  const { catalog, document } = context;
  const subject = subjectAt(context, offset);
  if (!subject) return undefined;
  const origin = subject.span;
  if (subject.kind === 'param') {
    const declared = paramUses(subject.service).filter((use) => use.name === subject.name && !use.isPlaceholder);
    return { origin, targets: declared.map(({ span }) => ({ document, span })) };
  }
  // A declaration is its own definition. Editors that get back the place they asked about show its references instead.
  if (subject.kind === 'declaration') return { origin, targets: [{ document, span: origin }] };
  const target = catalog.resolve(subject.address, document);
  if (!target) return undefined;
  const all = target.api || target.document.isDetached ? [target] : catalog.definitionsOf(subject.address.system);
  return { origin, targets: all.map((each) => ({ document: each.document, span: declarationIn(each).nameSpan })) };
}
