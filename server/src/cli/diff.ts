import path from 'node:path';
import type { Document } from '../catalog/document';
import { type Change, Comparison } from '../changes/comparison';
import { pairCatalogs } from '../changes/pairing';
import { type FileLine, type ReportedChange, reportOf } from '../changes/report';
import { isInside } from '../files/paths';
import { DISK, realPath } from '../node/disk';
import { Git, GitError } from '../node/git';
import { filesAt } from '../node/revision';
import { Lines } from '../syntax/lines';
import { oneOf, parse, UsageError } from './call';
import { DIFF_REPORTS } from './diff-reports';
import { note, writeResult } from './output';
import { cwd, shown } from './paths';
import { catalogsAround, namedLike, narrowed, type State, stateAt } from './states';

const FAILS = {
  breaking: ({ level }) => level === 'breaking',
  used: ({ level, users }) => level === 'breaking' && users.length > 0,
  risky: ({ level }) => level !== 'safe',
  never: () => false,
} satisfies Record<string, (change: ReportedChange) => boolean>;

interface Sides {
  readonly old: State;
  readonly now: State;
  readonly isWanted?: (change: Change) => boolean;
}

async function isPath(given: string): Promise<boolean> {
  if (!DISK.kindOf(path.resolve(given))) return false;
  if (!/^[./\\]|[/\\]$/.test(given) && (await new Git(cwd).find(given)))
    throw new UsageError(`"${given}" is both a revision and a path. Write "${given}~0" or "./${given}".`);
  return true;
}

async function atRevision(revision: string, folder: string, other?: State): Promise<State> {
  const git = new Git(folder);
  return catalogsAround(await filesAt(git, await git.commitOf(revision)), folder, other);
}

/** A revision, or the working tree, is a whole catalog. Against a path, only the changes that touch that path are told. */
async function sidesOf(first: string, second: string | undefined): Promise<Sides> {
  const [firstIsPath, secondIsPath] = [await isPath(first), second !== undefined && (await isPath(second))];
  if (firstIsPath && secondIsPath) {
    const now = await stateAt(second!, first);
    return { old: namedLike(await stateAt(first, second, now), now), now };
  }
  if (firstIsPath) {
    const id = realPath(path.resolve(first));
    const whole = second === undefined ? catalogsAround(DISK, cwd) : await atRevision(second, cwd);
    const old = await stateAt(first, undefined, second === undefined ? whole : undefined);
    // A copy that is kept inside the catalog is no part of the new state.
    const now = second === undefined && !isInside(cwd, id) ? narrowed(whole, (each) => !isInside(each, id)) : whole;
    return {
      old,
      now,
      isWanted:
        DISK.kindOf(id) === 'folder'
          ? undefined
          : ({ before, address }) => before !== undefined || old.catalogs[0].names.includes(address.system),
    };
  }

  const range = /^(.*?)(\.{2,3})(.+)$/.exec(first);
  if (range && second === undefined && range[3] !== '.')
    return sidesOf(range[2] === '..' ? range[1] || 'HEAD' : `${range[1]}...`, range[3]);
  const id = secondIsPath ? realPath(path.resolve(second!)) : cwd;
  const folder = DISK.kindOf(id) === 'folder' ? id : isInside(id, cwd) ? cwd : path.dirname(id);
  const isRevision = second !== undefined && !secondIsPath;
  // Before the scan, so that a wrong name is told at once.
  const commit = await new Git(folder).commitOf(isRevision && first.endsWith('...') ? first + second : first);
  const now = isRevision ? await atRevision(second, folder) : catalogsAround(DISK, folder);
  if (secondIsPath && folder !== id && !now.workspace!.entryOfFile(id))
    throw new UsageError(
      `${second} is not apidoc. To compare another format with a revision, save the old file with "git show" first.`,
    );
  const touches = (change: Change): boolean =>
    [change.before, change.after].some((target) => target && isInside(target.document.id, id));
  return { old: await atRevision(commit, folder, now), now, isWanted: secondIsPath ? touches : undefined };
}

/** An import's lines are not its source's, so there the place is where the API's name first stands. */
function placeIn({ old, now }: Sides, document: Document, offset: number): FileLine {
  const state = now.catalogs.some((catalog) => catalog.documentAt(document.id) === document) ? now : old;
  const file = shown(state.workspace?.entryOf(document)?.path ?? document.id);
  if (state.source === undefined) return { file, line: document.lines.lineOf(offset) + 1 };
  const api = document.summary.systems.flatMap(({ apis }) => apis).findLast(({ headSpan }) => headSpan.start <= offset);
  return { file, line: new Lines(state.source).lineOf(Math.max(0, state.source.indexOf(api?.name ?? ''))) + 1 };
}

export async function diff(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, {
    format: { type: 'string', default: 'pretty' },
    'fail-on': { type: 'string', default: 'breaking' },
  });
  const write =
    DIFF_REPORTS[oneOf('--format', values.format, Object.keys(DIFF_REPORTS) as (keyof typeof DIFF_REPORTS)[])];
  const failOn = oneOf('--fail-on', values['fail-on'], Object.keys(FAILS) as (keyof typeof FAILS)[]);
  if (positionals.length < 1 || positionals.length > 2 || positionals.includes(''))
    throw new UsageError(
      'diff takes the old state, and perhaps the new: apidoc diff main... Each is a revision, a folder or a file.',
    );

  const sides = await sidesOf(positionals[0], positionals.at(1)).catch((error: unknown) => {
    throw error instanceof GitError
      ? new UsageError(
          error.message.startsWith('git')
            ? `"${positionals.join('" or "')}" cannot be read as a revision. ${error.message}`
            : error.message,
        )
      : error;
  });
  const { old, now, isWanted } = sides;
  if ([...old.catalogs, ...now.catalogs].every(({ documents }) => documents.length === 0))
    throw new UsageError('there is no apidoc file on either side.');
  for (const { file, problems } of now.workspace?.saved.configFiles.values() ?? [])
    for (const { message } of problems) note(`${shown(file)}: ${message}`);

  const comparisons = pairCatalogs(old.catalogs, now.catalogs).map(
    ([before, after]) => new Comparison(before, after, now.surroundings),
  );
  const report = reportOf(comparisons, (document, offset) => placeIn(sides, document, offset), isWanted);
  for (const { file, line, state, message } of report.damaged)
    note(`${file}:${line}: compared only in part, as the ${state} file has an error: ${message}`);
  writeResult(write(report, process.stdout.isTTY && process.stdout.hasColors()));
  // A break may hide in a new file that cannot be read. An old one is past mending.
  const isUnsure = failOn !== 'never' && report.damaged.some(({ state }) => state === 'new');
  return isUnsure || report.changes.some((change) => !change.accepted && FAILS[failOn](change)) ? 1 : 0;
}
