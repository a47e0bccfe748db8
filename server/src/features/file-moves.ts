import type { Document } from '../catalog/document';
import type { Files } from '../catalog/files';
import { inStyleOf, setLinkPath } from '../catalog/link-edits';
import { eachLink, partsOfLink } from '../catalog/links';
import { formOfName } from '../catalog/verdict';
import { childPath, isAbsolute, isInside, nameOf, parentOf, relativePath, resolvePath } from '../files/paths';
import type { LocalLink } from '../model/references';
import { nfc } from '../syntax/characters';
import { replace } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import type { ConfigFile } from '../workspace/scopes';
import type { Context } from './common/context';

/** A file or a folder that is about to be renamed or moved. The folders of both paths are real paths. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** VS Code's Markdown extension will update links too, once the move is done. */
  readonly isSeenByMarkdown?: boolean;
}

/** The innermost move that applies to a path, or to a folder around it. */
function moveOf(moves: readonly Move[], path: string): Move | undefined {
  let found: Move | undefined;
  for (const move of moves) if (isInside(path, move.from) && move.from.length > (found?.from.length ?? 0)) found = move;
  return found;
}

function after(moves: readonly Move[], path: string): string {
  const move = moveOf(moves, path);
  return move ? move.to + path.slice(move.from.length) : path;
}

/** The file that a link's path names. Symbolic links on the path are resolved only if the file behind them moves. */
function targetOf(files: Files, document: Document, path: string, moves: readonly Move[]): string | undefined {
  const found = files.find(document, path);
  if (!found) return undefined;
  const target = resolvePath(parentOf(document.id), `./${found.path}`);
  if (moveOf(moves, target) || target === found.id) return target;
  const folder = files.find(document, `${found.path}/..`);
  const real = folder ? childPath(folder.id, nameOf(target)) : target;
  return moveOf(moves, real) ? real : target;
}

/**
 * The move for which VS Code's Markdown extension will update this document's links, if any. It does so when a Markdown
 * file ends up in another folder, alone or with a folder around it. It resolves the links from the file's old place,
 * and so would break a link that we had already updated.
 */
function moveForMarkdown(document: Document, moves: readonly Move[]): Move | undefined {
  const move = moveOf(moves, document.id);
  const isUpdated = move?.isSeenByMarkdown && parentOf(move.from) !== parentOf(move.to);
  return isUpdated && formOfName(after(moves, document.id)) === 'markdown' ? move : undefined;
}

/** The new path that keeps a link pointing at the same file after the moves. It is undefined if no edit is needed. */
function pathFor(document: Document, { href }: LocalLink, target: string, moves: readonly Move[]): string | undefined {
  const { path } = partsOfLink(href);
  const newTarget = after(moves, target);
  const theirs = moveForMarkdown(document, moves);
  if (theirs?.from === document.id) {
    // If the file itself is moved, the Markdown extension updates all its links, but only for the moves that it sees.
    // If the target has a move that it does not see, we write the new target relative to the file's old place.
    const seen = moves.filter((move) => move.isSeenByMarkdown);
    if (after(seen, target) === newTarget) return undefined;
    return inStyleOf(path, relativePath(parentOf(document.id), newTarget));
  }
  const newFolder = parentOf(after(moves, document.id));
  const stillLeadsThere = nfc(resolvePath(newFolder, `./${path}`)) === nfc(newTarget);
  // If a folder is moved, the Markdown extension updates the links that start with `..`. It does so only in the files
  // that it has noticed, and as if nothing else had moved. So we update those links, and write `./..` so that it leaves
  // them alone.
  const mayBeBroken = theirs && href.startsWith('..') && after([theirs], target) !== newTarget;
  if (stillLeadsThere && !mayBeBroken) return undefined;
  const updated = inStyleOf(path, relativePath(newFolder, newTarget));
  return theirs && updated.startsWith('..') ? `./${updated}` : updated;
}

/**
 * The edits that keep a document's relative links on their files through some moves. A link that names no file stays as
 * it is. `isComplete` is false if some link needs an edit that cannot be made.
 */
export function editsForMoves(
  { catalog: { files }, document }: Context,
  moves: readonly Move[],
): { edits: Edit[]; isComplete: boolean } {
  const result = { edits: [] as Edit[], isComplete: true };
  if (!files?.hasFolder(document)) return result;
  const isMoving = moveOf(moves, document.id) !== undefined;
  eachLink(document, (link) => {
    const { path } = partsOfLink(link.href);
    const target = path === '' || path.startsWith('/') ? undefined : targetOf(files, document, path, moves);
    if (target === undefined || !(isMoving || moveOf(moves, target))) return;
    const updated = pathFor(document, link, target, moves);
    if (updated === undefined) return;
    const edit = setLinkPath(document, link, updated);
    if (edit) result.edits.push(edit);
    else result.isComplete = false;
  });
  return result;
}

/** The edits to `.apidocrc.json` that keep its sources on their files. A source need not exist, as a night's dump may not. */
export function sourceEditsForMoves({ file, folder, config }: ConfigFile, moves: readonly Move[]): Edit[] {
  const newFolder = parentOf(after(moves, file));
  return config.sources.flatMap(({ path, pathSpan }) => {
    const target = after(moves, resolvePath(folder, path));
    if (resolvePath(newFolder, path) === target) return [];
    const updated = isAbsolute(path) ? target : inStyleOf(path, relativePath(newFolder, target));
    return replace(pathSpan, JSON.stringify(updated));
  });
}
