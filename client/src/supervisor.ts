import * as vscode from 'vscode';
import type { LanguageClientOptions } from 'vscode-languageclient';
import { Connection } from './connection';
import type { Host } from './host';

/** A server that ends within this many milliseconds of its start may be one that cannot run at all. */
const SHORT_LIFE = 10_000;
const FIRST_DELAY = 50;
const MAX_DELAY = 30_000;
/** The user is warned after this many early exits in a row. */
const SHORT_LIVES_TO_WARN = 5;

/** Keeps a language server running. It never gives up, but waits longer after each early exit. */
export class Supervisor implements vscode.Disposable {
  /** The latest connection. It may still be starting, or have ended. */
  connection: Connection;
  private isReady = false;
  private readonly waiting: ((connection: Connection) => void)[] = [];
  private shortLives = 0;
  private nextStart: ReturnType<typeof setTimeout> | undefined = undefined;

  /** `prepare` adds the handlers to each connection, before that starts. */
  constructor(
    private readonly host: Host,
    private readonly log: vscode.OutputChannel,
    private readonly options: () => LanguageClientOptions,
    private readonly prepare: (connection: Connection) => void,
  ) {
    this.connection = this.connect();
  }

  /** Waits until a server has started. */
  ready(): Promise<Connection> {
    return this.isReady ? Promise.resolve(this.connection) : new Promise((resolve) => this.waiting.push(resolve));
  }

  restart(): void {
    this.dispose();
    this.connection = this.connect();
  }

  dispose(): void {
    // A deliberate stop must not count toward the warning.
    this.shortLives = 0;
    this.connection.end();
    clearTimeout(this.nextStart);
  }

  private connect(): Connection {
    const startedAt = Date.now();
    let hasEnded = false;
    const connection = new Connection(this.host, this.options(), () => {
      if (hasEnded) return;
      hasEnded = true;
      this.startAgain(Date.now() - startedAt);
    });
    this.prepare(connection);
    connection.start().then(
      () => {
        if (hasEnded) return;
        this.isReady = true;
        for (const resolve of this.waiting.splice(0)) resolve(connection);
      },
      () => connection.end(),
    );
    return connection;
  }

  private startAgain(lifetime: number): void {
    this.isReady = false;
    this.shortLives = lifetime < SHORT_LIFE ? this.shortLives + 1 : 0;
    const delay = Math.min(MAX_DELAY, FIRST_DELAY * 2 ** this.shortLives);
    this.nextStart = setTimeout(() => (this.connection = this.connect()), delay);
    if (this.shortLives !== SHORT_LIVES_TO_WARN) return;
    void vscode.window
      .showWarningMessage('The apidoc language server keeps stopping. It will be started again.', 'Show Log')
      .then((choice) => choice && this.log.show());
  }
}
