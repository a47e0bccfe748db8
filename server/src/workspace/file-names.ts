import type { FileSystem, FolderEntry } from '../files/file-system';
import { childPath } from '../files/paths';
import type { SavedFiles } from './saved-files';

function entriesOf(files: FileSystem, folder: string): readonly FolderEntry[] {
  try {
    return files.list(folder);
  } catch {
    // The scan reports a folder that cannot be read.
    return [];
  }
}

/** The real paths of the files and folders under the roots, by their names in NFC. It skips what a scan skips. */
export function pathsByName(files: FileSystem, saved: SavedFiles): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  const seen = new Set<string>();
  const folders = saved.roots.filter(({ reach }) => reach === 'tree').map(({ path, id }) => ({ path, id }));
  for (const folder of folders) {
    if (seen.has(folder.id)) continue;
    seen.add(folder.id);
    for (const { name, kind } of entriesOf(files, folder.path)) {
      const [path, id] = [childPath(folder.path, name), childPath(folder.id, name)];
      if (saved.scopeOf(path).skips(path, kind === 'folder')) continue;
      if (kind === 'folder') folders.push({ path, id });
      const sameName = paths.get(name.normalize());
      if (sameName) sameName.push(id);
      else paths.set(name.normalize(), [id]);
    }
  }
  return paths;
}
