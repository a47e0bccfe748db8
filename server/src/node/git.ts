import { execFileSync, spawn } from 'node:child_process';
import path from 'node:path';
import { codeOf } from '../files/file-system';
import { repositoryAround } from '../workspace/gitignore';
import { DISK, realPath } from './disk';

/** Objects per git process. More would hold more memory at once. */
const BATCH = 500;
/** Git processes to run in parallel. Most of the time goes to git's unpacking. */
const AT_ONCE = 2;

/** A failure that the user can fix. The message says how. */
export class GitError extends Error {}

/** Git could not be run, or failed. The message does not name the request. */
export class GitRunError extends GitError {}

/** Git sets these for a hook. They name the repository that the hook is for, and some are relative to its top. */
const SET_FOR_HOOKS = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX)$/;
/** Windows looks for a command in the current folder first, so git is started from outside the repository. */
const STARTING = { cwd: path.dirname(process.execPath), windowsHide: true };

/** Runs git in one folder. None of our commands changes the repository. */
export class Git {
  /**
   * Without `mayFetch`, a partial clone is not completed from its remote. `store` is the git folder of a submodule that
   * is not checked out.
   */
  constructor(
    readonly folder: string,
    readonly mayFetch: boolean = true,
    private readonly store?: string,
  ) {}

  private callOf(args: readonly string[]): [string[], typeof STARTING & { env: NodeJS.ProcessEnv }] {
    // Without a `.git` to find, the variables are the user's own way to name the repository.
    const isFound = repositoryAround(DISK, this.folder) !== undefined;
    const inherited = Object.entries(process.env).filter(([name]) => !isFound || !SET_FOR_HOOKS.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      GIT_OPTIONAL_LOCKS: '0',
      ...(!this.mayFetch && { GIT_NO_LAZY_FETCH: '1' }),
    };
    const store = this.store === undefined ? [] : ['--git-dir', this.store, '--work-tree', this.folder];
    return [['-C', this.folder, ...store, ...args], { ...STARTING, env }];
  }

  /** Reads one object without waiting, for a file that only turns out to be needed during a conversion. */
  readNow(id: string): Buffer {
    const [args, options] = this.callOf(['cat-file', 'blob', id]);
    return execFileSync('git', args, { ...options, maxBuffer: Infinity, stdio: 'pipe' });
  }

  run(args: readonly string[], input: string = ''): Promise<Buffer> {
    const child = spawn('git', ...this.callOf(args));
    const [output, errors]: Buffer[][] = [[], []];
    child.stdout.on('data', (data: Buffer) => output.push(data));
    child.stderr.on('data', (data: Buffer) => errors.push(data));
    child.stdin.on('error', () => undefined).end(input);
    return new Promise((resolve, reject) => {
      child.on('error', (error) =>
        reject(
          codeOf(error) === 'ENOENT'
            ? new GitRunError('git is not on the PATH. Install it, or compare two folders.')
            : error,
        ),
      );
      child.on('close', (code) => {
        // The later lines often hold the remedy.
        const said = Buffer.concat(errors)
          .toString()
          .trim()
          .replace(/\s*\n\s*/g, ' ')
          .replace(/^fatal: /, '');
        if (code === 0) resolve(Buffer.concat(output));
        else reject(new GitRunError(`git says: ${said}`));
      });
    });
  }

  async line(...args: string[]): Promise<string> {
    return (await this.run(args)).toString().replace(/\r?\n$/, '');
  }

  /** The commit that a name stands for, if any. */
  find(revision: string): Promise<string | undefined> {
    // In `:/text`, a suffix would be part of the text to search for.
    const commit = revision.startsWith(':/') ? revision : `${revision}^{commit}`;
    return this.line('rev-parse', '--verify', '--quiet', '--end-of-options', commit).catch(() => undefined);
  }

  /** The path of one of git's own files. A linked worktree shares most of them with the main one. */
  async pathOf(name: string): Promise<string> {
    return path.resolve(realPath(this.folder), await this.line('rev-parse', '--git-path', name));
  }

  async top(): Promise<string> {
    return realPath(await this.line('rev-parse', '--show-toplevel'));
  }

  /** Like `find`, but throws a helpful error. `a...b` means the merge base, and an empty side means HEAD. */
  async commitOf(revision: string): Promise<string> {
    const sides = revision.split('...');
    if (sides.length === 2 && !revision.startsWith(':/')) {
      const names = sides.map((side) => side || 'HEAD');
      const commits = [await this.commitOf(names[0]), await this.commitOf(names[1])];
      const base = await this.line('merge-base', ...commits).catch(() => undefined);
      return base ?? this.fail(`${names.join(' and ')} have no common ancestor`, 'git fetch --unshallow');
    }
    const commit = await this.find(revision);
    if (commit) return commit;
    // This throws if there is no git, or no repository.
    await this.line('rev-parse', '--git-dir');
    if (revision === 'HEAD') throw new GitError('this repository has no commit yet.');
    if (await this.find(`origin/${revision}`))
      throw new GitError(`there is no revision "${revision}". Did you mean "origin/${revision}"?`);
    const branch = /^(?:origin\/)?(\w[\w./-]*)$/.exec(revision)?.[1];
    const isBranch = branch !== undefined && !/^(?:HEAD|[\da-f]{7,})$/.test(branch);
    const wanted = isBranch
      ? ` origin ${branch}:${revision.startsWith('origin/') ? 'refs/remotes/' : ''}${revision}`
      : '';
    return this.fail(`there is no revision, folder or file "${revision}"`, `git fetch --unshallow${wanted}`);
  }

  async isShallow(): Promise<boolean> {
    return (await this.line('rev-parse', '--is-shallow-repository')) === 'true';
  }

  private async fail(what: string, fetch: string): Promise<never> {
    throw new GitError(
      (await this.isShallow())
        ? `${what} in this shallow clone. Run "${fetch}", or give actions/checkout "fetch-depth: 0".`
        : `${what}.`,
    );
  }

  /** Reads the objects, and calls `use` with the contents of each, in any order. */
  async read<Item extends { id: string }>(
    objects: readonly Item[],
    use: (object: Item, bytes: Buffer) => void,
  ): Promise<void> {
    let taken = 0;
    const work = async (): Promise<void> => {
      while (taken < objects.length) {
        const batch = objects.slice(taken, (taken += BATCH));
        (await this.readBatch(batch.map(({ id }) => id))).forEach((bytes, index) => use(batch[index], bytes));
      }
    };
    // After a failure no further batch is begun.
    await Promise.all(Array.from({ length: AT_ONCE }, work)).finally(() => (taken = objects.length));
  }

  private async readBatch(ids: readonly string[]): Promise<Buffer[]> {
    const output = await this.run(['cat-file', '--batch', '--buffer'], `${ids.join('\n')}\n`);
    let position = 0;
    return ids.map((id) => {
      const start = output.indexOf(10, position) + 1;
      const size = Number(output.toString('latin1', position, start).split(' ')[2]);
      if (Number.isNaN(size))
        throw new GitError(`this clone lacks the object ${id}. Run "git fetch --refetch --no-filter".`);
      position = start + size + 1;
      return output.subarray(start, start + size);
    });
  }
}
