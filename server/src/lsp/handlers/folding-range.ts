import { FoldingRangeKind } from 'vscode-languageserver';
import { foldsOf } from '../../features/folding';
import type { Session } from '../session';

export function handleFoldingRange(session: Session): void {
  session.connection.onFoldingRanges(
    session.forDocument((entry) =>
      foldsOf(entry, session.options.isVsCode ?? false).map(({ startLine, endLine, isComment }) => ({
        startLine,
        endLine,
        kind: isComment ? FoldingRangeKind.Comment : undefined,
      })),
    ),
  );
}
