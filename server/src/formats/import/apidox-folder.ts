import type { FileSystem } from '../../files/file-system';
import { childPath, nameOf } from '../../files/paths';
import { entriesOf, type ImportSource, type Named, near } from './importer';

export interface Folder {
  readonly name: string;
  /** For messages. */
  readonly path: string;
  /** The XML files in it, by name. */
  readonly files: ReadonlyMap<string, () => string>;
  readonly folders: readonly Folder[];
}

/** The configuration file's name, and its name in Apidox's older layout. */
export const CONFIG_FILES = ['config.xml', 'api_config.xml'];
/** The deepest path in Apidox is home/api/version/endpoint/method. */
const MAX_FOLDER_DEPTH = 4;

function folderAt(files: FileSystem, folder: Named, read: (file: Named) => string, depth: number = 0): Folder {
  const entries = entriesOf(files, folder).filter(({ name }) => !name.startsWith('.') && name !== 'node_modules');
  const xml = entries.filter(
    ({ name }) => /\.xml$/i.test(name) && files.kindOf(childPath(folder.path, name)) === 'file',
  );
  const folders = depth < MAX_FOLDER_DEPTH ? entries.filter(({ kind }) => kind === 'folder') : [];
  return {
    name: nameOf(folder.path),
    path: folder.shown.replace(/[/\\]+$/, ''),
    files: new Map(xml.map(({ name }) => [name, () => read(near(folder, name))])),
    folders: folders.map(({ name }) => folderAt(files, near(folder, name), read, depth + 1)),
  };
}

/** Given `config.xml`, reads its whole folder. Given a method's file, makes an endpoint with only that method. */
export function apidoxFolderOf({ files, input, read }: ImportSource): Folder {
  if (files.kindOf(input.path) === 'folder') return folderAt(files, input, read);
  const [name, folder] = [nameOf(input.path), near(input, '..')];
  if (CONFIG_FILES.includes(name)) return folderAt(files, folder, read);
  return {
    name: nameOf(folder.path),
    path: folder.shown,
    files: new Map([[name.replace(/(?:\.xml)?$/i, '.xml'), () => read(input)]]),
    folders: [],
  };
}
