import path from 'node:path';
import { Catalog } from '../../catalog/catalog';
import { NO_CONFIG } from '../../catalog/config';
import type { Document } from '../../catalog/document';
import { formOfName } from '../../catalog/verdict';
import type { Filter } from '../../changes/report';
import { finish } from '../../files/file-system';
import { isInside } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { Git } from '../../node/git';
import { revisionAt } from '../../node/revision';
import { workingTree } from '../../node/working-tree';
import { repositoryAround } from '../../workspace/gitignore';
import { formerPlaces, pastOf } from '../../workspace/past';
import { findConfigFolder, Scopes } from '../../workspace/scopes';
import { gapsBetween, type Revision, type Snapshot } from '../../workspace/snapshot';
import { UsageError } from '../arguments';
import { cwd } from './paths';
import { catalogsAround, documentAt, namedLike, requireReadable, type Sides, type State } from './snapshots';

/** A revision, or the working tree if there is none. */
export async function snapshotOf(revision: string | undefined, folder: string): Promise<Snapshot> {
  const git = new Git(folder);
  return revision === undefined ? workingTree(git) : revisionAt(git, await git.commitOf(revision));
}

/** The folder whose catalog is compared. As for `check`, that is the current one, unless the path lies elsewhere. */
function folderFor(id: string): string {
  if (isInside(id, cwd) && !findConfigFolder(DISK, id)) return cwd;
  let folder = id;
  while (DISK.kindOf(folder) !== 'folder') folder = path.dirname(folder);
  // The revision is one of the current repository, also for a path in its submodule.
  const [own, inner] = [cwd, folder].map((each) => repositoryAround(DISK, each));
  if (own !== undefined && inner !== own && isInside(folder, own)) return isInside(id, cwd) ? cwd : own;
  return isInside(id, cwd) && DISK.kindOf(id) === undefined ? cwd : folder;
}

/**
 * Compares a revision with another, or with the working tree. Both states of the catalog are read whole, however the
 * command was called. `only` narrows the report afterwards, to what lies at that path in either state.
 */
export async function betweenRevisions(
  first: string,
  second: string | undefined,
  only: string | undefined,
): Promise<Sides> {
  const id = only === undefined ? undefined : realPath(path.resolve(only));
  const start = id === undefined ? cwd : folderFor(id);
  // The revision is resolved before the scan, so that a wrong name fails at once.
  const commit = await new Git(start).commitOf(first);
  const current = await snapshotOf(second, start);
  const now = catalogsAround(current.files, start);
  const workspace = now.workspace!;
  const folder = findConfigFolder(current.files, start) ?? start;
  // In a submodule, the catalog may reach beyond the repository. The rest of it is then the same in both states.
  const isSameRepository = repositoryAround(DISK, folder) === repositoryAround(DISK, start);
  const revision = await revisionAt(new Git(isSameRepository ? folder : start), commit, {
    knownText: (file) => workspace.saved.byId.get(file)?.document?.text,
  });
  const past = await pastOf(revision, folder, workspace, finish);
  past.workspaces.forEach(requireReadable);
  const old: State = { catalogs: past.catalogs, workspace: past.workspaces[0] };

  const [before, after] = [old, now].map(({ catalogs }) => catalogs.flatMap(({ documents }) => documents));
  if (id !== undefined && ![...before, ...after].some((document) => isInside(document.id, id))) {
    const kinds = [revision, current].map(({ files }) => files.kindOf(id));
    if (kinds.includes('file')) return betweenLoneFiles([revision, current], id, only!, now);
    // This throws the most helpful error for a name that is neither a path nor a revision.
    if (!kinds.includes('folder') && !current.submodules.has(id)) await new Git(start).commitOf(only!);
    if (![...revision.submodules.keys(), ...current.submodules.keys()].some((each) => isInside(each, id)))
      throw new UsageError(
        `${only} holds no apidoc file in either state. To compare an OpenAPI file, name the file itself.`,
      );
  }
  const places = id === undefined ? undefined : [id, ...formerPlaces(id, before, after, current.files)];
  const gaps = gapsBetween(revision.submodules, current.submodules).filter(
    (gap) =>
      (places ?? past.places).some((place) => isInside(gap.path, place) || isInside(place, gap.path)) &&
      !workspace.saved.scopeOf(gap.path).skips(gap.path, true),
  );
  // A submodule that has gone may only have moved to where it cannot be read.
  const mayHaveMoved = gaps.some(({ state }) => state === 'new')
    ? [...revision.submodules.keys()].filter((each) => !current.submodules.has(each))
    : [];
  const unread = [...gaps.map((gap) => gap.path), ...mayHaveMoved];
  const isInGap = ({ id: file }: Document): boolean => unread.some((each) => isInside(file, each));
  const isAtPath = ({ id: file }: Document): boolean => places?.some((place) => isInside(file, place)) ?? true;
  const filter: Filter = {
    document: isAtPath,
    change({ before: was, after: is }, { matching }) {
      // A removed API has no new place, but its system has.
      const { before: oldSystem, after: newSystem } = matching.versionsOf((is ?? was)!.system.head.name);
      const documents = [was, is, oldSystem, newSystem].flatMap((target) => target?.document ?? []);
      return documents.some(isAtPath) && ((was !== undefined && is !== undefined) || !documents.some(isInGap));
    },
  };
  return { old, now, filter, gaps };
}

/** Compares a file of another format, such as OpenAPI, with itself at a revision. */
async function betweenLoneFiles(
  snapshots: readonly (Snapshot | Revision)[],
  id: string,
  given: string,
  whole: State,
): Promise<Sides> {
  const surroundings = whole.catalogs.find(({ folder }) => folder === findConfigFolder(snapshots[1].files, id));
  const states: State[] = [];
  for (const [index, snapshot] of snapshots.entries()) {
    const { files } = snapshot;
    // A description may refer to thousands of files, and git is slow to hand them out one by one.
    const mayBeNeeded = (file: string): boolean =>
      formOfName(file) !== undefined || (/\.(?:ya?ml|json)$/i.test(file) && isInside(file, path.dirname(id)));
    if ('load' in snapshot) await snapshot.load(mayBeNeeded);
    if (files.kindOf(id) !== 'file')
      throw new UsageError(
        `${given} is no file in the ${index === 0 ? 'old' : 'new'} state, so it cannot be compared. If it has moved, save its old text with "git show", and compare the two files.`,
      );
    const { document, imported } = await documentAt(files, id, given);
    const catalog = Catalog.of([document], undefined);
    catalog.config = new Scopes(files, []).at(path.dirname(id)).configFile?.config ?? NO_CONFIG;
    states.push({ catalogs: [catalog], imported, surroundings });
  }
  return { old: namedLike(states[0], states[1]), now: states[1] };
}
