import * as vscode from 'vscode';
import type { Server } from './server';

const URI_LIST = 'text/uri-list';
const TITLE = 'Insert Image or Link';

/** Files that are dropped or pasted into the prose of an XML document become images and links. */
export function registerDroppedFiles(server: Server): vscode.Disposable[] {
  const kind = vscode.DocumentDropOrPasteEditKind.Empty.append('apidoc', 'link');

  const linksFor = async (
    document: vscode.TextDocument,
    range: vscode.Range,
    data: vscode.DataTransfer,
  ): Promise<string | null> => {
    const list = server.isOurs(document.uri) ? await data.get(URI_LIST)?.asString() : undefined;
    const files = list?.split(/\r?\n/).filter((line) => /^[a-z][\w+.-]*:\//i.test(line)) ?? [];
    if (files.length === 0) return null;
    return server.request('apidoc/fileLinks', { uri: document.uri.toString(), range: server.rangeOf(range), files });
  };

  return [
    vscode.languages.registerDocumentDropEditProvider(
      'xml',
      {
        async provideDocumentDropEdits(document, position, data) {
          const text = await linksFor(document, new vscode.Range(position, position), data);
          return text === null ? undefined : new vscode.DocumentDropEdit(text, TITLE, kind);
        },
      },
      { providedDropEditKinds: [kind], dropMimeTypes: [URI_LIST] },
    ),
    vscode.languages.registerDocumentPasteEditProvider(
      'xml',
      {
        async provideDocumentPasteEdits(document, ranges, data) {
          // One text is pasted at every cursor, so it has to suit them all.
          const [text, ...others] = await Promise.all(ranges.map((range) => linksFor(document, range, data)));
          if (text === null || others.some((other) => other !== text)) return undefined;
          return [new vscode.DocumentPasteEdit(text, TITLE, kind)];
        },
      },
      { providedPasteEditKinds: [kind], pasteMimeTypes: [URI_LIST] },
    ),
  ];
}
