import path from 'node:path';
import { modify } from 'jsonc-parser';
import type { WorkspaceEdit } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { eolOf } from '../../syntax/edits';
import { relativePath } from '../../node/disk';
import type { ConfigFile } from '../../workspace/scopes';
import { uriOfPath } from '../uris';

/**
 * Makes a file count as apidoc: by `include` where there is a configuration, and otherwise by its name. A new
 * configuration would split the catalog of a workspace with several roots.
 */
export function adoption(uri: string, file: string, configFile: ConfigFile | undefined): WorkspaceEdit {
  if (!configFile) {
    const { dir, name, ext } = path.parse(file);
    return {
      documentChanges: [{ kind: 'rename', oldUri: uri, newUri: uriOfPath(path.join(dir, `${name}.apidoc${ext}`)) }],
    };
  }
  const pattern = relativePath(configFile.folder, file).replace(/[*?[\]{}()!+@|\\]/g, '\\$&');
  const config = TextDocument.create(uriOfPath(configFile.file), 'json', 0, configFile.text);
  const changes = modify(configFile.text, ['include', -1], pattern, {
    formattingOptions: { insertSpaces: true, tabSize: 2, eol: eolOf(configFile.text) },
  });
  const edits = changes.map(({ offset, length, content }) => ({
    range: { start: config.positionAt(offset), end: config.positionAt(offset + length) },
    newText: content,
  }));
  return { changes: { [config.uri]: edits } };
}
