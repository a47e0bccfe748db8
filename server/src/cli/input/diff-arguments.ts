import path from 'node:path';
import { formOfName } from '../../catalog/verdict';
import type { Filter } from '../../changes/report';
import type { FileSystem } from '../../files/file-system';
import { isInside } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { Git } from '../../node/git';
import { filesAt } from '../../node/revision';
import { repositoryAround } from '../../workspace/gitignore';
import { UsageError } from '../arguments';
import { cwd } from './paths';
import { catalogsAround, namedLike, narrowed, type State, stateAt } from './snapshots';

/** The two states that `diff` compares. */
export interface Sides {
  readonly old: State;
  readonly now: State;
  readonly filter?: Filter;
}

async function isPath(given: string): Promise<boolean> {
  if (!DISK.kindOf(path.resolve(given))) return false;
  if (!/^[./\\]|[/\\]$/.test(given) && (await new Git(cwd).find(given)))
    throw new UsageError(`"${given}" is both a revision and a path. Write "${given}~0" or "./${given}".`);
  return true;
}

async function filesOf(revision: string, folder: string): Promise<FileSystem> {
  const git = new Git(folder);
  return filesAt(git, await git.commitOf(revision));
}

/** Loads the revision, or the working tree if there is none. */
async function newState(revision: string | undefined, folder: string): Promise<State> {
  return catalogsAround(revision === undefined ? DISK : await filesOf(revision, folder), folder);
}

/** Loads the revision. If the folder was moved since, finds its old path by the names of its systems. */
async function oldState(revision: string, folder: string, now: State): Promise<State> {
  const old = catalogsAround(await filesOf(revision, folder), folder, now);
  const top = repositoryAround(DISK, folder);
  if (old.catalogs.length > 0 || top === undefined || top === folder) return old;
  const all = catalogsAround(await filesOf(revision, top), top, now);
  const names = new Set(now.catalogs.flatMap((catalog) => catalog.names));
  const folders = all
    .workspace!.entries.filter(
      ({ document: { id, summary } }) => !DISK.kindOf(id) && summary.systems.some(({ head }) => names.has(head.name)),
    )
    .map(({ document }) => path.dirname(document.id));
  const gone = [...new Set(folders)].filter((each) => !isInside(folder, each));
  return narrowed(
    all,
    (id) => gone.some((each) => isInside(id, each)) || (!DISK.kindOf(id) && folders.includes(path.dirname(id))),
  );
}

/** Compares a copy of part of the catalog with the catalog. */
async function fromCopy(copy: string, revision: string | undefined): Promise<Sides> {
  const id = realPath(path.resolve(copy));
  const whole = await newState(revision, cwd);
  const old = await stateAt(copy, undefined, revision === undefined ? whole : undefined);
  const names = old.catalogs.flatMap((catalog) => catalog.names);
  // A copy that is kept inside the catalog is no part of the new state.
  const now = revision === undefined ? narrowed(whole, (each) => !isInside(each, id)) : whole;
  const isOriginal = now.catalogs.every((catalog) =>
    names.every((name) => catalog.allDefinitionsOf(name).length === 0),
  );
  if (
    isOriginal &&
    revision === undefined &&
    whole.workspace!.entries.some(({ document }) => isInside(document.id, id))
  )
    throw new UsageError(
      `${copy} is a part of the working catalog, and no older state of it. Did you mean "apidoc diff HEAD ${copy}"?`,
    );
  if (DISK.kindOf(id) === 'folder') return { old, now };
  return {
    old,
    now,
    filter: { change: ({ before, after }) => before !== undefined || names.includes(after!.system.head.name) },
  };
}

/** Compares a revision with another, or with the working tree. `only` limits the report to one path. */
async function fromRevision(first: string, second: string | undefined, only: string | undefined): Promise<Sides> {
  const id = only === undefined ? cwd : realPath(path.resolve(only));
  const folder = DISK.kindOf(id) === 'folder' ? id : isInside(id, cwd) ? cwd : path.dirname(id);
  // Resolve the revision before the scan, so that a wrong name fails at once.
  const commit = await new Git(folder).commitOf(first.endsWith('...') ? first + (second ?? '') : first);
  const now = await newState(second, folder);
  const old = await oldState(commit, folder, now);
  if (only === undefined) return { old, now };
  if (folder !== id && ![old, now].some(({ workspace }) => workspace!.entryOfFile(id)))
    throw new UsageError(
      `${only} is no apidoc file in either state. To compare another format with a revision, save its old text with "git show" first.`,
    );
  const document: Filter['document'] = (each) => isInside(each.id, id);
  return {
    old,
    now,
    filter: {
      document,
      change: ({ before, after }) => [before, after].some((target) => target && document(target.document)),
    },
  };
}

export async function sidesOf(first: string, second: string | undefined): Promise<Sides> {
  // A deleted file still counts as a path.
  const secondIsPath =
    second !== undefined &&
    ((await isPath(second)) || (formOfName(second) !== undefined && !(await new Git(cwd).find(second))));
  if (await isPath(first)) {
    if (!secondIsPath) return fromCopy(first, second);
    const now = await stateAt(second, first);
    return { old: namedLike(await stateAt(first, second, now), now), now };
  }
  const [, from, dots, to] = /^(.*?)(\.{2,3})([^./\\].*|)$/.exec(first) ?? [];
  if (
    secondIsPath &&
    repositoryAround(DISK, realPath(path.resolve(second))) !== repositoryAround(DISK, cwd) &&
    (await new Git(cwd).find(first))
  ) {
    const now = await stateAt(second, undefined);
    const old = await newState(first, cwd);
    return {
      old,
      now,
      filter:
        DISK.kindOf(path.resolve(second)) === 'folder'
          ? undefined
          : { change: ({ before, after }) => now.catalogs[0].names.includes((after ?? before)!.system.head.name) },
    };
  }
  const [only, revision] = secondIsPath ? [second, undefined] : [undefined, second];
  if (!dots || revision !== undefined) return fromRevision(first, revision, only);
  return fromRevision(dots === '..' ? from || 'HEAD' : `${from}...`, to || undefined, only);
}
