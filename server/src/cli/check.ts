import { fixAll } from '../features/fixes';
import { counted } from '../syntax/problem';
import { finish } from '../workspace/disk';
import { note, oneOf, parse, UsageError } from './call';
import { countOf, findingsOf } from './findings';
import { print, REPORTS } from './reports';
import { rewrite } from './rewrite';
import { select, type Selection, shown } from './selection';

export function check(args: string[]): number {
  const { values, positionals } = parse(args, {
    format: { type: 'string', default: 'pretty' },
    'max-warnings': { type: 'string' },
    fix: { type: 'boolean' },
  });
  const report = REPORTS[oneOf('--format', values.format, Object.keys(REPORTS) as (keyof typeof REPORTS)[])];
  const limit = values['max-warnings'];
  if (limit !== undefined && !/^\d+$/.test(limit))
    throw new UsageError(`--max-warnings must be a whole number, not "${limit}".`);

  const selection = select(positionals);
  const findings = findingsOf(values.fix ? fixed(selection) : selection);
  print(report, findings, process.stdout);
  const warnings = countOf(findings, 'warning');
  const tooMany = limit !== undefined && warnings > Number(limit);
  if (tooMany) note(`apidoc: ${counted(warnings, 'warning')}, and --max-warnings allows ${limit}.`);
  return tooMany || countOf(findings, 'error') > 0 ? 1 : 0;
}

/** Applies the safe fixes, and gives the selection as it is afterwards. */
function fixed(selection: Selection): Selection {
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
