import { fixAll } from '../../features/quick-fixes';
import { counted } from '../../syntax/problem';
import { finish } from '../../files/file-system';
import { note } from './streams';
import { shown } from '../input/paths';
import { rewrite } from './rewrite-file';
import type { Selection } from '../input/selection';

/** Applies the safe fixes, and returns the updated selection. `failed` means that a file could not be saved. */
export function fix(selection: Selection): { selection: Selection; failed: boolean } {
  const { workspace, entries } = selection;
  let failed = false;
  const changed = entries.filter((entry) => {
    const { text, count } = fixAll(entry);
    if (count === 0) return false;
    if (!rewrite(workspace, entry, text)) {
      failed = true;
      return false;
    }
    note(`${shown(entry.path!)}: fixed ${counted(count, 'problem')}.`);
    return true;
  });
  finish(workspace.update(changed.map(({ path }) => path!)));
  const after = entries.flatMap(({ document }) => workspace.entryOfFile(document.id) ?? []);
  return { selection: { ...selection, entries: after }, failed };
}
