import type { WorkspaceSymbolParams } from 'vscode-languageserver';
import { declarationIn } from '../../catalog/targets';
import { findSymbols } from '../../features/outline';
import type { SymbolOptions } from '../../shared/protocol';
import type { Session } from '../session';
import { SYMBOL_KINDS } from '../symbol-kinds';

export function handleWorkspaceSymbol(session: Session): void {
  session.connection.onWorkspaceSymbol(
    async ({ query, listsHeadings }: WorkspaceSymbolParams & SymbolOptions, token) => {
      await session.ready(token);
      return findSymbols(session.catalogs, query, listsHeadings).map(({ name, target }) => ({
        name,
        kind: SYMBOL_KINDS[declarationIn(target).kind],
        location: session.locationOfTarget(target),
      }));
    },
  );
}
