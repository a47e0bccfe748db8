import { closingTagAt } from '../../features/typing/closing-tag';
import type { Session } from '../session';

export function handleClosingTag(session: Session): void {
  session.onRequest('apidoc/closingTag', ({ uri, position }) => {
    const entry = session.entryAt(uri);
    return (entry && !entry.document.failure && closingTagAt(entry, entry.document.lines.offsetAt(position))) || null;
  });
}
