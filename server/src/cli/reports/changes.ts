import type { ChangeLevel } from '../../shared/change-codes';
import { markdownOf } from '../../shared/change-markdown';
import type { Report } from '../../shared/change-report';
import {
  describeDifference,
  type FileLine,
  type ReportedChange,
  summaryOf,
  type UpdateNote,
  usersToTell,
} from '../../shared/change-report';
import { printable, printableJson, printableLines } from '../output/streams';
import { annotation } from './github';
import { codeQuality } from './gitlab';

const COLOURS: Record<ChangeLevel, number> = { breaking: 31, risky: 33, safe: 32 };
const NOTE_COLOURS: Record<UpdateNote['kind'], number> = { error: 31, todo: 33, note: 34 };

function userLines(change: ReportedChange): string[] {
  return usersToTell(change).map(
    ({ name, purposes, owners }) =>
      `${name}${purposes.length > 0 ? `: ${purposes.join('; ')}` : ''}${owners.length > 0 ? ` (tell ${owners.join(', ')})` : ''}`,
  );
}

/** One entry of a report that a code host shows beside the lines. */
interface Mark extends FileLine {
  readonly severity: 'error' | 'warning' | 'info';
  readonly code: string;
  readonly message: string;
  /** What it is about, with no line number. */
  readonly subject: string;
}

function marksOf({ changes, notCompared, damaged, notes = [] }: Report): Mark[] {
  return [
    ...notes.map(({ kind, ref, message, file, line }): Mark => ({
      severity: kind === 'note' ? 'info' : kind === 'todo' ? 'warning' : 'error',
      code: `update ${kind}`,
      file,
      line,
      message: `${ref}: ${message}`,
      subject: `${ref} ${message.replace(/\d+/g, '')}`,
    })),
    ...damaged.map(({ state, file, line, message }): Mark => ({
      severity: state === 'new' ? 'error' : 'warning',
      code: 'compared only in part',
      file,
      line,
      message: state === 'new' ? message : `In the old state: ${message}`,
      subject: `${state} ${file}`,
    })),
    ...changes.map((change): Mark => {
      const { level, accepted, file, line, code, ref, name, message } = change;
      const lines = [
        `${ref}: ${message}${accepted ? ' Accepted.' : ''}`,
        ...userLines(change).map((user) => `Used by ${user}`),
      ];
      const severity = accepted || level === 'safe' ? 'info' : level === 'risky' ? 'warning' : 'error';
      return { severity, code, file, line, message: lines.join('\n'), subject: `${ref} ${name} ${message}` };
    }),
    ...notCompared.map((each): Mark => ({
      ...each,
      severity: 'info',
      code: 'not compared',
      message: `${each.ref} ${describeDifference(each)}`,
      subject: each.ref,
    })),
  ];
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
  for (const { file, line, kind, ref, message } of report.notes ?? [])
    entries.push(
      `${paint(1, `${printable(file)}:${line}`)}: ${paint(NOTE_COLOURS[kind], kind)} ${printable(ref)}\n  ${printable(message)}\n\n`,
    );
  // An update only tells what has happened, so there is nothing to accept.
  const open = report.notes
    ? undefined
    : report.changes.find(({ level, accepted }) => level === 'breaking' && !accepted);
  const entry = open && printableJson({ code: open.code, ref: open.ref, name: open.name });
  return `${entries.join('')}${summaryOf(report)}\n${entry ? `To accept a break, add a new entry to "accept" in .apidocrc.json: ${entry}\n` : ''}`;
}

function json({ changes, notCompared, damaged, remarks = [], notes }: Report): string {
  const plain = changes.map((change) => ({
    ...change,
    reason: undefined,
    users: change.users.map(({ name }) => name),
  }));
  const unlessEmpty = (list: readonly unknown[]): readonly unknown[] | undefined =>
    list.length > 0 ? list : undefined;
  return `${printableJson({ changes: plain, notCompared: unlessEmpty(notCompared), damaged: unlessEmpty(damaged), remarks: unlessEmpty(remarks), notes }, 2)}\n`;
}

function github(report: Report): string {
  const annotations = marksOf(report).map(({ severity, code, file, line, message }) =>
    annotation(severity === 'info' ? 'notice' : severity, file, `line=${line},title=${code}`, message),
  );
  return `${annotations.join('')}${summaryOf(report)}\n`;
}

export const DIFF_REPORTS = {
  pretty,
  json,
  markdown: (report) => printableLines(markdownOf(report)),
  github,
  gitlab: (report) => codeQuality(marksOf(report).map((mark) => ({ ...mark, code: mark.code.replaceAll(' ', '-') }))),
} satisfies Record<string, (report: Report, colour: boolean) => string>;
