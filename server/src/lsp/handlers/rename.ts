import { LSPErrorCodes, type RenameParams, ResponseError, type WorkspaceEdit } from 'vscode-languageserver';
import { type Changes, Refusal } from '../../features/common/context';
import { offersRename, renamableAt, rename } from '../../features/rename';
import { configEdits } from '../../features/rename/config-edits';
import type { Entry } from '../../workspace/workspace';
import { filesAtRisk, reopenFirst } from '../reopen-first';
import type { FileEdits, Session } from '../session';

function orRefusal<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

/** A rename is all or nothing, so one file that it could damage stops it. */
function safeEdit(session: Session, changes: Changes, config: readonly FileEdits[]): WorkspaceEdit {
  const unreadable = [...changes.keys()].find(({ failure }) => failure);
  if (unreadable)
    throw new Refusal(
      `The rename would change ${session.nameOf(unreadable)}, which cannot be read properly. Fix that first.`,
    );
  const narrow = [...changes].find(([document, edits]) => !session.canHold(document, edits));
  if (narrow)
    throw new Refusal(
      `The encoding of ${session.nameOf(narrow[0])} lacks some letters of the new name. Save that as UTF-8 first.`,
    );
  const atRisk = filesAtRisk(session, changes);
  if (atRisk.length > 0) throw reopenFirst(session, atRisk);
  return session.workspaceEdit(changes, config);
}

/** The edits to the catalog's configuration, as it is saved. */
function renameInConfig(session: Session, entry: Entry, offset: number, name: string): FileEdits[] {
  const subject = renamableAt(entry, offset);
  const file = [...session.workspace.saved.configFiles.values()].find(({ folder }) => folder === entry.catalog.folder);
  if (!file || !('address' in subject) || name.normalize() === subject.name) return [];
  return session.editsToConfig(file, configEdits(file.config, subject.address, name.normalize()));
}

export function handleRename(session: Session): void {
  session.connection.onPrepareRename(
    session.forDocument((entry, { position }) => {
      const { lines, failure } = entry.document;
      const offset = lines.offsetAt(position);
      if (!offersRename(entry, offset)) return undefined;
      if (failure) throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
      const { span, name } = orRefusal(() => renamableAt(entry, offset));
      return { range: lines.rangeOf(span), placeholder: name };
    }),
  );
  const answerRename = session.forDocument((entry, { position, newName }: RenameParams) => {
    const { lines, failure } = entry.document;
    const offset = lines.offsetAt(position);
    if (failure) throw new ResponseError(LSPErrorCodes.RequestFailed, failure.message);
    return offersRename(entry, offset)
      ? orRefusal(() =>
          safeEdit(
            session,
            rename(entry, offset, newName, session.workspace.entries),
            renameInConfig(session, entry, offset, newName),
          ),
        )
      : undefined;
  });
  session.connection.onRenameRequest((params, token) => {
    // Any file may have gained or moved a reference without the editor reporting it, so all are read again.
    if (session.entryAt(params.textDocument.uri)) session.reread();
    return answerRename(params, token);
  });
}
