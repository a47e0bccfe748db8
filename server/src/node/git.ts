import { spawn } from 'node:child_process';
import path from 'node:path';
import { codeOf } from '../files/file-system';

/** Objects per git process. More would hold more memory at once. */
const BATCH = 500;
/** Git processes to run in parallel. Most of the time goes to git's unpacking. */
const AT_ONCE = 2;

/** A failure that the user can fix. The message says how. */
export class GitError extends Error {}

/** Git could not be run, or failed. The message does not name the request. */
export class GitRunError extends GitError {}

/** Runs git in one folder. None of our commands changes the repository. */
export class Git {
  /** Without `mayFetch`, a partial clone is not completed from its remote. */
  constructor(
    readonly folder: string,
    readonly mayFetch: boolean = true,
  ) {}

  run(args: readonly string[], input: string = ''): Promise<Buffer> {
    const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', ...(!this.mayFetch && { GIT_NO_LAZY_FETCH: '1' }) };
    // Windows looks for a command in the current folder first, so run git from outside the repository.
    const child = spawn('git', ['-C', this.folder, ...args], {
      env,
      cwd: path.dirname(process.execPath),
      windowsHide: true,
    });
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
        if (code === 0) resolve(Buffer.concat(output));
        else
          reject(
            new GitRunError(
              `git says: ${Buffer.concat(errors)
                .toString()
                .trim()
                .split('\n')[0]
                .replace(/^fatal: /, '')}`,
            ),
          );
      });
    });
  }

  async line(...args: string[]): Promise<string> {
    return (await this.run(args)).toString().replace(/\r?\n$/, '');
  }

  /** The commit that a name stands for, if any. */
  find(revision: string): Promise<string | undefined> {
    return this.line('rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`).catch(
      () => undefined,
    );
  }

  /** Like `find`, but throws a helpful error. `a...b` means the merge base, and an empty side means HEAD. */
  async commitOf(revision: string): Promise<string> {
    const sides = revision.split('...');
    if (sides.length === 2) {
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

  private async fail(what: string, fetch: string): Promise<never> {
    const isShallow = (await this.line('rev-parse', '--is-shallow-repository')) === 'true';
    throw new GitError(
      isShallow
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
