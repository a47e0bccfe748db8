import path from 'node:path';
import { CONFIG_NAME } from '../catalog/config';
import { formOfName } from '../catalog/verdict';
import { finish } from '../workspace/disk';
import { isInside, realPath, relativePath, statOf } from '../workspace/files';
import { findHomeFolder, type Home } from '../workspace/scopes';
import { loadFile } from '../workspace/stored-file';
import { type Root, rootAt } from '../workspace/walk';
import { type Entry, Workspace } from '../workspace/workspace';
import { UsageError } from './call';
import { note } from './output';

/** What the paths of a call name, inside the catalogs that they belong to. */
export interface Selection {
  readonly workspace: Workspace;
  /** By path. Quiet files are among them only if something refers to them. */
  readonly entries: readonly Entry[];
  /** The quiet files that nothing refers to. */
  readonly leftOut: readonly Entry[];
  /** The configurations in the paths, or over them. */
  readonly homes: readonly Home[];
}

const cwd = process.cwd();

/** From the current folder, with `/`. */
export function shown(file: string): string {
  return path.sep === '/' && file.startsWith(`${cwd}/`) ? file.slice(cwd.length + 1) : relativePath(cwd, file) || '.';
}

function namedRoot(given: string): Root {
  const file = path.resolve(given);
  const stat = statOf(file);
  if (!stat) throw new UsageError(`${given}: there is no such file or folder.`);
  return rootAt(file, stat.isDirectory() ? 'tree' : 'file');
}

export function select(paths: readonly string[]): Selection {
  const named = (paths.length > 0 ? paths : ['.']).map(namedRoot);
  const workspace = new Workspace();
  // Without a configuration, the current folder is the catalog of whatever lies in it.
  const needsCwd = named.some(
    (root) => isInside(root.path, cwd) && !findHomeFolder(root.reach === 'file' ? path.dirname(root.path) : root.path),
  );
  workspace.setRoots([...(needsCwd ? [rootAt(cwd, 'tree')] : []), ...named]);
  finish(workspace.scan());
  for (const notice of workspace.disk.notices) note(`apidoc: ${notice}`);

  const files = new Set(named.filter(({ reach }) => reach === 'file').map(({ id }) => id));
  const trees = named.filter(({ reach }) => reach === 'tree');
  const isNamed = (file: string, id: string): boolean =>
    files.has(id) || trees.some((root) => isInside(file, root.path) || isInside(id, root.id));
  const counts = ({ document, catalog }: Entry): boolean =>
    !document.quiet || document.summary.systems.some((system) => catalog.counts({ document, system }));
  const all = workspace.entries;
  const inPaths = all
    .filter((entry) => isNamed(entry.path!, entry.document.id))
    .sort((a, b) => (a.path! < b.path! ? -1 : 1));
  const entries = inPaths.filter(counts);

  const taken = new Set(entries.map(({ document }) => document.id));
  for (const root of named)
    if (root.reach === 'file' && !taken.has(root.id) && path.basename(root.path) !== CONFIG_NAME)
      passOver(workspace, root);
  const used = new Set(entries.map(({ catalog }) => catalog.folder));
  const homes = [...workspace.disk.homes.values()].filter(
    (home) => used.has(home.folder) || isNamed(home.file, realPath(home.file)),
  );
  if (!all.some(({ document }) => !document.quiet)) {
    for (const { file, problems } of homes) for (const { message } of problems) note(`${shown(file)}: ${message}`);
    const [first] = workspace.disk.roots;
    const where = first.path === cwd ? 'the current folder' : named.length > 1 ? 'these paths' : shown(first.path);
    throw new UsageError(`there is no apidoc file in ${where}.`);
  }
  return { workspace, entries, leftOut: inPaths.filter((entry) => !counts(entry)), homes };
}

function passOver(workspace: Workspace, root: Root): void {
  const reason = formOfName(root.path)
    ? loadFile(root, workspace.disk.scopeOf(root.path).home, undefined, []).verdict.reason
    : 'It is neither Markdown nor XML.';
  note(`${shown(root.path)}: passed over, as it is not apidoc. ${reason}`);
}
