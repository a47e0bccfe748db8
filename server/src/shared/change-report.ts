import { groupBy } from '../model/group-by';
import { counted } from '../syntax/problem';
import { codeSpan, escapeMarkdown } from '../syntax/prose/escape';
import type { ChangeCode, ChangeLevel } from './change-codes';
import { CHANGE_LEVELS } from './change-codes';

export interface FileLine {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

export interface ReportedChange extends FileLine {
  readonly code: ChangeCode;
  readonly level: ChangeLevel;
  readonly ref: string;
  readonly name?: string;
  readonly message: string;
  /** The systems that use what changed, and what for. */
  readonly users: readonly (FileLine & { readonly name: string; readonly purposes: readonly string[] })[];
  readonly accepted: boolean;
  readonly reason?: string;
}

/** A file that could not be read whole, and so was compared only in part. */
export interface DamagedFile extends FileLine {
  readonly state: 'old' | 'new';
  readonly message: string;
}

/** A system or an API that differs in a way that no code covers. */
export interface ReportedDifference extends FileLine {
  readonly ref: string;
  /** For example "abstract and description". */
  readonly what: string;
}

export interface Report {
  readonly changes: readonly ReportedChange[];
  readonly notCompared: readonly ReportedDifference[];
  readonly damaged: readonly DamagedFile[];
  /** What an importer says of the files that it read. */
  readonly remarks?: readonly string[];
}

/** The users to list. A safe change lists none, unless it is a deprecation or a rename. */
export function usersToTell({ level, code, users }: ReportedChange): ReportedChange['users'] {
  return level !== 'safe' || code === 'deprecated' || code === 'api-renamed' ? users : [];
}

export function summaryOf({ changes, notCompared, damaged }: Report): string {
  const counts = CHANGE_LEVELS.flatMap((level) => {
    const own = changes.filter((change) => change.level === level);
    const accepted = own.filter((change) => change.accepted).length;
    return own.length > 0 ? `${own.length} ${level}${accepted > 0 ? ` (${accepted} accepted)` : ''}` : [];
  });
  const sentences = [
    changes.length > 0 && `${counted(changes.length, 'change')}: ${counts.join(', ')}.`,
    notCompared.length > 0 &&
      `${notCompared.length} ${notCompared.length === 1 ? 'system or API differs' : 'systems or APIs differ'} in ways that are not compared.`,
    damaged.length > 0 && `${counted(damaged.length, 'file')} could be compared only in part.`,
  ];
  return sentences.filter(Boolean).join(' ') || 'No changes.';
}

/** The words that follow the reference, as in "hr/person differs in its description, which is not compared." */
export function describeDifference({ what }: ReportedDifference): string {
  const isPlural = / and |^(?:examples|classes|links|tags|servers|headers|values)\b/.test(what);
  return `differs in its ${what}, which ${isPlural ? 'are' : 'is'} not compared.`;
}

export const TITLES: Record<ChangeLevel, string> = { breaking: 'Breaking', risky: 'Risky', safe: 'Safe' };

/** For a pull request's comment or a release note. */
export function markdownOf(report: Report): string {
  // On GitHub, `@name` would notify somebody, but not in a code span.
  const text = (words: string): string =>
    words
      .split(/((?<![\w`])@[\w-]+)/)
      .map((part, index) => (index % 2 === 1 ? codeSpan(part) : escapeMarkdown(part)))
      .join('');
  const at = ({ file, line }: FileLine): string => codeSpan(`${file}:${line}`);
  const item = (change: ReportedChange): string =>
    [
      `- ${codeSpan(change.ref)}: ${text(change.message)} ${change.accepted ? `**Accepted${change.reason ? `:** ${text(change.reason)}` : '.**'} ` : ''}(${change.code}, ${at(change)})`,
      ...usersToTell(change).map(
        ({ name, purposes }) =>
          `  - Used by ${codeSpan(name)}${purposes.length > 0 ? `: ${text(purposes.join('; '))}` : ''}`,
      ),
    ].join('\n');
  const sections = [...groupBy(report.changes, ({ level }) => level)].map(
    ([level, changes]) => `### ${TITLES[level]}\n\n${changes.map(item).join('\n')}`,
  );
  const section = (title: string, items: string[]): string[] =>
    items.length > 0 ? [`### ${title}\n\n${items.join('\n')}`] : [];
  const notCompared = report.notCompared.map(
    (each) => `- ${codeSpan(each.ref)} ${text(describeDifference(each))} (${at(each)})`,
  );
  const damaged = report.damaged.map((file) => `- ${at(file)}, in the ${file.state} state: ${text(file.message)}`);
  return `${[
    '## API changes',
    summaryOf(report),
    ...sections,
    ...section('Not compared', notCompared),
    ...section('Compared only in part', damaged),
    ...section(
      'Remarks',
      (report.remarks ?? []).map((remark) => `- ${text(remark)}`),
    ),
  ].join('\n\n')}\n`;
}
