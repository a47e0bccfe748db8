import { ErrorCodes, type Location, ResponseError, type WorkspaceEdit } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { nameOf } from '../../files/paths';
import { APPLY_EDIT, OPEN_LOCATION, SHOW_USERS } from '../../shared/protocol';
import type { Session } from '../session';

/** VS Code's extension carries these out itself. For every other editor the server does. */
export const COMMANDS = [SHOW_USERS, OPEN_LOCATION, APPLY_EDIT];

async function open({ capabilities, connection }: Session, { uri, range }: Location): Promise<void> {
  if (capabilities.window?.showDocument?.support)
    await connection.window.showDocument({ uri, selection: range, takeFocus: true });
}

async function showUsers(session: Session, locations: readonly Location[]): Promise<void> {
  const { window } = session.connection;
  const choices = locations.map((location) => ({
    title: `${nameOf(URI.parse(location.uri).path)}:${location.range.start.line + 1}`,
    location,
  }));
  if (!session.capabilities.window?.showDocument?.support)
    return window.showInformationMessage(`Used in ${choices.map(({ title }) => title).join(', ')}`);
  const titles = choices.map(({ title }) => ({ title }));
  const chosen = choices.length === 1 ? choices[0] : await window.showInformationMessage('Used in', ...titles);
  const choice = choices.find(({ title }) => title === chosen?.title);
  if (choice) await open(session, choice.location);
}

export function handleExecuteCommand(session: Session): void {
  session.connection.onExecuteCommand(async ({ command, arguments: values = [] }) => {
    if (command === SHOW_USERS) await showUsers(session, values[2] as Location[]);
    else if (command === OPEN_LOCATION) await open(session, values[0] as Location);
    else if (command === APPLY_EDIT) await session.connection.workspace.applyEdit(values[0] as WorkspaceEdit);
    else throw new ResponseError(ErrorCodes.InvalidParams, `There is no command "${command}".`);
    return null;
  });
}
