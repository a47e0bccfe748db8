import path from 'node:path';
import { isInside } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { Git } from '../../node/git';
import { repositoryAround } from '../../workspace/gitignore';
import { UsageError } from '../arguments';
import { cwd } from './paths';
import { betweenRevisions, snapshotOf } from './revisions';
import { catalogsAround, namedLike, narrowed, type Sides, type State, stateAt } from './snapshots';

async function isPath(given: string): Promise<boolean> {
  if (!DISK.kindOf(path.resolve(given))) return false;
  if (!/^[./\\]|[/\\]$/.test(given) && (await new Git(cwd).find(given)))
    throw new UsageError(`"${given}" is both a revision and a path. Write "${given}~0" or "./${given}".`);
  return true;
}

/** The working catalog, or the catalog at a revision. */
async function catalogAt(revision: string | undefined): Promise<State> {
  return catalogsAround(revision === undefined ? DISK : (await snapshotOf(revision, cwd)).files, cwd);
}

/** Compares a copy of part of the catalog with the catalog. */
async function fromCopy(copy: string, revision: string | undefined): Promise<Sides> {
  const id = realPath(path.resolve(copy));
  const whole = await catalogAt(revision);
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

/** Compares a revision with a folder or a file outside its repository. */
async function toCopy(revision: string, copy: string): Promise<Sides> {
  const [old, now] = [await catalogAt(revision), await stateAt(copy, undefined)];
  if (DISK.kindOf(path.resolve(copy)) === 'folder') return { old, now };
  const { names } = now.catalogs[0];
  return { old, now, filter: { change: ({ before, after }) => names.includes((after ?? before)!.system.head.name) } };
}

/** Works out what the two arguments are: revisions, a range of them, or paths. */
export async function sidesOf(first: string, second: string | undefined): Promise<Sides> {
  const git = new Git(cwd);
  const exists = second !== undefined && (await isPath(second));
  if (await isPath(first)) {
    if (!exists) return fromCopy(first, second);
    const now = await stateAt(second, first);
    return { old: namedLike(await stateAt(first, second, now), now), now };
  }
  const top = repositoryAround(DISK, cwd);
  if (exists && top !== undefined && !isInside(realPath(path.resolve(second)), top) && (await git.find(first)))
    return toCopy(first, second);
  // What is neither on the disk nor a revision may be a path that has been deleted.
  const isRevision = second !== undefined && !exists && (await git.find(second)) !== undefined;
  const [only, revision] = isRevision ? [undefined, second] : [second, undefined];
  const [, from, dots, to] = (!first.startsWith(':/') && /^(.*?)(\.{2,3})([^./\\].*|)$/.exec(first)) || [];
  if (!dots) return betweenRevisions(first, revision, only);
  const target = revision ?? (to || undefined);
  return betweenRevisions(dots === '..' ? from || 'HEAD' : `${from}...${to || (revision ?? '')}`, target, only);
}
