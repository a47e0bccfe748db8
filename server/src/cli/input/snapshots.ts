import path from 'node:path';
import { Catalog } from '../../catalog/catalog';
import { Document } from '../../catalog/document';
import type { Filter } from '../../changes/report';
import { type FileSystem, finish } from '../../files/file-system';
import { isInside } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { catalogsOf } from '../../workspace/past';
import { findConfigFolder } from '../../workspace/scopes';
import type { Gap } from '../../workspace/snapshot';
import { rootAt } from '../../workspace/walk';
import { Workspace } from '../../workspace/workspace';
import type { Imported, LoneFile } from './lone-file';
import { catalogSpelling, cwd, shown, statOfArgument } from './paths';

/** One side of a comparison. */
export interface State {
  readonly catalogs: readonly Catalog[];
  readonly workspace?: Workspace;
  /** For a file or a folder: the catalog around it, which has its users. */
  readonly surroundings?: Catalog;
  /** For a file of another format. The catalog then holds its import. */
  readonly imported?: Imported;
}

/** Stops if something is unreadable, or its contents would be reported as removed. */
export function requireReadable({ saved }: Workspace): void {
  const gap = saved.unreadable.find(({ mayHoldApidoc }) => mayHoldApidoc);
  if (gap) throw new Error(`${shown(gap.path)}: the ${gap.kind} cannot be read: ${gap.cause}. Nothing was compared.`);
}

function scan(files: FileSystem, folder: string, other: State | undefined): Workspace {
  const workspace = new Workspace(files, other?.workspace);
  workspace.setRoots([rootAt(files, folder, 'tree')]);
  finish(workspace.scan());
  requireReadable(workspace);
  return workspace;
}

/** The whole catalog that a folder lies in, and those below it. */
export function catalogsAround(files: FileSystem, folder: string, other?: State): State {
  const workspace = scan(files, folder, other);
  return { catalogs: workspace.catalogs, workspace };
}

/** The same state with only some of its files, by their real paths. */
export function narrowed({ workspace }: State, isKept: (id: string) => boolean): State {
  return { workspace, catalogs: catalogsOf(workspace!.entries.filter(({ document }) => isKept(document.id))) };
}

/** The two states that `diff` compares. */
export interface Sides {
  readonly old: State;
  readonly now: State;
  readonly filter?: Filter;
  readonly gaps?: readonly Gap[];
}

/** Loads only what a folder or file holds. `rival` is the other side's path, and is left out if it is inside. */
export async function stateAt(given: string, rival: string | undefined, other?: State): Promise<State> {
  const file = path.resolve(given);
  const isFolder = statOfArgument(given).isDirectory();
  const [id, rivalId] = [realPath(file), rival && realPath(path.resolve(rival))];
  if (isFolder) {
    const isRival = (each: string): boolean =>
      rivalId !== undefined && rivalId !== id && isInside(rivalId, id) && isInside(each, rivalId);
    const whole = catalogsAround(DISK, catalogSpelling(file), other);
    const pathOf = (each: string): string => whole.workspace!.saved.byId.get(each)!.path;
    const own = narrowed(whole, (each) => (isInside(each, id) || isInside(pathOf(each), file)) && !isRival(each));
    const around = narrowed(
      whole,
      (each) => rivalId === undefined || !isInside(each, rivalId) || (isInside(each, id) && !isRival(each)),
    ).catalogs;
    return {
      ...own,
      surroundings:
        own.catalogs.length === 1 ? around.find(({ folder }) => folder === own.catalogs[0].folder) : undefined,
    };
  }
  const home = findConfigFolder(DISK, path.dirname(id)) ?? (isInside(id, cwd) ? cwd : undefined);
  const workspace = other?.workspace?.saved.covers(id)
    ? other.workspace
    : home === undefined
      ? undefined
      : scan(DISK, home, other);
  const entry = workspace?.entryOfFile(id);
  const surroundings =
    entry?.catalog ?? workspace?.catalogs.find(({ folder }) => folder === undefined || folder === home);
  const { document, imported }: LoneFile = entry ? { document: entry.document } : await documentAt(DISK, file, given);
  return { catalogs: [Catalog.of([document], surroundings)], workspace, surroundings, imported };
}

/** Gives the old import's system the new one's name. Imports are named after their title, which may change. */
export function namedLike(old: State, now: State): State {
  const [before, after] = [old, now].map(({ catalogs, imported }) => imported && catalogs[0].documents[0]);
  if (before?.summary.systems.length !== 1 || after?.summary.systems.length !== 1) return old;
  const [from, to] = [before, after].map(({ summary }) => summary.systems[0].head.nameSpan);
  const text = before.text.slice(0, from.start) + after.text.slice(to.start, to.end) + before.text.slice(from.end);
  return { ...old, catalogs: [Catalog.of([new Document(text, { id: before.id, form: 'xml' })], old.catalogs[0])] };
}

/** A file that no scan has found: apidoc from elsewhere, or another format. The importers are loaded only for that. */
export async function documentAt(files: FileSystem, file: string, given: string): Promise<LoneFile> {
  return (await import('./lone-file')).readLoneFile(files, file, given);
}
