import {
  type CancellationToken,
  MessageType,
  type RenameFilesParams,
  ShowMessageNotification,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { Document } from '../../catalog/document';
import { inAscii } from '../../catalog/link-edits';
import type { Changes } from '../../features/common/context';
import { editsForMoves, type Move, sourceEditsForMoves } from '../../features/file-moves';
import type { MoveOptions } from '../../shared/protocol';
import { filesAtRisk, reopenFirst } from '../reopen-first';
import type { Session } from '../session';

interface Plan {
  readonly changes: Changes;
  /** The documents with a link that cannot be updated. */
  readonly incomplete: Set<Document>;
}

function movesOf(session: Session, { files, seenByMarkdown = [] }: RenameFilesParams & MoveOptions): Move[] {
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [session.placeOf(oldUri), session.placeOf(newUri)];
    return from && to ? [{ from, to, isSeenByMarkdown: seenByMarkdown.includes(oldUri) }] : [];
  });
}

function planFor(session: Session, moves: readonly Move[]): Plan {
  const { workspace } = session;
  const plan: Plan = { changes: new Map(), incomplete: new Set() };
  for (const entry of workspace.entries) {
    const { document, opened } = entry;
    if (workspace.entryOfFile(document.id) !== entry || opened?.isDeleted) continue;
    const { edits, isComplete } = editsForMoves(entry, moves);
    if (!isComplete || (document.failure && edits.length > 0)) plan.incomplete.add(document);
    if (edits.length === 0 || document.failure) continue;
    const fitting = session.canHold(document, edits)
      ? edits
      : edits.map((edit) => ({ ...edit, text: inAscii(edit.text) }));
    plan.changes.set(document, fitting);
  }
  return plan;
}

/**
 * Makes the plan from the files as they are now. If the editor reads files for us, a link may lead to a folder that has
 * not been fetched yet. The plan is then made again.
 */
async function currentPlan(session: Session, moves: readonly Move[], token: CancellationToken): Promise<Plan> {
  session.reread();
  for (;;) {
    await session.ready(token);
    const plan = planFor(session, moves);
    if (!session.workspace.files.hasMissed) return plan;
    session.reread([]);
  }
}

/** The move happens whatever we answer. So a file that an edit could damage is left out, and the others are updated. */
export function handleWillRenameFiles(session: Session): void {
  const { connection } = session;
  connection.workspace.onWillRenameFiles(
    async (params: RenameFilesParams & MoveOptions, token): Promise<WorkspaceEdit | null> => {
      const moves = movesOf(session, params);
      await session.ready(token);
      // A workspace without apidoc files is not read again for each move.
      if (moves.length === 0 || session.workspace.entries.length === 0) return null;
      const { changes, incomplete } = await currentPlan(session, moves, token);
      const atRisk = filesAtRisk(session, changes);
      if (atRisk.length > 0 && params.canReopen) throw reopenFirst(session, atRisk);
      for (const { document } of atRisk) {
        changes.delete(document);
        incomplete.add(document);
      }
      if (incomplete.size > 0) {
        const names = [...incomplete].map((document) => session.nameOf(document)).join(', ');
        const message = `Some links in ${names} were not updated, because of the file's encoding or an entity. Correct them by hand.`;
        void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
      }
      const configs = [...session.workspace.saved.configFiles.values()].flatMap((file) =>
        session.editsToConfig(file, sourceEditsForMoves(file, moves)),
      );
      return changes.size + configs.length > 0 ? session.workspaceEdit(changes, configs) : null;
    },
  );
}
