import type { CodeLens } from 'vscode-languageserver';
import { lensesOf, userNames, usersOf } from '../../features/code-lenses';
import { SHOW_USERS } from '../../shared/protocol';
import type { Session } from '../session';

export function handleCodeLens(session: Session): void {
  session.connection.onCodeLens(
    session.forDocument((entry, { textDocument }) =>
      lensesOf(entry).map(({ span, address }): CodeLens => {
        const start = entry.document.lines.positionAt(span.start);
        return { range: { start, end: start }, data: [textDocument.uri, address.system, address.api] };
      }),
    ),
  );
  session.connection.onCodeLensResolve(async (lens, token) => {
    await session.ready(token);
    const [uri, system, api] = lens.data as [string, string, string | null];
    const entry = session.entryAt(uri);
    const users = entry ? usersOf(entry, { system, api: api ?? undefined }) : [];
    const locations = users.map(({ document, reference }) => session.locationOf({ document, span: reference.span }));
    const command =
      users.length > 0 ? { command: SHOW_USERS, arguments: [uri, lens.range.start, locations] } : { command: '' };
    return { ...lens, command: { title: `used by ${userNames(users).length}`, ...command } };
  });
}
