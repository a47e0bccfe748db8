import { Refusal } from '../../features/common/context';
import { sampleEdit } from '../../features/sample';
import type { Session } from '../session';

export function handleSample(session: Session): void {
  session.onRequest('apidoc/sample', ({ uri, line, action, sample }) => {
    const entry = session.entryAt(uri);
    if (!entry?.opened || entry.document.failure) return { refusal: 'The document is not open, or cannot be read.' };
    try {
      const edit = sampleEdit(entry, line, action, sample);
      if (!session.canHold(entry.document, [edit]))
        return { refusal: "The file's encoding lacks some letters of the answer." };
      return {
        edit: session.workspaceEdit(new Map([[entry.document, [edit]]])),
        line: entry.document.lines.lineOf(edit.start),
      };
    } catch (error) {
      if (error instanceof Refusal) return { refusal: error.message };
      throw error;
    }
  });
}
