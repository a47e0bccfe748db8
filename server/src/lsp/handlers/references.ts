import { type Occurrence, referencesAt } from '../../features/references';
import { touches } from '../../syntax/tree';
import type { Session } from '../session';

export function handleReferences(session: Session): void {
  session.connection.onReferences(
    session.forDocument((entry, { position, context }) => {
      const { document } = entry;
      const line = document.lines.spanOfLine(document.lines.lineOf(document.lines.offsetAt(position)));
      // VS Code itself lists the heading under the cursor as a reference. If ours has the same range, it is shown once.
      const isOwnHeading = (each: Occurrence): boolean =>
        each.isDeclaration &&
        each.document === document &&
        touches(line, each.span.start) &&
        document.form === 'markdown' &&
        document.text[line.start] === '#';
      return referencesAt(entry, document.lines.offsetAt(position))
        .filter(({ isDeclaration }) => context.includeDeclaration || !isDeclaration)
        .map((each) =>
          session.locationOf(session.options.isVsCode && isOwnHeading(each) ? { document, span: line } : each),
        );
    }),
  );
}
