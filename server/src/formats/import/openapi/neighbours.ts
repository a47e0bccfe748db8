import { isInside, nameOf, relativePath } from '../../../files/paths';
import { repositoryAround } from '../../../workspace/gitignore';
import { type ImportSource, near } from '../importer';
import type { Neighbours } from './references';

/** A `$ref` must stay in the description's repository, or in its folder if there is none. So must symlinks. */
export function neighboursOf({ files, input, read }: ImportSource): Neighbours {
  const folder = near(input, '..');
  const home = files.realPath(folder.path);
  const name = nameOf(input.path);
  return {
    name,
    shortest: (path) => relativePath(folder.path, near(folder, path).path),
    shown: (path) => (path === name ? input.shown : near(folder, path).shown),
    read(path) {
      const [file, repository] = [near(folder, path), repositoryAround(files, home)];
      const real = files.realPath(file.path);
      if (!isInside(real, repository ?? home))
        throw new Error(
          repository
            ? "it lies outside the description's repository. Copy it in"
            : "it lies outside the description's folder. Copy it in, or keep both in one git repository",
        );
      if (/[/\\]\.git[/\\]/.test(real.slice((repository ?? home).length - 1)))
        throw new Error("it is one of git's own");
      if (files.kindOf(real) !== 'file') throw new Error('there is no such file');
      return read(file);
    },
  };
}
