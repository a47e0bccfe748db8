import { format as layOut } from '../../features/format';
import { applyEdits, indentUnit } from '../../syntax/edits';
import { counted } from '../../syntax/problem';
import { parse } from '../arguments';
import { note, printable, writeResult } from '../output/streams';
import { shown } from '../input/paths';
import { rewrite } from '../output/rewrite-file';
import { select } from '../input/selection';

export function format(args: string[]): number {
  const { values, positionals } = parse(args, { check: { type: 'boolean' } });
  const { workspace, entries, gaps } = select(positionals);
  for (const { path, diagnostic } of gaps) note(`${shown(path)}: left as it is: ${diagnostic.message}`);
  let [changed, failed] = [0, gaps.length > 0];
  for (const entry of entries.filter(({ document }) => !document.quiet)) {
    const { document } = entry;
    const file = shown(entry.path!);
    const fault =
      document.failure ??
      document.summary.problems.find(({ code }) => code === 'xml-syntax' || code === 'limit-exceeded');
    if (fault) {
      note(`${file}:${document.lines.placeOf(fault.span.start)}: left as it is: ${fault.message}`);
      failed = true;
    }
    const edits = document.failure ? [] : layOut(document.tree, indentUnit(document.text));
    if (edits.length === 0) continue;
    if (values.check || rewrite(workspace, entry, applyEdits(document.text, edits))) {
      writeResult(`${printable(file)}\n`);
      changed++;
    } else failed = true;
  }
  if (changed === 0) note(failed ? 'Nothing was formatted.' : 'Nothing to format.');
  else if (values.check) note(`${counted(changed, 'file')} would change. Run apidoc format.`);
  else note(`Formatted ${counted(changed, 'file')}.`);
  return failed || (values.check && changed > 0) ? 1 : 0;
}
