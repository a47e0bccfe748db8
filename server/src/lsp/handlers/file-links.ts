import { linksToFiles } from '../../features/dropped-files';
import type { Session } from '../session';

export function handleFileLinks(session: Session): void {
  session.onRequest('apidoc/fileLinks', ({ uri, range, files }) => {
    const entry = session.entryAt(uri);
    const paths = files.flatMap((file) => session.placeOf(file) ?? []);
    if (!entry || entry.document.failure || paths.length < files.length) return null;
    const text = linksToFiles(entry, entry.document.lines.spanOf(range), paths);
    if (text === undefined) return null;
    return session.canHold(entry.document, [{ start: 0, end: 0, text }]) ? text : null;
  });
}
