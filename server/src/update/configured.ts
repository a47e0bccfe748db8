import type { SourceEntry } from '../catalog/config';
import type { FileSystem } from '../files/file-system';
import { isInside, resolvePath } from '../files/paths';
import type { Named } from '../formats/import/importer';
import { repositoryAround } from '../workspace/gitignore';
import { Glob } from '../workspace/globs';
import { type SourceSpec, SourceUnavailable } from './source';

/** Matches names by patterns such as `v_export_*`. Letter case does not count. */
export function matcherOf(patterns: readonly string[], files: FileSystem): (name: string) => boolean {
  // In a glob, `*` stops at a slash, which is an ordinary character in an API's name.
  const plain = (text: string): string => text.normalize().toLowerCase().replaceAll('/', '\u2215');
  const globs = patterns.map((pattern) => new Glob(plain(pattern), { start: 0, end: 0 }, files.withTimeLimit));
  return (name) => patterns.includes(name) || globs.some((glob) => glob.matches(plain(name)));
}

/**
 * The entries of `sources`. A pull request can change their paths, so none may lead out of the repository, unless
 * `mayLeave` allows it. `shown` names a path in messages.
 */
export function configuredSources(
  entries: readonly SourceEntry[],
  folder: string,
  files: FileSystem,
  { mayLeave, shown }: { mayLeave: boolean; shown: (path: string) => string },
): SourceSpec[] {
  const home = files.realPath(folder);
  const top = repositoryAround(files, home) ?? home;
  const guard = (file: Named): void => {
    const real = files.realPath(file.path);
    if (mayLeave || (isInside(real, top) && !/[/\\]\.git(?:[/\\]|$)/i.test(real.slice(top.length)))) return;
    throw new SourceUnavailable(
      `${file.shown}: it lies outside the repository. To read it, run "apidoc update --allow-outside"`,
    );
  };
  return entries.map(({ ref, path, add, keep, from, header }) => {
    const file = resolvePath(folder, path);
    return {
      ref,
      input: { path: file, shown: shown(file) },
      from,
      header,
      isConfigured: true,
      guard,
      adds: matcherOf(add, files),
      keeps: matcherOf(keep, files),
    };
  });
}
