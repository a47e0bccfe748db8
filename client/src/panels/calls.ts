import * as vscode from 'vscode';
import type { HttpRequest } from '../../../server/src/calls/request';
import type { Host } from '../host';
import type { ToPreview } from './messages';

const MAX_BYTES = 1024 * 1024;

/** The requests that a preview's reader has sent and that are still under way. */
export class Calls implements vscode.Disposable {
  private readonly running = new Map<number, AbortController>();

  constructor(private readonly host: Host) {}

  /** Why no request can be sent, if none can. */
  get refusal(): string | undefined {
    if (!this.host.send)
      return 'A browser may not send requests to other sites. Copy this one, or use VS Code on a desktop.';
    return vscode.workspace.isTrusted ? undefined : 'Requests are sent only from a trusted workspace.';
  }

  async send(id: number, request: HttpRequest): Promise<ToPreview> {
    if (this.refusal) return { type: 'answer', id, failure: this.refusal };
    const controller = new AbortController();
    this.running.set(id, controller);
    try {
      const timeoutSeconds = vscode.workspace.getConfiguration('apidoc').get('requestTimeout', 30);
      return {
        type: 'answer',
        id,
        answer: await this.host.send!(request, { timeoutSeconds, maxBytes: MAX_BYTES, signal: controller.signal }),
      };
    } catch (error) {
      return { type: 'answer', id, failure: (error as Error).message };
    } finally {
      this.running.delete(id);
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.abort();
  }

  dispose(): void {
    for (const controller of this.running.values()) controller.abort();
  }
}
