import { modify } from 'jsonc-parser';
import { LSPErrorCodes, ResponseError, type WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { extensionOf, relativePath } from '../../files/paths';
import { eolOf } from '../../syntax/edits';
import type { ConfigFile } from '../../workspace/scopes';
import type { Session } from '../session';

/**
 * Makes a file count as apidoc: by `include` where there is a configuration, and otherwise by its name. A new
 * configuration would split the catalog of a workspace with several roots.
 */
function adoption({ uris }: Session, uri: string, file: string, configFile: ConfigFile | undefined): WorkspaceEdit {
  if (!configFile) {
    const extension = extensionOf(file);
    return {
      documentChanges: [
        {
          kind: 'rename',
          oldUri: uri,
          newUri: uris.uriOf(`${file.slice(0, file.length - extension.length)}.apidoc${extension}`),
        },
      ],
    };
  }
  const pattern = relativePath(configFile.folder, file).replace(/[*?[\]{}()!+@|\\]/g, '\\$&');
  const config = TextDocument.create(uris.uriOf(configFile.file), 'json', 0, configFile.text);
  const changes = modify(configFile.text, ['include', -1], pattern, {
    formattingOptions: { insertSpaces: true, tabSize: 2, eol: eolOf(configFile.text) },
  });
  const edits = changes.map(({ offset, length, content }) => ({
    range: { start: config.positionAt(offset), end: config.positionAt(offset + length) },
    newText: content,
  }));
  return { changes: { [config.uri]: edits } };
}

export function handleAdopt(session: Session): void {
  session.onRequest('apidoc/adopt', ({ uri }) => {
    const file = session.uris.pathOf(uri);
    if (file === undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, 'Save the file first.');
    const { saved } = session.workspace;
    const located = saved.locate(file).path;
    return adoption(session, uri, located, saved.scopeOf(located).configFile);
  });
}
