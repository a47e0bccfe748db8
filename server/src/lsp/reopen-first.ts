import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { Document } from '../catalog/document';
import type { Changes } from '../features/common/context';
import type { ReopenFirst } from '../shared/protocol';
import type { Session } from './session';

interface FileAtRisk {
  readonly document: Document;
  readonly encoding: string;
}

/** The closed files that the editor would damage with these changes, as it would guess their encoding wrongly. */
export function filesAtRisk(session: Session, changes: Changes): FileAtRisk[] {
  return [...changes].flatMap(([document, edits]) => {
    const encoding = session.encodingNeededFor(document, edits);
    return encoding === undefined ? [] : [{ document, encoding }];
  });
}

/** The error that asks the editor to open these files in their own encodings, and then to ask again. */
export function reopenFirst(session: Session, atRisk: readonly FileAtRisk[]): ResponseError<ReopenFirst> {
  const names = atRisk.map(({ document, encoding }) => `${session.nameOf(document)} (${encoding})`).join(', ');
  return new ResponseError(
    LSPErrorCodes.RequestFailed,
    `The edit would damage ${names}. Open that in its own encoding first.`,
    { reopen: atRisk.map(({ document, encoding }) => ({ uri: session.uriOf(document), encoding })) },
  );
}
