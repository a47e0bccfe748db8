import ignore, { type Ignore } from 'ignore';
import type { FileSystem } from '../files/file-system';
import { childPath, parentOf, pathBelow, resolvePath } from '../files/paths';
import { readRegularText } from '../files/text';

/** The patterns of one `.gitignore` or `info/exclude`, and the folder that they start from. */
export interface Gitignore {
  readonly folder: string;
  readonly rules: Ignore;
}

function noRules(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/** As in git, a file that cannot be read counts as empty. */
function textOrNothing(files: FileSystem, file: string): string {
  try {
    return readRegularText(files, file).text;
  } catch {
    return '';
  }
}

export function readGitignore(files: FileSystem, folder: string): Gitignore {
  return { folder, rules: noRules().add(textOrNothing(files, childPath(folder, '.gitignore'))) };
}

/**
 * The repository's `info/exclude`, if it has patterns. In a submodule or a linked worktree, `.git` is a file that names
 * git's real folder. A worktree's folder in turn names the one that all worktrees share.
 */
export function readExcludes(files: FileSystem, repository: string): Gitignore[] {
  const dotGit = childPath(repository, '.git');
  const named = /^gitdir: (.+)/.exec(textOrNothing(files, dotGit))?.[1];
  const own = files.realPath(resolvePath(files.realPath(repository), named ?? '.git'));
  const shared = resolvePath(own, textOrNothing(files, childPath(own, 'commondir')).trim());
  const text = textOrNothing(files, resolvePath(shared, 'info/exclude'));
  return /^[^#\r\n]/m.test(text) ? [{ folder: repository, rules: noRules().add(text) }] : [];
}

/** `gitignores` come innermost first, and the first one that mentions the path decides. */
export function isIgnored(gitignores: readonly Gitignore[], file: string, isFolder: boolean): boolean {
  for (const { folder, rules } of gitignores) {
    const { ignored, unignored } = rules.test(pathBelow(folder, file) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/**
 * The rules that apply inside a folder that is not ignored. An outer `.gitignore` may ignore `build/`, and an inner one
 * undo that with `!build/`. The library would still apply the outer rule to the files inside, so it is negated here.
 */
export function rulesInside(gitignores: readonly Gitignore[], entered: string): Gitignore[] {
  return gitignores.map((gitignore) => {
    const { folder, rules } = gitignore;
    const relative = `${pathBelow(folder, entered)}/`;
    if (!rules.ignores(relative)) return gitignore;
    // Using `*` for each name avoids escaping it. That is safe, as this copy is used only for this one folder.
    return {
      folder,
      rules: noRules()
        .add(rules)
        .add(`!/${relative.replace(/[^/]+/g, '*')}`),
    };
  });
}

/** The top folder of the git repository that a folder lies in. */
export function repositoryAround(files: FileSystem, start: string): string | undefined {
  for (let folder = start; ; folder = parentOf(folder)) {
    if (files.kindOf(childPath(folder, '.git'))) return folder;
    if (parentOf(folder) === folder) return undefined;
  }
}
