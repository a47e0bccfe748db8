import { encode } from '../../files/encoding';
import { describeError } from '../../files/file-system';
import type { Entry, Workspace } from '../../workspace/workspace';
import { writeAtomically } from '../../node/write';
import { note } from './streams';
import { shown } from '../input/paths';

/** Saves a new text in the file's own encoding. A file that cannot be written is reported, and stays as it was. */
export function rewrite(workspace: Workspace, { document, path }: Entry, text: string): boolean {
  try {
    writeAtomically(path!, encode(text, workspace.saved.byId.get(document.id)!.encoding));
    return true;
  } catch (error) {
    note(`${shown(path!)}: not changed: ${describeError(error)}.`);
    return false;
  }
}
