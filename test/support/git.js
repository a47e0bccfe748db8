import { execFileSync } from 'node:child_process';

/** Git with none of this machine's settings. */
export function git(cwd, ...args) {
  const settings = [
    'user.name=test',
    'user.email=test@example.org',
    'commit.gpgsign=false',
    'core.autocrlf=false',
    'protocol.file.allow=always',
  ];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

/** Commits all that is in the folder, which becomes a repository if it is none. */
export function commitAll(folder) {
  git(folder, 'init', '-q', '-b', 'main');
  git(folder, 'add', '-A');
  git(folder, 'commit', '-q', '--allow-empty', '-m', 'A state');
  return folder;
}
