import type { Catalog } from '../catalog/catalog';
import { eachReference, type Mention } from '../catalog/targets';
import type { Address } from '../model/names';
import type { Span } from '../syntax/tree';
import type { Context, DocumentSpan } from './common/context';
import { declaredAt, paramUses, subjectAt } from './common/subject';

export interface Occurrence extends DocumentSpan {
  readonly isDeclaration: boolean;
}

/** Whether a reference is about this system or API. A reference to an API is also about its system. */
export function concerns(reference: Address, address: Address): boolean {
  return reference.system === address.system && (address.api === undefined || reference.api === address.api);
}

export function mentionsOf(catalog: Catalog, address: Address): Mention[] {
  return catalog.mentionsOf(address.system).filter(({ reference }) => concerns(reference, address));
}

/** All occurrences in the catalog of the name under the cursor. */
export function referencesAt(context: Context, offset: number): Occurrence[] {
  const { catalog } = context;
  const subject = subjectAt(context, declaredAt(context, offset)?.attribute('refname')?.valueSpan.start ?? offset);
  if (!subject || subject.kind === 'param') return highlightsAt(context, offset);
  const { system, api } = subject.address;
  const declarations = catalog.definitionsOf(system).flatMap((definition) => {
    const found =
      api === undefined ? [definition.system.head] : definition.system.apis.filter(({ name }) => name === api);
    return found.map(({ nameSpan }) => ({ document: definition.document, span: nameSpan, isDeclaration: true }));
  });
  return [
    ...declarations,
    ...mentionsOf(catalog, subject.address).map(({ document, reference }) => ({
      document,
      span: reference.span,
      isDeclaration: false,
    })),
  ];
}

/** The occurrences of the name under the cursor, in this document only. */
export function highlightsAt(context: Context, offset: number): Occurrence[] {
  const { document } = context;
  const subject = subjectAt(context, offset);
  const found: Occurrence[] = [];
  const add = (span: Span, isDeclaration: boolean): unknown => found.push({ document, span, isDeclaration });
  if (subject?.kind === 'param') {
    for (const use of paramUses(subject.service)) if (use.name === subject.name) add(use.span, !use.isPlaceholder);
  } else if (subject) {
    const { address } = subject;
    for (const { head, apis } of document.summary.systems) {
      if (head.name !== address.system) continue;
      for (const { nameSpan } of address.api === undefined ? [head] : apis.filter(({ name }) => name === address.api))
        add(nameSpan, true);
    }
    eachReference(document.summary, (reference) => concerns(reference, address) && add(reference.span, false));
  }
  return found;
}
