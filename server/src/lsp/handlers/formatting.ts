import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import { format } from '../../features/format';
import type { Entry } from '../../workspace/workspace';
import { type Session, textEdits } from '../session';

function formatted(
  session: Session,
  { document }: Entry,
  { insertSpaces, tabSize }: FormattingOptions,
  range?: Range,
): TextEdit[] {
  if (document.failure || document.quiet || !session.isCurrent(document)) return [];
  return textEdits(
    document,
    format(document.tree, insertSpaces ? ' '.repeat(tabSize) : '\t', range && document.lines.spanOf(range)),
  );
}

export function handleFormatting(session: Session): void {
  session.connection.onDocumentFormatting(
    session.forDocument((entry, { options }) => formatted(session, entry, options)),
  );
  session.connection.onDocumentRangeFormatting(
    session.forDocument((entry, { options, range }) => formatted(session, entry, options, range)),
  );
}
