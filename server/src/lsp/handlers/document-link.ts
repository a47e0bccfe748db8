import type { Location } from 'vscode-languageserver';
import { localLinksOf } from '../../features/common/local-links';
import { linksOf } from '../../features/document-links';
import type { Session } from '../session';

export function handleDocumentLink(session: Session): void {
  session.connection.onDocumentLinks(
    session.forDocument((entry) => {
      const { lines } = entry.document;
      const targetOf = ({ uri, range: { start } }: Location): string =>
        `${uri}#L${start.line + 1},${start.character + 1}`;
      return [
        ...linksOf(entry).map(({ span, target }) => ({
          range: lines.rangeOf(span),
          target: targetOf(session.locationOfTarget(target)),
          tooltip: 'Go to its definition',
        })),
        ...localLinksOf(entry, session.options.isVsCode ?? false).map(({ span, jump }) => ({
          range: lines.rangeOf(span),
          target: 'file' in jump ? session.locationOfJump(jump).uri : targetOf(session.locationOfJump(jump)),
        })),
      ];
    }),
  );
}
