import { linkedNamesAt } from '../../features/linked-editing';
import type { Session } from '../session';

export function handleLinkedEditingRange(session: Session): void {
  session.connection.languages.onLinkedEditingRange(
    session.forDocument((entry, { position }) => {
      const { lines, failure } = entry.document;
      const names = failure ? undefined : linkedNamesAt(entry, lines.offsetAt(position));
      return names && { ranges: names.map((name) => lines.rangeOf(name)), wordPattern: '[^\\s<>/="\']+' };
    }),
  );
}
