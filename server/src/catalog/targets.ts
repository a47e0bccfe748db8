import type { Declaration } from '../model/declaration';
import type { Address } from '../model/names';
import type { Reference } from '../model/references';
import { closest, type Element, elementAt } from '../syntax/tree';
import type { Document } from './document';
import type { Summary, SystemSummary } from './summary';

/** A system as one document defines it. */
export interface Definition {
  readonly document: Document;
  readonly system: SystemSummary;
}

/** What a reference leads to. */
export interface Target extends Definition {
  readonly api?: Declaration;
}

/** A reference, and where it stands. */
export interface Mention extends Definition {
  readonly within: Declaration;
  readonly reference: Reference;
}

export function declarationIn(target: Target): Declaration {
  return target.api ?? target.system.head;
}

export function isDeprecated(target: Target | undefined): boolean {
  return target !== undefined && (target.system.head.deprecated || target.api?.deprecated === true);
}

export function addressOf(target: Target): Address {
  return { system: target.system.head.name, api: target.api?.name };
}

export function eachReference(
  summary: Pick<Summary, 'systems'>,
  visit: (reference: Reference, within: Declaration, system: SystemSummary) => void,
): void {
  for (const system of summary.systems) {
    for (const reference of system.head.references) visit(reference, system.head, system);
    for (const api of system.apis) for (const reference of api.references) visit(reference, api, system);
  }
}

export function usesOf(head: Declaration): Reference[] {
  return head.references.filter(({ syntax }) => syntax === 'uses');
}

/** The `system` or `api` element behind a declaration. */
export function elementOf(document: Document, declaration: Declaration): Element {
  return closest(elementAt(document.tree.root, declaration.headSpan.start + 1), declaration.kind)!;
}
