import * as vscode from 'vscode';
import type { HttpRequest } from '../../../server/src/shared/calls/request';
import type { Host } from '../host';
import type { ToPreview } from './messages';

const MAX_BYTES = 1024 * 1024;
const MAX_KEPT = 50;

/** The preview's HTTP requests that are under way. */
export class Calls implements vscode.Disposable {
  private readonly running = new Map<number, AbortController>();
  /** The bodies of the latest answers, kept so that one can be saved byte for byte. */
  private readonly bodies = new Map<number, Uint8Array>();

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
      const { bytes, ...answer } = await this.host.send!(request, {
        timeoutSeconds,
        maxBytes: MAX_BYTES,
        signal: controller.signal,
      });
      this.bodies.set(id, bytes).delete(id - MAX_KEPT);
      return { type: 'answer', id, answer };
    } catch (error) {
      return { type: 'answer', id, failure: (error as Error).message };
    } finally {
      this.running.delete(id);
    }
  }

  async save(id: number, name: string, folder: vscode.Uri | undefined): Promise<void> {
    const bytes = this.bodies.get(id);
    if (!bytes) return void vscode.window.showWarningMessage('That answer is no longer kept. Send the request again.');
    const target = await vscode.window.showSaveDialog({ defaultUri: folder && vscode.Uri.joinPath(folder, name) });
    if (target) await vscode.workspace.fs.writeFile(target, bytes);
  }

  cancel(id: number): void {
    this.running.get(id)?.abort();
  }

  dispose(): void {
    for (const controller of this.running.values()) controller.abort();
  }
}
