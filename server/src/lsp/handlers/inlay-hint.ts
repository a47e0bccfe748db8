import { hintsIn } from '../../features/inlay-hints';
import type { Session } from '../session';

export function handleInlayHint(session: Session): void {
  session.connection.languages.inlayHint.on(
    session.forDocument((entry, { range }) => {
      const { lines } = entry.document;
      if (!session.showsHints) return [];
      return hintsIn(entry, lines.spanOf(range)).map(({ offset, label, tooltip }) => ({
        position: lines.positionAt(offset),
        label,
        tooltip,
        paddingLeft: true,
      }));
    }),
  );
}
