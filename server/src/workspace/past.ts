import { Catalog } from '../catalog/catalog';
import { CONFIG_NAME } from '../catalog/config';
import type { Document } from '../catalog/document';
import { formOfName } from '../catalog/verdict';
import type { FileSystem, Task } from '../files/file-system';
import { childPath, isInside, parentOf } from '../files/paths';
import { groupBy } from '../model/group-by';
import type { Revision } from './snapshot';
import { rootAt } from './walk';
import { type Entry, Workspace } from './workspace';

/** What a folder held at a revision, wherever that lay then. */
export interface Past {
  readonly catalogs: readonly Catalog[];
  /** The folder itself, and where its documents have been moved from. */
  readonly places: readonly string[];
  /** The scans that were needed. The first is the folder's. */
  readonly workspaces: readonly Workspace[];
}

const namesIn = ({ summary }: Document): string[] => summary.systems.map(({ head }) => head.name);

/** On a disk that ignores letter case, a path still exists after its case has changed. Its real path tells. */
function isGoneFrom(files: FileSystem, path: string): boolean {
  return files.kindOf(path) === undefined || files.realPath(path) !== path;
}

/**
 * The old paths of a file or a folder that has been moved. They are found by the names of its systems, among the old
 * documents that are gone. `files` are those of the new state.
 */
export function formerPlaces(
  place: string,
  old: readonly Document[],
  now: readonly Document[],
  files: FileSystem,
): string[] {
  const gone = old.filter(({ id, quiet }) => !quiet && !isInside(id, place) && isGoneFrom(files, id));
  const byName = groupBy(
    gone.flatMap((document) => namesIn(document).map((name) => ({ name, document }))),
    ({ name }) => name,
  );
  const isNew = !old.some(({ id, quiet }) => !quiet && isInside(id, place));
  const places = new Set<string>();
  const add = (before: Document, after: Document): void => {
    let folder = before.id;
    // The old folder lies as far above the old file as the place does above the new one.
    for (let path = after.id; path !== place; path = parentOf(path)) folder = parentOf(folder);
    places.add(isNew || isGoneFrom(files, folder) ? folder : before.id);
  };
  const here = now.filter(({ id }) => isInside(id, place));
  for (const after of here)
    for (const name of namesIn(after)) for (const { document } of byName.get(name) ?? []) add(document, after);
  // The systems may have been renamed too. Their files' names are then all that is left to go by.
  if (isNew && places.size === 0) {
    const byFileName = groupBy(gone, ({ fileName }) => fileName);
    for (const after of here) for (const before of byFileName.get(after.fileName) ?? []) add(before, after);
  }
  return [...places];
}

/** Reads a folder at a revision. `current` is its new state, and `run` carries out a scan. */
export async function pastOf(
  revision: Revision,
  folder: string,
  current: Workspace,
  run: (scan: Task<void>) => void | Promise<void>,
): Promise<Past> {
  const scan = async (root: string): Promise<Workspace> => {
    const workspace = new Workspace(revision.files, current);
    workspace.setRoots([rootAt(revision.files, root, 'tree')]);
    await run(workspace.scan());
    return workspace;
  };
  const real = current.files.realPath(folder);
  const own = await scan(folder);
  // The old state may have had its configuration further up, and then holds more than the folder.
  const isOurs = ({ document, path }: Entry): boolean => isInside(path ?? '', folder) || isInside(document.id, real);
  const [entries, now] = [own.entries.filter(isOurs), current.entries.filter(isOurs).map(({ document }) => document)];
  const known = new Set(entries.flatMap(({ document }) => namesIn(document)));
  const hasNewNames = now.some((document) => !document.quiet && namesIn(document).some((name) => !known.has(name)));
  const isGone = (path: string): boolean => !isInside(path, real) && isGoneFrom(current.files, path);
  const mayHaveMoved =
    hasNewNames &&
    revision.top !== real &&
    ((await revision.load((path) => formOfName(path) !== undefined && isGone(path))) ||
      entries.length < own.entries.length);
  if (!mayHaveMoved) {
    const catalogs = entries.length === own.entries.length ? own.catalogs : catalogsOf(entries);
    return { catalogs, places: [real], workspaces: [own] };
  }

  const whole = await scan(revision.top);
  // What has left another catalog, which is still there, is new to this one.
  const wasOurs = ({ catalog: { folder: home } }: Entry): boolean =>
    home === undefined ||
    isInside(real, home) ||
    isInside(home, real) ||
    !current.files.kindOf(childPath(home, CONFIG_NAME));
  const elsewhere = whole.entries.filter((entry) => isGone(entry.document.id) && wasOurs(entry));
  const old = [...entries, ...elsewhere].map(({ document }) => document);
  const places = formerPlaces(real, old, now, current.files);
  const moved = elsewhere.filter(({ document }) => places.some((place) => isInside(document.id, place)));
  const all = [...entries, ...moved];
  const isOne = new Set(current.entries.filter(isOurs).map(({ catalog }) => catalog)).size === 1;
  const catalogs = catalogsOf(
    isOne && moved.length > 0 ? all.map((entry) => ({ ...entry, catalog: all[0].catalog })) : all,
  );
  return { catalogs, places: [real, ...places], workspaces: [own, whole] };
}

/** Catalogs that hold only these entries. */
export function catalogsOf(entries: readonly Entry[]): Catalog[] {
  return [...groupBy(entries, ({ catalog }) => catalog)].map(([catalog, own]) =>
    Catalog.of(
      own.map(({ document }) => document),
      catalog,
      catalog.files,
    ),
  );
}
