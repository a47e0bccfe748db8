import type { SelectionRange } from 'vscode-languageserver';
import { selectionsAt } from '../../features/selection-ranges';
import type { Session } from '../session';

export function handleSelectionRange(session: Session): void {
  session.connection.onSelectionRanges(
    session.forDocument((entry, { positions }) => {
      const { lines } = entry.document;
      return positions.map((position) => {
        const nest = (parent: SelectionRange | undefined, span: { start: number; end: number }): SelectionRange => ({
          range: lines.rangeOf(span),
          parent,
        });
        return (
          selectionsAt(entry, lines.offsetAt(position)).reduceRight(nest, undefined) ?? {
            range: { start: position, end: position },
          }
        );
      });
    }),
  );
}
