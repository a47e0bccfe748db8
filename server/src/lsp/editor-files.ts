import type { Connection } from 'vscode-languageserver';
import { FetchedFiles } from '../files/fetched';
import type { ReadFailure, ReadFiles } from '../shared/protocol';
import type { Uris } from './uris';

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
