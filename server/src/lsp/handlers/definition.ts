import type { Location, LocationLink } from 'vscode-languageserver';
import { definitionAt } from '../../features/definition';
import { localLinksOf } from '../../features/common/local-links';
import { touches } from '../../syntax/tree';
import type { Session } from '../session';

export function handleDefinition(session: Session): void {
  session.connection.onDefinition(
    session.forDocument((entry, { position }): Location[] | LocationLink[] | undefined => {
      const { lines } = entry.document;
      const found = definitionAt(entry, lines.offsetAt(position));
      const link = found
        ? undefined
        : localLinksOf(entry, session.options.isVsCode ?? false).find(({ span }) =>
            touches(span, lines.offsetAt(position)),
          );
      if (link) return [session.locationOfJump(link.jump)];
      const locations = found?.targets.map((target) => session.locationOf(target));
      if (!found || !session.capabilities.textDocument?.definition?.linkSupport) return locations;
      return locations!.map(({ uri, range }) => ({
        originSelectionRange: lines.rangeOf(found.origin),
        targetUri: uri,
        targetRange: range,
        targetSelectionRange: range,
      }));
    }),
  );
}
