import type { Catalog } from '../catalog/catalog';
import { type Target, usesOf } from '../catalog/targets';
import type { Address } from '../model/names';
import type { Span } from '../syntax/tree';
import { usersOf } from './code-lenses';
import type { Context } from './common/context';
import { subjectAt } from './common/subject';

/** One edge of the dependency graph. The spans are those of the `uses`, in the document that has them. */
export interface Edge {
  readonly target: Target;
  readonly spans: Span[];
}

export function hierarchyRootAt(context: Context, offset: number): Target | undefined {
  const subject = subjectAt(context, offset);
  return subject && subject.kind !== 'param' ? context.catalog.resolve(subject.address, context.document) : undefined;
}

function grouped(pairs: readonly { target: Target; span: Span }[]): Edge[] {
  const edges = new Map<object, Edge>();
  for (const { target, span } of pairs) {
    const key = target.api ?? target.system;
    if (!edges.has(key)) edges.set(key, { target, spans: [] });
    edges.get(key)!.spans.push(span);
  }
  return [...edges.values()];
}

/**
 * The systems that use this one. `path` lists the systems above it in the hierarchy. One that appears there again gets
 * no children, which ends a cycle.
 */
export function usedBy(catalog: Catalog, address: Address, path: readonly string[]): Edge[] {
  if (path.includes(address.system)) return [];
  return grouped(
    usersOf({ catalog }, address).map(({ document, system, reference }) => ({
      target: { document, system },
      span: reference.span,
    })),
  );
}

/** An API depends on whatever its system does. */
export function uses(catalog: Catalog, address: Address, path: readonly string[]): Edge[] {
  const head = path.includes(address.system) ? undefined : catalog.resolve(address)?.system.head;
  return grouped(
    (head ? usesOf(head) : []).flatMap((reference) => {
      const target = catalog.resolve(reference);
      return target ? [{ target, span: reference.span }] : [];
    }),
  );
}
