import type { Document } from '../catalog/document';
import { duplicateSystems } from '../catalog/name-rules';
import { groupBy } from '../model/group-by';
import { formatReference } from '../model/names';
import { counted } from '../syntax/problem';
import { codeSpan, escapeMarkdown } from '../syntax/prose/escape';
import { CHANGE_LEVELS, type ChangeCode, type ChangeLevel } from '../shared/change-codes';
import type { Change, Comparison } from './comparison';
import { damageOf } from './damage';

export interface FileLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** A change as plain data. */
export interface ReportedChange extends FileLine {
  readonly code: ChangeCode;
  readonly level: ChangeLevel;
  readonly ref: string;
  readonly name?: string;
  readonly message: string;
  /** Each with what it uses it for. */
  readonly users: readonly (FileLine & { readonly name: string; readonly purposes: readonly string[] })[];
  readonly accepted: boolean;
  readonly reason?: string;
}

/** A file that could not be read whole, and so was compared only in part. */
export interface DamagedFile extends FileLine {
  readonly state: 'old' | 'new';
  readonly message: string;
}

export interface Report {
  readonly changes: readonly ReportedChange[];
  readonly damaged: readonly DamagedFile[];
}

/** Which changes to tell, and which documents' errors. */
export interface Filter {
  readonly change?: (change: Change) => boolean;
  readonly document?: (document: Document) => boolean;
}

/** No user notices a safe change, but each should hear of a deprecation or a new name. */
export function usersToTell({ level, code, users }: ReportedChange): ReportedChange['users'] {
  return level !== 'safe' || code === 'deprecated' || code === 'api-renamed' ? users : [];
}

export function reportOf(
  comparisons: readonly Comparison[],
  locate: (document: Document, offset: number) => FileLine,
  { change: isWanted = () => true, document: isInScope = () => true }: Filter = {},
): Report {
  const changes = comparisons.flatMap((comparison) =>
    comparison
      .all()
      .filter(isWanted)
      .map((change): ReportedChange => {
        const { code, level, address, name, message } = change;
        const { document, span } = change.place();
        const acceptance = comparison.acceptanceOf(change);
        const users = [...groupBy(comparison.usersOf(change), ({ system }) => system.head.name)].map(
          ([user, mentions]) => ({
            name: user,
            ...locate(mentions[0].document, mentions[0].reference.span.start),
            purposes: [...new Set(mentions.map(({ reference }) => reference.text))].filter(Boolean),
          }),
        );
        return {
          code,
          level,
          ref: formatReference(address),
          name,
          message,
          ...locate(document, span.start),
          users,
          accepted: acceptance !== undefined,
          reason: acceptance?.reason,
        };
      }),
  );
  const damaged = comparisons.flatMap((comparison) =>
    (['new', 'old'] as const).flatMap((state) => {
      const [own, other] = state === 'new' ? [comparison.now, comparison.old] : [comparison.old, comparison.now];
      // A file that is the same in both states hides no change.
      const isUnchanged = ({ id, text, failure }: Document): boolean =>
        !failure &&
        (other.documentAt(id)?.text === text || comparison.damagedIn(other).some((each) => each.text === text));
      // Of two definitions of a system, only one is compared.
      const twice = own.names
        .filter((name) => own.definitionsOf(name).length > 1)
        .flatMap((name) => own.definitionsOf(name).map(({ document }) => document));
      return [...new Set([...comparison.damagedIn(own), ...twice])]
        .filter((document) => isInScope(document) && !isUnchanged(document))
        .flatMap((document) => {
          const problem = damageOf(document) ?? duplicateSystems(own, document).at(0);
          return problem
            ? { state, ...locate(document, problem.span.start), message: `${problem.message} (${problem.code})` }
            : [];
        });
    }),
  );
  const rank = ({ level, accepted }: ReportedChange): number => CHANGE_LEVELS.indexOf(level) * 2 + Number(accepted);
  return { changes: changes.sort((a, b) => rank(a) - rank(b)), damaged };
}

export function summaryOf({ changes, damaged }: Report): string {
  const counts = CHANGE_LEVELS.flatMap((level) => {
    const own = changes.filter((change) => change.level === level);
    const accepted = own.filter((change) => change.accepted).length;
    return own.length > 0 ? `${own.length} ${level}${accepted > 0 ? ` (${accepted} accepted)` : ''}` : [];
  });
  const all = changes.length > 0 ? `${counted(changes.length, 'change')}: ${counts.join(', ')}.` : 'No changes.';
  return damaged.length > 0 ? `${all} ${counted(damaged.length, 'file')} could be compared only in part.` : all;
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
  const damaged = report.damaged.map((file) => `- ${at(file)}, in the ${file.state} state: ${text(file.message)}`);
  return `${['## API changes', summaryOf(report), ...sections, ...(damaged.length > 0 ? [`### Compared only in part\n\n${damaged.join('\n')}`] : [])].join('\n\n')}\n`;
}
