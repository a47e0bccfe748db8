import { graphOfAll } from '../../render/map/graph';
import type { Session } from '../session';

export function handleMap(session: Session): void {
  session.onRequest('apidoc/map', (choice) => {
    const catalog = session.catalogOf(choice);
    return catalog ? { catalog: session.keyOfCatalog(catalog), graph: graphOfAll(catalog) } : null;
  });
}
