import { groupBy } from '../model/group-by';
import { counted } from '../syntax/problem';
import type { ChangeCode, ChangeLevel } from './change-codes';
import { CHANGE_LEVELS } from './change-codes';

export interface FileLine {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

/** A system that uses what changed, and what for. */
export interface User extends FileLine {
  readonly name: string;
  readonly purposes: readonly string[];
  /** True if it still names a system that has been renamed. */
  readonly usesOldName?: true;
  readonly owners: readonly string[];
}

export interface ReportedChange extends FileLine {
  readonly code: ChangeCode;
  readonly level: ChangeLevel;
  readonly ref: string;
  readonly name?: string;
  readonly message: string;
  readonly users: readonly User[];
  /** The owners of its users. It is absent if the configuration names no owners at all. */
  readonly owners?: readonly string[];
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

/** What `apidoc update` has to say beside its changes. */
export interface UpdateNote extends FileLine {
  /** An `error` kept it from doing its work. A `todo` is left for the author, and is listed until it is mended. */
  readonly kind: 'error' | 'todo' | 'note';
  readonly ref: string;
  readonly message: string;
}

export interface Report {
  readonly changes: readonly ReportedChange[];
  readonly notCompared: readonly ReportedDifference[];
  readonly damaged: readonly DamagedFile[];
  /** What an importer says of the files that it read. */
  readonly remarks?: readonly string[];
  readonly notes?: readonly UpdateNote[];
}

/** The users to list. A safe change lists none, unless it is a deprecation or a rename. */
export function usersToTell({ level, code, users }: ReportedChange): ReportedChange['users'] {
  if (code === 'system-renamed') return users.filter(({ usesOldName }) => usesOldName);
  return level !== 'safe' || code === 'deprecated' || code === 'api-renamed' ? users : [];
}

export function summaryOf({ changes, notCompared, damaged, notes = [] }: Report): string {
  const [errors, todos] = ['error', 'todo'].map((wanted) => notes.filter(({ kind }) => kind === wanted).length);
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
    todos > 0 && `${counted(todos, 'thing')} to mend by hand.`,
    errors > 0 && `${counted(errors, 'error')}.`,
  ];
  return sentences.filter(Boolean).join(' ') || 'No changes.';
}

/** The words that follow the reference, as in "hr/person differs in its description, which is not compared." */
export function describeDifference({ what }: ReportedDifference): string {
  const isPlural = / and |^components /.test(what) || /[^s]s$|^classes$/.test(what.split(/ (?:for|of) /)[0]);
  return `differs in its ${what}, which ${isPlural ? 'are' : 'is'} not compared.`;
}

export const NOTE_TITLES: Record<UpdateNote['kind'], string> = {
  error: 'Not updated',
  todo: 'To mend by hand',
  note: 'Notes',
};

export const TITLES: Record<ChangeLevel, string> = { breaking: 'Breaking', risky: 'Risky', safe: 'Safe' };

/** Each owner with those of their systems that a change concerns. The users that have no owner come last, under `undefined`. */
export function whomToTell({ changes }: Report): [owner: string | undefined, systems: string[]][] {
  // A rename changes nothing in a running system.
  const users = changes.filter(({ code, owners }) => owners && code !== 'api-renamed').flatMap(usersToTell);
  const pairs = users.flatMap(({ name, owners }) =>
    (owners.length > 0 ? owners : [undefined]).map((owner) => ({ owner, name })),
  );
  return [...groupBy(pairs, ({ owner }) => owner)]
    .sort(([a], [b]) => Number(a === undefined) - Number(b === undefined))
    .map(([owner, own]) => [owner, [...new Set(own.map(({ name }) => name))]]);
}
