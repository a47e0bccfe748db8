import { type Connection, Emitter, type WorkDoneProgressServerReporter } from 'vscode-languageserver';
import { causeOf } from '../syntax/problem';
import type { Workspace } from '../workspace/workspace';
import type { Host } from './host';

/** The first slice is longer, in milliseconds, so that a small workspace is read before any request arrives. */
const FIRST_SLICE = 60;
const SLICE = 12;

/**
 * Reads files in short slices, between the editor's messages. One job runs at a time, and a long one shows progress.
 */
export class Scanner {
  /** Set while files are being read. */
  reading: Promise<void> | undefined = undefined;
  private readonly paths = new Set<string>();
  private readonly didRead = new Emitter<void>();
  readonly onDidRead = this.didRead.event;

  constructor(
    private readonly workspace: Workspace,
    private readonly connection: Connection,
    private readonly host: Host,
  ) {}

  /** Starts a scan if one is needed, and reads these changed paths again. */
  request(paths: readonly string[] = []): void {
    for (const path of paths) this.paths.add(path);
    if (this.reading || (this.paths.size === 0 && !this.workspace.needsScan)) return;
    let finished = false;
    const reading = this.work(() => {
      finished = true;
      this.reading = undefined;
    });
    if (!finished) this.reading = reading;
  }

  /** The first slice runs synchronously, so `onFinish` may be called before this returns. */
  private async work(onFinish: () => void): Promise<void> {
    const { workspace, connection, host } = this;
    let deadline = performance.now() + (workspace.scanned ? SLICE : FIRST_SLICE);
    let progress: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
    try {
      while (workspace.needsScan || this.paths.size > 0) {
        const steps = workspace.needsScan ? workspace.scan() : workspace.update(this.takePaths());
        let count = 0;
        for (const step of steps) {
          if (typeof step === 'number') count = step;
          else await step;
          if (performance.now() < deadline) continue;
          if (!workspace.scanned || count > 500) progress ??= this.beginProgress();
          void progress?.then((reporter) => reporter?.report(`${count} files`));
          await new Promise<void>((resolve) => host.later(resolve));
          deadline = performance.now() + SLICE;
        }
      }
    } catch (error) {
      connection.console.error(`Reading the workspace failed: ${causeOf(error)}`);
    }
    void progress?.then((reporter) => reporter?.done());
    onFinish();
    for (const notice of workspace.saved.notices.splice(0)) connection.console.warn(notice);
    this.didRead.fire();
  }

  private takePaths(): string[] {
    const paths = [...this.paths];
    this.paths.clear();
    return paths;
  }

  private async beginProgress(): Promise<WorkDoneProgressServerReporter | undefined> {
    const reporter = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin('apidoc: reading the catalog');
    return reporter;
  }
}
