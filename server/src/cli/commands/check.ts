import { counted } from '../../syntax/problem';
import { oneOf, parse, UsageError } from '../arguments';
import { select } from '../input/selection';
import { note } from '../output/streams';
import { countOf, findingsOf } from '../reports/findings';
import { print, REPORTS } from '../reports/problems';

export async function check(args: string[]): Promise<number> {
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
  const fixing = values.fix ? (await import('../output/apply-fixes')).fix(selection) : undefined;
  const findings = findingsOf(fixing?.selection ?? selection);
  print(report, findings, 'stdout');
  if (process.stdout.isTTY && values.format === 'pretty' && findings.diagnostics.length > 0)
    note(`To see what a code means: apidoc explain ${findings.diagnostics[0].code}`);
  const warnings = countOf(findings, 'warning');
  const tooMany = limit !== undefined && warnings > Number(limit);
  if (tooMany) note(`apidoc: ${counted(warnings, 'warning')}, and --max-warnings allows ${limit}.`);
  return tooMany || fixing?.failed || countOf(findings, 'error') > 0 ? 1 : 0;
}
