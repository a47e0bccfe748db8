import type { Document } from '../../catalog/document';
import { Comparison } from '../../changes/comparison';
import { pairCatalogs } from '../../changes/pairing';
import { reportOf } from '../../changes/report';
import { GitError, GitRunError } from '../../node/git';
import type { FileLine, ReportedChange } from '../../shared/change-report';
import type { Gap } from '../../workspace/snapshot';
import { oneOf, parse, UsageError } from '../arguments';
import { sidesOf } from '../input/diff-arguments';
import { shown } from '../input/paths';
import type { Sides } from '../input/snapshots';
import { note, writeResult } from '../output/streams';
import { DIFF_REPORTS } from '../reports/changes';

const FAILS = {
  breaking: ({ level }) => level === 'breaking',
  used: ({ level, users }) => level === 'breaking' && users.length > 0,
  risky: ({ level }) => level !== 'safe',
  never: () => false,
} satisfies Record<string, (change: ReportedChange) => boolean>;

/** The file and line of an offset. For an import, it is the line in the file that was imported. */
function placeIn({ old, now }: Sides, document: Document, offset: number): FileLine {
  const isIn = ({ catalogs }: Sides['old']): boolean =>
    catalogs.some((catalog) => catalog.documentAt(document.id) === document);
  const state = !isIn(now) && isIn(old) ? old : now;
  const file = shown(state.workspace?.entryOf(document)?.path ?? document.id);
  if (!state.imported || !isIn(state)) return { file, line: document.lines.lineOf(offset) + 1 };
  const api = document.summary.systems.flatMap(({ apis }) => apis).findLast(({ headSpan }) => headSpan.start <= offset);
  return { file, line: state.imported.lineOf(api?.name) };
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
      'diff takes the old state, and perhaps the new: apidoc diff main... Each is a revision, a folder or a file. For two revisions and a path, write: apidoc diff v1..v2 PATH',
    );

  const sides = await sidesOf(positionals[0], positionals.at(1)).catch((error: unknown) => {
    throw error instanceof GitError
      ? new UsageError(
          error instanceof GitRunError
            ? `"${positionals.join('" or "')}" cannot be read as a revision. ${error.message}`
            : error.message,
        )
      : error;
  });
  const { old, now, filter, gaps = [] } = sides;
  if (gaps.length === 0 && [...old.catalogs, ...now.catalogs].every(({ documents }) => documents.length === 0))
    throw new UsageError('there is no apidoc file on either side.');
  for (const { file, problems } of now.workspace?.saved.configFiles.values() ?? [])
    for (const { message } of problems) note(`${shown(file)}: ${message}`);

  const contracts = old.imported && now.imported?.contractsSince(old.imported);
  const comparisons = pairCatalogs(old.catalogs, now.catalogs).map(
    ([before, after]) => new Comparison(before, after, now.surroundings, undefined, contracts),
  );
  const remarks = [...new Set([old, now].flatMap(({ imported }) => imported?.remarks ?? []))];
  const compared = reportOf(comparisons, (document, offset) => placeIn(sides, document, offset), filter);
  const found = {
    ...compared,
    damaged: [...compared.damaged, ...(old.imported && now.imported ? now.imported.lostSince(old.imported) : [])],
  };
  for (const { file, line, state, message } of found.damaged)
    note(`${file}:${line}: compared only in part, as the ${state} file has an error: ${message}`);
  // An unchanged submodule hides no change, but it may hide the users of a break.
  const mayHideUsers =
    failOn === 'used' && found.changes.some(({ level, accepted }) => level === 'breaking' && !accepted);
  const failing = gaps.filter(({ isUnchanged }) => !isUnchanged || mayHideUsers);
  const describe = (gap: Gap): string => `The submodule ${shown(gap.path)} ${gap.failure}`;
  remarks.push(
    ...gaps
      .filter((gap) => !failing.includes(gap))
      .map((gap) => `${describe(gap)} It is unchanged, but users in it are not listed.`),
  );
  for (const remark of [...remarks, ...failing.map(describe)]) note(remark);
  const unread = failing.map((gap) => ({ state: gap.state, file: shown(gap.path), line: 1, message: describe(gap) }));
  const report = { ...found, damaged: [...found.damaged, ...unread], remarks };
  writeResult(write(report, process.stdout.isTTY && process.stdout.hasColors()));
  // An error in a new file may hide a break. One in an old file can no longer be fixed, so it does not fail.
  const isUnsure = failOn !== 'never' && (failing.length > 0 || found.damaged.some(({ state }) => state === 'new'));
  return isUnsure || report.changes.some((change) => !change.accepted && FAILS[failOn](change)) ? 1 : 0;
}
