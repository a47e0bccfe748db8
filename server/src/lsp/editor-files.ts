import type { Connection } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { FetchedFiles } from '../files/fetched';
import type { FileSystem } from '../files/file-system';
import type { ReadFailure, ReadFiles } from '../shared/protocol';
import type { Uris } from './uris';
import { DISK_URIS, editorUris } from './uris';

function errorOf({ error, code }: ReadFailure): Error {
  return Object.assign(new Error(error), { code });
}

function bytesOf(content: Uint8Array | string): Uint8Array {
  return typeof content === 'string' ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)) : content;
}

/** The files that the editor can read, through `apidoc/readFiles`. */
export function editorFiles(connection: Connection, uris: Uris, onMiss?: () => void): FetchedFiles {
  return new FetchedFiles(async (folders, files) => {
    const params: ReadFiles[0] = {
      folders: folders.map((path) => uris.uriOf(path)),
      files: files.map((path) => uris.uriOf(path)),
    };
    const answer = await connection.sendRequest<ReadFiles[1]>('apidoc/readFiles', params);
    return {
      // The path `/` is only the common parent of all schemes. It has no URI, so the editor's answer is ignored.
      folders: answer.folders.map((each, index) =>
        folders[index] === '/' ? new Error() : 'error' in each ? errorOf(each) : each.entries,
      ),
      files: answer.files.map((each) => ('error' in each ? errorOf(each) : bytesOf(each.content))),
    };
  }, onMiss);
}

/** Uses the disk if the file is there, since the editor cannot tell us where a symbolic link leads. */
export function sourceAt(
  { disk, connection }: { disk: FileSystem | undefined; connection: Connection },
  uri: string,
): { files: FileSystem; path: string; uris: Uris } {
  const onDisk = DISK_URIS.pathOf(uri);
  if (onDisk !== undefined && disk?.kindOf(onDisk)) return { files: disk, path: onDisk, uris: DISK_URIS };
  // No watcher tells us of changes to such a file, so it is read afresh.
  const uris = editorUris([URI.parse(uri).scheme]);
  return { files: editorFiles(connection, uris), path: uris.pathOf(uri)!, uris };
}
