import type { Message } from 'vscode-languageclient';
import type { Answer } from '../../server/src/shared/calls/answer';
import type { HttpRequest } from '../../server/src/shared/calls/request';

export interface SendOptions {
  readonly timeoutSeconds: number;
  readonly maxBytes: number;
  readonly signal: AbortSignal;
}

export interface Received extends Answer {
  /** The body before it was decoded. */
  readonly bytes: Uint8Array;
}

export interface ServerListeners {
  readonly onMessage: (message: Message) => void;
  /** For what the server prints, such as the stack of a crash. */
  readonly onOutput: (text: string) => void;
  readonly onExit: () => void;
}

/** The language server's process, or in a browser its worker. */
export interface ServerProcess {
  /** Never fails. A message to a server that has died is dropped. */
  send(message: Message): void;
  kill(): void;
}

/** What differs between the extension in Node and in a browser. A browser has none of the optional parts. */
export interface Host {
  readonly hasDisk: boolean;
  startServer(listeners: ServerListeners): ServerProcess;
  readonly send?: (request: HttpRequest, options: SendOptions) => Promise<Received>;
}
