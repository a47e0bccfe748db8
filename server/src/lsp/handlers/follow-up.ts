import { followUp } from '../../features/typing/follow-up';
import { type Session, textEdits } from '../session';

export function handleFollowUp(session: Session): void {
  session.onRequest('apidoc/followUp', ({ uri, since, closesTags }) => {
    const entry = session.entryAt(uri);
    if (!entry?.opened || entry.document.failure) return null;
    const { document, opened } = entry;
    const found = since.flatMap((range) => followUp(entry, document.lines.spanOf(range), closesTags) ?? []);
    return {
      version: opened.version,
      followUps: found.map((each) => ({ ...each, edits: textEdits(document, each.edits) })),
    };
  });
}
