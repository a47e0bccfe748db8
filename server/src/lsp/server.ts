import { ErrorCodes, type InitializeResult, Message, type MessageStrategy, ResponseError } from 'vscode-languageserver';
import { VERSION } from '../version';
import { capabilitiesFor } from './capabilities';
import { HANDLERS } from './handlers';
import type { Host } from './host';
import { Session } from './session';
import { Sync } from './sync';

/** Every request that comes after `shutdown` is sent to this method, which refuses it. */
const AFTER_SHUTDOWN = 'apidoc/afterShutdown';

export function serve(host: Host): void {
  let isShutDown = false;
  const messageStrategy: MessageStrategy = {
    handleMessage: (message, next) => {
      if (isShutDown && Message.isRequest(message)) return next({ ...message, method: AFTER_SHUTDOWN } as Message);
      if (isShutDown && Message.isNotification(message) && message.method !== 'exit') return;
      isShutDown ||= Message.isRequest(message) && message.method === 'shutdown';
      return next(message);
    },
  };
  const connection = host.connect({ messageStrategy });
  connection.onRequest(
    AFTER_SHUTDOWN,
    () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'),
  );
  connection.onInitialize((params): InitializeResult => {
    const session = new Session(host, connection, params);
    const sync = new Sync(session);
    connection.onInitialized(() => sync.start());
    for (const handle of HANDLERS) handle(session);
    return { serverInfo: { name: 'apidoc', version: VERSION }, capabilities: capabilitiesFor(session) };
  });
  connection.listen();
}
