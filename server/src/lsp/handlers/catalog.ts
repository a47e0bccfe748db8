import { catalogRows } from '../../features/catalog-tree';
import { nameOf } from '../../files/paths';
import type { CatalogNode } from '../../shared/protocol';
import type { Session } from '../session';

function nodesUnder(session: Session, parent: CatalogNode | undefined): CatalogNode[] {
  const { catalogs } = session;
  if (!parent && catalogs.length > 1) {
    return catalogs.map((each) => {
      const label = each.config.title ?? (each.folder === undefined ? 'Workspace' : nameOf(each.folder));
      return {
        catalog: session.keyOfCatalog(each),
        kind: 'catalog',
        name: '',
        label,
        description: '',
        hasChildren: true,
      };
    });
  }
  const catalog = session.catalogOf(parent ?? {});
  const rows = catalog
    ? catalogRows(catalog, !parent || parent.kind === 'catalog' ? undefined : { kind: parent.kind, name: parent.name })
    : [];
  return rows.map(({ location, ...row }) => ({
    ...row,
    catalog: session.keyOfCatalog(catalog!),
    location: location && session.locationOf(location),
  }));
}

export function handleCatalog(session: Session): void {
  session.onRequest('apidoc/catalog', ({ parent }) => nodesUnder(session, parent));
}
