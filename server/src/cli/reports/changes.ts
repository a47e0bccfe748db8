import type { ChangeLevel } from '../../shared/change-codes';
import type { Report } from '../../shared/change-report';
import {
  describeDifference,
  markdownOf,
  type ReportedChange,
  summaryOf,
  usersToTell,
} from '../../shared/change-report';
import { printable, printableJson, printableLines } from '../output/streams';
import { annotation } from './github';

const COLOURS: Record<ChangeLevel, number> = { breaking: 31, risky: 33, safe: 32 };

function userLines(change: ReportedChange): string[] {
  return usersToTell(change).map(({ name, purposes }) =>
    purposes.length > 0 ? `${name}: ${purposes.join('; ')}` : name,
  );
}

function pretty(report: Report, colour: boolean): string {
  const paint = (code: number, text: string): string => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  const entries = report.changes.map((change) => {
    const { file, line, level, code, ref, message, accepted } = change;
    const users = userLines(change).map((user) => `  used by ${printable(user)}\n`);
    const head = `${paint(1, `${printable(file)}:${line}`)}: ${paint(COLOURS[level], level)}${accepted ? ' (accepted)' : ''} ${paint(2, code)} ${printable(ref)}`;
    return `${head}\n  ${printable(message)}\n${users.join('') || (level === 'safe' ? '' : paint(2, '  used by no system in the catalog\n'))}\n`;
  });
  for (const each of report.notCompared)
    entries.push(
      `${paint(1, `${printable(each.file)}:${each.line}`)}: ${printable(`${each.ref} ${describeDifference(each)}`)}\n\n`,
    );
  const open = report.changes.find(({ level, accepted }) => level === 'breaking' && !accepted);
  const entry = open && printableJson({ code: open.code, ref: open.ref, name: open.name });
  return `${entries.join('')}${summaryOf(report)}\n${entry ? `To accept a break, add a new entry to "accept" in .apidocrc.json: ${entry}\n` : ''}`;
}

function json({ changes, notCompared, damaged, remarks = [] }: Report): string {
  const plain = changes.map((change) => ({
    ...change,
    reason: undefined,
    users: change.users.map(({ name }) => name),
  }));
  const unlessEmpty = (list: readonly unknown[]): readonly unknown[] | undefined =>
    list.length > 0 ? list : undefined;
  return `${printableJson({ changes: plain, notCompared: unlessEmpty(notCompared), damaged: unlessEmpty(damaged), remarks: unlessEmpty(remarks) }, 2)}\n`;
}

function github(report: Report): string {
  const changes = report.changes.map((change) => {
    const { level, accepted, file, line, code, ref, message } = change;
    const text = [
      `${ref}: ${message}${accepted ? ' Accepted.' : ''}`,
      ...userLines(change).map((user) => `Used by ${user}`),
    ].join('\n');
    return annotation(
      accepted || level === 'safe' ? 'notice' : level === 'risky' ? 'warning' : 'error',
      file,
      `line=${line},title=${code}`,
      text,
    );
  });
  const damaged = report.damaged
    .filter(({ state }) => state === 'new')
    .map(({ file, line, message }) => annotation('error', file, `line=${line},title=compared only in part`, message));
  const notCompared = report.notCompared.map((each) =>
    annotation('notice', each.file, `line=${each.line},title=not compared`, `${each.ref} ${describeDifference(each)}`),
  );
  return `${[...changes, ...notCompared, ...damaged].join('')}${summaryOf(report)}\n`;
}

export const DIFF_REPORTS = {
  pretty,
  json,
  markdown: (report) => printableLines(markdownOf(report)),
  github,
} satisfies Record<string, (report: Report, colour: boolean) => string>;
