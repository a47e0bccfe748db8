import { destinationOf } from '../../catalog/links';
import { jumpOf } from '../../features/common/local-links';
import type { Session } from '../session';

export function handleFollow(session: Session): void {
  session.onRequest('apidoc/follow', ({ uri, href }) => {
    const entry = session.entryAt(uri);
    const jump = entry && jumpOf(destinationOf(entry.catalog, entry.document, href));
    return jump ? { location: session.locationOfJump(jump), isApidoc: 'document' in jump } : null;
  });
}
