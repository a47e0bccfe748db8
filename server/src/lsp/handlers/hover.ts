import { hoverAt } from '../../features/hover';
import { markupFor } from '../client-capabilities';
import type { Session } from '../session';

export function handleHover(session: Session): void {
  session.connection.onHover(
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
}
