import type { Document } from '../catalog/document';
import type { Files } from '../catalog/files';
import { inStyleOf, setLinkPath } from '../catalog/link-edits';
import { eachLink, partsOfLink } from '../catalog/links';
import { formOfName } from '../catalog/verdict';
import { childPath, isInside, nameOf, parentOf, relativePath, resolvePath } from '../files/paths';
import type { LocalLink } from '../model/references';
import { nfc } from '../syntax/characters';
import type { Edit } from '../syntax/fix';
import type { Context } from './common/context';

/** A file or a folder that is about to be renamed or moved. The folders of both paths are real paths. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** VS Code's Markdown extension will update links too, once the move is done. */
  readonly isSeenByMarkdown?: boolean;
}

/** The innermost move that takes a path along. */
function moveOf(moves: readonly Move[], path: string): Move | undefined {
  let found: Move | undefined;
  for (const move of moves) if (isInside(path, move.from) && move.from.length > (found?.from.length ?? 0)) found = move;
  return found;
}

function after(moves: readonly Move[], path: string): string {
  const move = moveOf(moves, path);
  return move ? move.to + path.slice(move.from.length) : path;
}

/** What a path names. That is the way as it is written, unless something moves behind a symbolic link on that way. */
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
 * VS Code's Markdown extension updates a Markdown file that comes to another folder, by itself or with a folder around
 * it. This is the move by which it does so. It reads the links from the file's old place, and so would break one that
 * we had already updated.
 */
function moveForMarkdown(document: Document, moves: readonly Move[]): Move | undefined {
  const move = moveOf(moves, document.id);
  const isUpdated = move?.isSeenByMarkdown && parentOf(move.from) !== parentOf(move.to);
  return isUpdated && formOfName(after(moves, document.id)) === 'markdown' ? move : undefined;
}

/** The path that a link must get, if any, so that it leads to the same file when all is done. */
function pathFor(document: Document, { href }: LocalLink, target: string, moves: readonly Move[]): string | undefined {
  const { path } = partsOfLink(href);
  const newTarget = after(moves, target);
  const theirs = moveForMarkdown(document, moves);
  if (theirs?.from === document.id) {
    // In a file that moves by itself, the Markdown extension updates every link. It only knows the moves that it sees,
    // so a link to the target of another gets the new place, as seen from the file's old one.
    const seen = moves.filter((move) => move.isSeenByMarkdown);
    if (after(seen, target) === newTarget) return undefined;
    return inStyleOf(path, relativePath(parentOf(document.id), newTarget));
  }
  const newFolder = parentOf(after(moves, document.id));
  const stillLeadsThere = nfc(resolvePath(newFolder, `./${path}`)) === nfc(newTarget);
  // In a folder that moves, it updates the links that start with `..`, but only in the files that it has noticed by
  // then, and as if nothing else had moved. So we update them, and a `./` in front keeps it away.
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
