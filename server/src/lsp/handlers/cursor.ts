import { surroundingsAt } from '../../features/typing/surroundings';
import type { Session } from '../session';
import { completionsAt } from './completion';

export function handleCursor(session: Session): void {
  session.onRequest('apidoc/cursor', ({ uri, position, afterLetter }) => {
    const entry = session.entryAt(uri);
    return {
      surroundings: entry && surroundingsAt(entry, entry.document.lines.offsetAt(position)),
      suggests: Boolean(afterLetter && completionsAt(session, uri, position, false)?.items.length),
    };
  });
}
