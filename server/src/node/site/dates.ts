import { isInside, parentOf, relativePath } from '../../files/paths';
import { groupBy } from '../../model/group-by';
import { counted } from '../../syntax/problem';
import { repositoryAround } from '../../workspace/gitignore';
import { DISK } from '../disk';
import { Git, GitError } from '../git';

/** `-c` lists what a merge itself has changed. `-M100%` finds the files that were only moved. */
const LOG =
  '--literal-pathspecs log -z -c -M100% --name-status --no-follow --no-show-signature --no-color --root --date=short --format=%x01%cd';

/** Reads the log from its newest commit. A file that was moved is followed to its former path. */
function datesInLog(log: string, paths: readonly string[]): Map<string, string> {
  const dates = new Map<string, string>();
  /** By its path at this point of the log, each file that has no date yet. */
  const waiting = new Map(paths.map((path) => [path, path]));
  const fields = log.split('\0').filter((field) => field !== '');
  for (let [at, date] = [0, '']; at < fields.length && waiting.size > 0;) {
    const status = fields[at++].trim();
    if (status.startsWith('\x01')) {
      date = status.slice(1);
      continue;
    }
    const former = status === 'R100' ? fields[at++] : undefined;
    const path = fields[at++];
    const file = waiting.get(path);
    if (file === undefined) continue;
    waiting.delete(path);
    if (former === undefined) dates.set(file, date);
    else waiting.set(former, file);
  }
  return dates;
}

async function datesInRepository(top: string, files: readonly string[]): Promise<Map<string, string>> {
  const git = new Git(top, false);
  if (await git.isShallow())
    throw new GitError(
      'this is a shallow clone. Run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0"',
    );
  if (!(await git.find('HEAD'))) return new Map();
  let folder = parentOf(files[0]);
  while (folder !== top && !files.every((file) => isInside(file, folder))) folder = parentOf(folder);
  const within = ['--', relativePath(top, folder) || '.'];
  const [log, edited] = await Promise.all([
    git.line(...LOG.split(' '), ...within),
    git.line('--literal-pathspecs', 'diff', '-z', '--name-only', '--no-renames', 'HEAD', ...within),
  ]);
  const uncommitted = new Set(edited.split('\0'));
  const byPath = new Map(files.map((file) => [relativePath(top, file), file]));
  const dates = datesInLog(
    log,
    [...byPath.keys()].filter((path) => !uncommitted.has(path)),
  );
  return new Map([...dates].map(([path, date]) => [byPath.get(path)!, date]));
}

/** The day of each file's last change, from one pass over each repository's log. `onNote` hears why some have none. */
export async function datesOf(files: readonly string[], onNote: (note: string) => void): Promise<Map<string, string>> {
  const all = new Map<string, string>();
  for (const [top, own] of groupBy(new Set(files), (file) => repositoryAround(DISK, parentOf(file)))) {
    if (top === undefined) continue;
    try {
      const dates = await datesInRepository(top, own);
      for (const [file, date] of dates) all.set(file, date);
      const others = own.filter((file) => !dates.has(file));
      if (others.length > 0)
        onNote(
          `The pages of ${others.length === 1 ? relativePath(top, others[0]) : counted(others.length, 'file')} have no date, as the last changes are not committed.`,
        );
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      onNote(`The pages from ${top} have no date: ${error.message.replace(/(?: Install it.*|\.)$/, '')}.`);
    }
  }
  return all;
}
