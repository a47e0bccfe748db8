import { URI } from 'vscode-uri';
import { type FileSystem, finishWaiting, retryUntilFetched } from '../../files/file-system';
import { nameOf } from '../../files/paths';
import type { Conversion } from '../../formats/convert-path';
import { ConversionError, Notes } from '../../formats/outcome';
import type { Result } from '../../shared/protocol';
import { editorFiles } from '../editor-files';
import type { Session } from '../session';
import { DISK_URIS, editorUris } from '../uris';

/** The other formats are loaded when one is first needed. */
async function converted(files: FileSystem, conversion: Conversion): Promise<Result<'apidoc/convert'>> {
  const { convertPath } = await import('../../formats/convert-path');
  const attempt = (): Result<'apidoc/convert'> => {
    const notes = new Notes();
    try {
      return { text: convertPath(files, conversion, notes), notes: notes.lines };
    } catch (error) {
      if (error instanceof ConversionError) return { refusal: error.message };
      throw error;
    }
  };
  return finishWaiting(retryUntilFetched(files, attempt));
}

/** Uses the disk if the file is there, since the editor cannot tell us where a symbolic link leads. */
function sourceAt({ host, options, connection }: Session, uri: string): { files: FileSystem; path: string } {
  const disk = options.readsFiles ? undefined : host.disk;
  const onDisk = DISK_URIS.pathOf(uri);
  if (onDisk !== undefined && disk?.kindOf(onDisk)) return { files: disk, path: onDisk };
  // No watcher tells us of changes to such a file, so it is read afresh.
  const uris = editorUris([URI.parse(uri).scheme]);
  return { files: editorFiles(connection, uris), path: uris.pathOf(uri)! };
}

export function handleConvert(session: Session): void {
  session.onRequest('apidoc/convert', ({ uri, to, output, lossy }) => {
    const entry = session.entryAt(uri);
    if (!entry || entry.document.failure)
      return { refusal: entry?.document.failure?.message ?? 'This file is not apidoc.' };
    const { files } = session.workspace;
    const { form, text, quiet, id } = entry.document;
    const target = session.uris.pathOf(output);
    return converted(files, {
      input: { path: entry.path ?? id, shown: entry.path === undefined ? 'Untitled' : nameOf(entry.path) },
      output: target === undefined ? undefined : { path: files.realPath(target), shown: nameOf(target) },
      from: quiet ? undefined : form === 'xml' ? 'xml' : 'md',
      text,
      to,
      lossy,
    });
  });

  session.onRequest('apidoc/import', async ({ uri, to }) => {
    const { files, path } = sourceAt(session, uri);
    const result = await converted(files, { input: { path, shown: nameOf(path) }, to, lossy: to === 'md' });
    if ('refusal' in result) return result;
    const { fileNameFor } = await import('../../formats/file-name');
    return { ...result, ...fileNameFor(result.text, to) };
  });
}
