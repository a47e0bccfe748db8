import * as vscode from 'vscode';
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  BaseLanguageClient,
  CloseAction,
  type DataCallback,
  type Disposable,
  ErrorAction,
  type LanguageClientOptions,
  type Message,
  type MessageTransports,
} from 'vscode-languageclient';
import type { Host, ServerProcess } from './host';

/** Starts the server when the language client begins to listen, and reports its end exactly once. */
class Reader extends AbstractMessageReader {
  process: ServerProcess | undefined = undefined;
  hasEnded = false;

  constructor(private readonly start: (onMessage: DataCallback, onExit: () => void) => ServerProcess) {
    super();
  }

  listen(callback: DataCallback): Disposable {
    if (this.hasEnded) this.fireClose();
    else
      this.process = this.start(
        (message) => this.hasEnded || callback(message),
        () => this.end(),
      );
    return { dispose: () => undefined };
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.process?.kill();
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly reader: Reader) {
    super();
  }

  write(message: Message): Promise<void> {
    if (!this.reader.hasEnded) this.reader.process?.send(message);
    return Promise.resolve();
  }

  end(): void {}
}

/**
 * A language client for one run of the server. It is never started again: the library's own restart gives up after a
 * few failed writes, and cannot stop a server that hangs.
 */
export class Connection extends BaseLanguageClient {
  private readonly reader: Reader;

  /** `onEnd` is called once the server is gone, for whatever reason. */
  constructor(host: Host, options: LanguageClientOptions, onEnd: () => void) {
    super('apidoc', 'apidoc', {
      ...options,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, message: 'The language server has ended.', handled: true }),
      },
      initializationFailedHandler: () => {
        this.end();
        return false;
      },
    });
    this.reader = new Reader((onMessage, onExit) => {
      const server = host.startServer({
        onMessage: (message) => onMessage(this.traced('Received', message)),
        onOutput: (text) => this.outputChannel.append(text),
        onExit,
      });
      return { ...server, send: (message) => server.send(this.traced('Sent', message)) };
    });
    this.reader.onClose(onEnd);
  }

  get hasEnded(): boolean {
    return this.reader.hasEnded;
  }

  /** Kills the server, even if it hangs. That is always safe, as it writes no file. */
  end(): void {
    this.reader.end();
  }

  /** Once the server has ended, errors are logged but not shown. */
  override error(message: string, data?: unknown, showNotification?: boolean | 'force'): void {
    super.error(message, data, this.hasEnded ? false : showNotification);
  }

  /** Logs a message if `apidoc.trace.server` is on. The library would also need the log's level to be Trace. */
  private traced(direction: string, message: Message): Message {
    const level = vscode.workspace.getConfiguration('apidoc').get<string>('trace.server', 'off');
    const { method = 'response', id } = message as { method?: string; id?: number | string };
    const content = level === 'verbose' ? ` ${JSON.stringify(message)}` : '';
    if (level !== 'off')
      this.outputChannel.info(`${direction} ${method}${id === undefined ? '' : ` (${id})`}${content}`);
    return message;
  }

  protected createMessageTransports(): Promise<MessageTransports> {
    return Promise.resolve({ reader: this.reader, writer: new Writer(this.reader) });
  }
}
