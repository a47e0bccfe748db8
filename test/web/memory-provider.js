/** An extension with a file system that has no search provider. It holds `FILES`, which the build defines. */
/* global FILES */
import * as vscode from 'vscode';

const { FileChangeType, FileSystemError, FileType } = vscode;

export function activate() {
  /** By path. A folder's content is null. */
  const entries = new Map([['/', null]]);
  const events = new vscode.EventEmitter();
  const parentOf = (path) => path.replace(/\/[^/]*$/, '') || '/';
  const below = (folder) => [...entries.keys()].filter((path) => path === folder || path.startsWith(`${folder}/`));
  const contentAt = (uri) => {
    if (!entries.has(uri.path)) throw FileSystemError.FileNotFound(uri);
    return entries.get(uri.path);
  };
  const typeOf = (content) => (content ? FileType.File : FileType.Directory);
  const times = new Map();
  const put = (uri, content) => {
    const type = entries.has(uri.path) ? FileChangeType.Changed : FileChangeType.Created;
    entries.set(uri.path, content);
    times.set(uri.path, Date.now());
    events.fire([{ type, uri }]);
  };
  const remove = (uri) => {
    for (const path of below(uri.path)) entries.delete(path);
    events.fire([{ type: FileChangeType.Deleted, uri }]);
  };

  for (const [path, text] of Object.entries(FILES)) {
    entries.set(path, new TextEncoder().encode(text));
    for (let folder = parentOf(path); folder !== '/'; folder = parentOf(folder)) entries.set(folder, null);
  }
  const provider = {
    onDidChangeFile: events.event,
    watch: () => new vscode.Disposable(() => {}),
    stat: (uri) => ({
      type: typeOf(contentAt(uri)),
      size: contentAt(uri)?.length ?? 0,
      ctime: 0,
      mtime: times.get(uri.path) ?? 0,
    }),
    readDirectory(uri) {
      contentAt(uri);
      const children = [...entries].filter(([path]) => path !== '/' && parentOf(path) === uri.path);
      return children.map(([path, content]) => [path.split('/').at(-1), typeOf(content)]);
    },
    readFile: contentAt,
    writeFile: put,
    createDirectory: (uri) => put(uri, null),
    delete: remove,
    rename(from, to) {
      for (const path of below(from.path).slice(1))
        entries.set(to.path + path.slice(from.path.length), entries.get(path));
      put(to, contentAt(from));
      remove(from);
    },
  };
  vscode.workspace.registerFileSystemProvider('memory', provider, { isCaseSensitive: true });
}
