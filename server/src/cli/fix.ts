import { fixAll } from '../features/fixes';
import { counted } from '../syntax/problem';
import { finish } from '../workspace/disk';
import { note } from './call';
import { rewrite } from './rewrite';
import { type Selection, shown } from './selection';

/** Applies the safe fixes, and gives the selection as it is afterwards. */
export function fixed(selection: Selection): Selection {
  const { workspace, entries } = selection;
  const changed = entries.filter((entry) => {
    const { text, count } = fixAll(entry);
    if (count === 0 || !rewrite(workspace, entry, text)) return false;
    note(`${shown(entry.path!)}: fixed ${counted(count, 'problem')}.`);
    return true;
  });
  finish(workspace.update(changed.map(({ path }) => path!)));
  return { ...selection, entries: entries.flatMap(({ document }) => workspace.entryOfFile(document.id) ?? []) };
}
