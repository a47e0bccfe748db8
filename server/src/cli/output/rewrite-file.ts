import fs from 'node:fs';
import { decode, encode } from '../../files/encoding';
import { describeError } from '../../files/file-system';
import { writeAtomically } from '../../node/write';
import type { Entry, Workspace } from '../../workspace/workspace';
import { shown } from '../input/paths';
import { note } from './streams';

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

/** Saves all the texts or none. If one cannot be written, those before it get their old bytes back. */
export function rewriteAll(workspace: Workspace, files: readonly { entry: Entry; text: string }[]): boolean {
  const done: [path: string, old: Buffer][] = [];
  for (const { entry, text } of files) {
    const old = fs.readFileSync(entry.path!);
    // An editor may have saved the file since it was read.
    const isCurrent = decode(old).text === entry.document.text;
    if (!isCurrent) note(`${shown(entry.path!)}: not changed: another program has changed it meanwhile.`);
    if (isCurrent && rewrite(workspace, entry, text)) {
      done.push([entry.path!, old]);
      continue;
    }
    for (const [path, bytes] of done) writeAtomically(path, bytes);
    note('apidoc: nothing was written.');
    return false;
  }
  return true;
}
