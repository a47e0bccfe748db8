import * as vscode from 'vscode';
import type { HttpRequest } from '../../../server/src/calls/request';
import { send } from '../node/send';
import type { ToPreview } from './messages';

const MAX_BYTES = 1024 * 1024;

/** The requests that a preview's reader has sent and that are still under way. */
export class Calls implements vscode.Disposable {
  private readonly running = new Map<number, AbortController>();

  async send(id: number, request: HttpRequest): Promise<ToPreview> {
    if (!vscode.workspace.isTrusted)
      return { type: 'answer', id, failure: 'Requests are sent only from a trusted workspace.' };
    const controller = new AbortController();
    this.running.set(id, controller);
    try {
      const timeoutSeconds = vscode.workspace.getConfiguration('apidoc').get('requestTimeout', 30);
      return {
        type: 'answer',
        id,
        answer: await send(request, { timeoutSeconds, maxBytes: MAX_BYTES, signal: controller.signal }),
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
