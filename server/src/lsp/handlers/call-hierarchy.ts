import type { CallHierarchyItem } from 'vscode-languageserver';
import type { Catalog } from '../../catalog/catalog';
import { addressOf, declarationIn, type Target } from '../../catalog/targets';
import { type Edge, hierarchyRootAt, usedBy, uses } from '../../features/call-hierarchy';
import { type Address, formatReference } from '../../model/names';
import { collapse } from '../../model/text';
import type { Session } from '../session';
import { SYMBOL_KINDS } from '../symbol-kinds';

interface HierarchyData {
  readonly address: Address;
  /** The systems between the root and this item. */
  readonly path: readonly string[];
}

export function handleCallHierarchy(session: Session): void {
  const { callHierarchy } = session.connection.languages;
  const itemOf = (target: Target, path: readonly string[]): CallHierarchyItem => {
    const { uri, range } = session.locationOfTarget(target);
    const { kind, abstract } = declarationIn(target);
    const address = addressOf(target);
    const detail = path.includes(address.system) ? 'closes a cycle' : collapse(abstract);
    return {
      name: formatReference(address),
      kind: SYMBOL_KINDS[kind],
      detail,
      uri,
      range,
      selectionRange: range,
      data: { address, path } satisfies HierarchyData,
    };
  };
  const edgesFrom = (
    item: CallHierarchyItem,
    follow: (catalog: Catalog, address: Address, path: readonly string[]) => Edge[],
  ): (Edge & { item: CallHierarchyItem })[] => {
    const { address, path } = item.data as HierarchyData;
    const catalog = session.entryAt(item.uri)?.catalog;
    return (catalog ? follow(catalog, address, path) : []).map((edge) => ({
      ...edge,
      item: itemOf(edge.target, [...path, address.system]),
    }));
  };

  callHierarchy.onPrepare(
    session.forDocument((entry, { position }) => {
      const root = hierarchyRootAt(entry, entry.document.lines.offsetAt(position));
      return root && [itemOf(root, [])];
    }),
  );
  callHierarchy.onIncomingCalls(async ({ item }, token) => {
    await session.ready(token);
    return edgesFrom(item, usedBy).map((edge) => ({
      from: edge.item,
      fromRanges: edge.spans.map((span) => edge.target.document.lines.rangeOf(span)),
    }));
  });
  callHierarchy.onOutgoingCalls(async ({ item }, token) => {
    await session.ready(token);
    const lines = session.entryAt(item.uri)?.document.lines;
    return edgesFrom(item, uses).map((edge) => ({
      to: edge.item,
      fromRanges: edge.spans.map((span) => lines!.rangeOf(span)),
    }));
  });
}
