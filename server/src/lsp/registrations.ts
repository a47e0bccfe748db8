import {
  DidChangeWatchedFilesNotification,
  type Disposable,
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { isInside } from '../files/paths';
import { selectorOfFile } from '../shared/protocol';
import type { Session } from './session';

const FORMATTING = 'formatting ';

/** The dynamic registrations of file watchers and formatting. They follow the documents that are open. */
export class Registrations {
  private readonly active = new Map<string, Promise<Disposable | undefined>[]>();

  constructor(private readonly session: Session) {}

  update(): void {
    const { capabilities, connection, workspace, openDocuments, folders, uris } = this.session;
    const wanted = new Map<string, () => Promise<Disposable>[]>();

    const watching = capabilities.workspace?.didChangeWatchedFiles;
    const watch = (globPattern: string | { baseUri: string; pattern: string }): Promise<Disposable>[] => [
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern }] }),
    ];
    // All files are watched, since a watcher on `*.md` is not told when a folder is moved or deleted.
    if (watching?.dynamicRegistration) wanted.set('workspace', () => watch('**/*'));
    for (const { path, reach } of watching?.relativePatternSupport ? workspace.saved.placesToWatch : []) {
      if (folders.some((folder) => isInside(path, folder))) continue;
      wanted.set(`${reach} ${path}`, () =>
        watch({ baseUri: uris.uriOf(path), pattern: reach === 'tree' ? '**/*' : '*' }),
      );
    }

    // Formatting is offered document by document, so that it never competes with a formatter of other files.
    const { formatting, rangeFormatting } = capabilities.textDocument ?? {};
    for (const opened of openDocuments.values()) {
      if (opened.verdict.kind !== 'apidoc') continue;
      wanted.set(FORMATTING + opened.uri, () => {
        const { scheme, fsPath } = URI.parse(opened.uri);
        const options = { documentSelector: [selectorOfFile(scheme, fsPath)] };
        return [
          ...(formatting?.dynamicRegistration
            ? [connection.client.register(DocumentFormattingRequest.type, options)]
            : []),
          ...(rangeFormatting?.dynamicRegistration
            ? [connection.client.register(DocumentRangeFormattingRequest.type, options)]
            : []),
        ];
      });
    }

    for (const [key, registrations] of this.active) {
      // Zed turns off all formatting when one registration is removed, so only VS Code's are removed. A stale one does
      // no harm, as its requests get empty answers.
      if (wanted.has(key) || (key.startsWith(FORMATTING) && !this.session.options.isVsCode)) continue;
      this.active.delete(key);
      for (const registration of registrations) void registration.then((active) => active?.dispose());
    }
    for (const [key, register] of wanted)
      if (!this.active.has(key))
        this.active.set(
          key,
          register().map((pending) => pending.catch(() => undefined)),
        );
  }
}
