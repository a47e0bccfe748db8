import { DocumentHighlightKind } from 'vscode-languageserver';
import { highlightsAt } from '../../features/references';
import type { Session } from '../session';

export function handleDocumentHighlight(session: Session): void {
  session.connection.onDocumentHighlight(
    session.forDocument((entry, { position }) => {
      const { lines } = entry.document;
      const found = highlightsAt(entry, lines.offsetAt(position));
      // With null, the editor goes on to highlight the word, as it does elsewhere.
      if (found.length === 0) return undefined;
      return found.map(({ span, isDeclaration }) => ({
        range: lines.rangeOf(span),
        kind: isDeclaration ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
    }),
  );
}
