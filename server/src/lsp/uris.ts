import { URI } from 'vscode-uri';
import { resolvePath } from '../files/paths';

/** A key that is the same for every spelling of one URI. */
export function keyOf(uri: string): string {
  return URI.parse(uri).toString();
}

/** Translates between the editor's URIs and the paths of one file system. */
export interface Uris {
  /** Returns undefined for a URI that names no file there, such as an untitled document's. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** The file that a URI of another scheme, such as `git:`, shows a version of. */
  underlyingPath(uri: string): string | undefined;
}

export const DISK_URIS: Uris = {
  pathOf: (uri) => (URI.parse(uri).scheme === 'file' ? DISK_URIS.underlyingPath(uri) : undefined),
  uriOf: (path) => URI.file(path).toString(),
  underlyingPath(uri) {
    const { path, fsPath } = URI.parse(uri);
    return path.startsWith('/') ? resolvePath('/', fsPath) : undefined;
  },
};

function topFolderOf({ scheme, authority, query }: URI): string {
  return `/${scheme}:${encodeURIComponent(authority)}:${encodeURIComponent(query)}`;
}

/**
 * For files that the editor reads for us, in these schemes. The first name in a path stands for the rest of the URI:
 * `vscode-vfs://github/a/b.md` is `/vscode-vfs:github:/a/b.md`. `folders` are the workspace's URIs.
 */
export function editorUris(schemes: readonly string[], folders: readonly string[] = []): Uris {
  const pathOf = (uri: URI): string => topFolderOf(uri) + resolvePath('/', uri.path).replace(/\/$/, '');
  return {
    pathOf: (uri) => (schemes.includes(URI.parse(uri).scheme) ? pathOf(URI.parse(uri)) : undefined),
    uriOf(file) {
      const [, scheme = 'file', authority = '', query = '', path = '/'] =
        /^\/(.*?):(.*?):([^/]*)(\/.*)?$/s.exec(file) ?? [];
      return URI.from({
        scheme,
        authority: decodeURIComponent(authority),
        query: decodeURIComponent(query),
        path,
      }).toString();
    },
    underlyingPath(uri) {
      const { path } = URI.parse(uri);
      const folder = folders.map((each) => URI.parse(each)).find((each) => path.startsWith(each.path));
      return folder && pathOf(folder.with({ path }));
    },
  };
}
