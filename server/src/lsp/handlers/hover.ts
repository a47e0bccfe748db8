import { hoverAt } from '../../features/hover';
import { hintsIn, linkedNamesAt } from '../../features/typing';
import { markupFor } from '../abilities';
import type { Session } from '../session';

/** What helps at the cursor: hover, hints and linked tags. */
export function handleTyping(session: Session): void {
  const { connection } = session;

  connection.onHover(
    session.forDocument((entry, { position }) => {
      const { lines } = entry.document;
      const hover = hoverAt(entry, lines.offsetAt(position));
      return (
        hover && {
          range: lines.rangeOf(hover.span),
          contents: markupFor(session.capabilities.textDocument?.hover?.contentFormat, hover.markdown),
        }
      );
    }),
  );

  connection.languages.inlayHint.on(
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

  connection.languages.onLinkedEditingRange(
    session.forDocument((entry, { position }) => {
      const { lines, failure } = entry.document;
      const names = failure ? undefined : linkedNamesAt(entry, lines.offsetAt(position));
      return names && { ranges: names.map((name) => lines.rangeOf(name)), wordPattern: '[^\\s<>/="\']+' };
    }),
  );
}
