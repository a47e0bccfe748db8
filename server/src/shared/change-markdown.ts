import { groupBy } from '../model/group-by';
import { counted } from '../syntax/problem';
import { codeSpan, escapeMarkdown } from '../syntax/prose/escape';
import {
  describeDifference,
  type FileLine,
  NOTE_TITLES,
  type Report,
  type ReportedChange,
  summaryOf,
  TITLES,
  usersToTell,
  whomToTell,
} from './change-report';

/** GitHub refuses a comment of more than 65,536 characters. This is in bytes, and leaves room for a job's own words. */
const MAX_LENGTH = 60_000;
const MAX_TEXT = 1000;
const MAX_USERS = 20;

/**
 * What GitHub or GitLab would turn into a mention, a link, an emoji or a formula. They do that after reading the
 * Markdown, so a backslash does not stop them. A code span does.
 */
const ACTIVE =
  /((?<![\w.+-])[\w.+-]*@[\w.-]*\w(?:\/[\w.-]*\w)*|\$[^$\n]+\$|:[\w+-]+:|\bGH-\d+|[#!&%$~]\d+|(?<!\w)[~%][\w-]+|\b(?=[a-f]{0,39}\d)[\da-f]{7,40}\b)/gi;
const HANDLE = /^@\w[\w.-]*(?:\/\w[\w.-]*)*$/;

function shortened(words: string): string {
  return words.length > MAX_TEXT ? `${words.slice(0, MAX_TEXT).toWellFormed()} …` : words;
}

function text(words: string): string {
  const parts = shortened(words).split(ACTIVE);
  // Two code spans that touch would be read as one with backticks in it, so they are joined.
  for (let index = parts.length - 3; index > 0; index -= 2)
    if (parts[index] === '') parts.splice(index - 1, 3, parts[index - 1] + parts[index + 1]);
  return parts.map((part, index) => (index % 2 === 1 ? codeSpan(part) : escapeMarkdown(part))).join('');
}

const code = (words: string): string => codeSpan(shortened(words));
const at = ({ file, line }: FileLine): string => code(`${file}:${line}`);

function itemOf(change: ReportedChange): string {
  const { ref, message, accepted, reason } = change;
  const acceptance = !accepted ? '' : reason ? `**Accepted:** ${text(reason)} ` : '**Accepted.** ';
  const users = usersToTell(change);
  return [
    `- ${code(ref)}: ${text(message)} ${acceptance}(${change.code}, ${at(change)})`,
    ...users
      .slice(0, MAX_USERS)
      .map(
        ({ name, purposes }) =>
          `  - Used by ${code(name)}${purposes.length > 0 ? `: ${text(purposes.join('; '))}` : ''}`,
      ),
    ...(users.length > MAX_USERS ? [`  - Used by ${counted(users.length - MAX_USERS, 'more system')}`] : []),
  ].join('\n');
}

/** A handle from the configuration is the only live mention in the report. */
function ownerItems(report: Report): string[] {
  return whomToTell(report).map(([owner, systems]) => {
    const who =
      owner === undefined
        ? 'No owner is named'
        : HANDLE.test(owner)
          ? owner.replace(/(?<![a-z\d])_|_(?![a-z\d])/gi, '\\_')
          : text(owner);
    const more = systems.length > MAX_USERS ? ` and ${systems.length - MAX_USERS} more` : '';
    return `- ${who}: ${systems.slice(0, MAX_USERS).map(code).join(', ')}${more}`;
  });
}

/** For a pull request's comment or a release note. If it gets too long, the least severe entries are left out. */
export function markdownOf(report: Report): string {
  const encoder = new TextEncoder();
  let room = MAX_LENGTH;
  /** `share` is how much of the room that is left the section may take. */
  const section = (title: string, items: readonly string[], share: number = 1): string => {
    const least = room * (1 - share);
    const kept: string[] = [];
    for (const item of items) {
      const length = encoder.encode(item).length + 1;
      if (room - length < least) break;
      room -= length;
      kept.push(item);
    }
    if (kept.length < items.length)
      kept.push(`- ${items.length - kept.length} more do not fit into a comment. Run \`apidoc diff\` to see them all.`);
    return items.length > 0 ? `### ${title}\n\n${kept.join('\n')}` : '';
  };
  const owners = section('Whom to tell', ownerItems(report), 0.3);
  const damaged = section(
    'Compared only in part',
    report.damaged.map((file) => `- ${at(file)}, in the ${file.state} state: ${text(file.message)}`),
    0.2,
  );
  const notes = [...groupBy(report.notes ?? [], ({ kind }) => kind)].map(([kind, own]) =>
    section(
      NOTE_TITLES[kind],
      own.map((each) => `- ${code(each.ref)}: ${text(each.message)} (${at(each)})`),
      0.3,
    ),
  );
  const changes = [...groupBy(report.changes, ({ level }) => level)].map(([level, own]) =>
    section(TITLES[level], own.map(itemOf)),
  );
  const notCompared = section(
    'Not compared',
    report.notCompared.map((each) => `- ${code(each.ref)} ${text(describeDifference(each))} (${at(each)})`),
  );
  const remarks = section(
    'Remarks',
    (report.remarks ?? []).map((remark) => `- ${text(remark)}`),
  );
  return `${['## API changes', summaryOf(report), ...changes, ...notes, notCompared, damaged, remarks, owners].filter(Boolean).join('\n\n')}\n`;
}
