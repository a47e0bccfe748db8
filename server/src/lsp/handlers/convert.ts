import { type FileSystem, finishWaiting, retryUntilFetched } from '../../files/file-system';
import { nameOf } from '../../files/paths';
import type { Conversion } from '../../formats/convert-path';
import { ConversionError, Notes } from '../../formats/outcome';
import type { Result } from '../../shared/protocol';
import { sourceAt } from '../editor-files';
import type { Session } from '../session';

/** Repeats a conversion until it has all the files that it needs. Bad input comes back as a refusal. */
function withFiles<Converted>(files: FileSystem, convert: () => Converted): Promise<Converted | { refusal: string }> {
  const attempt = (): Converted | { refusal: string } => {
    try {
      return convert();
    } catch (error) {
      if (error instanceof ConversionError) return { refusal: error.message };
      throw error;
    }
  };
  return finishWaiting(retryUntilFetched(files, attempt));
}

/** The other formats are loaded when one is first needed. */
async function converted(files: FileSystem, conversion: Conversion): Promise<Result<'apidoc/convert'>> {
  const { convertPath } = await import('../../formats/convert-path');
  return withFiles(files, () => {
    const notes = new Notes();
    return { text: convertPath(files, conversion, notes), notes: notes.lines };
  });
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

  session.onRequest('apidoc/import', async ({ uri, to, apis }) => {
    const { importForEditor } = await import('../../formats/editor-import');
    const { files, path, uris } = sourceAt(session, uri);
    const result = await withFiles(files, () => importForEditor(files, path, to, apis));
    if ('refusal' in result) return result;
    const { path: read, ...imported } = result;
    return { ...imported, uri: read === path ? uri : uris.uriOf(read) };
  });

  session.onRequest('apidoc/importByTag', async ({ uri, to }) => {
    const { splitImport } = await import('../../formats/split');
    const { files, path } = sourceAt(session, uri);
    return withFiles(files, () => {
      const notes = new Notes();
      return { files: splitImport(files, { path, shown: nameOf(path) }, to, to === 'md', notes), notes: notes.lines };
    });
  });
}
