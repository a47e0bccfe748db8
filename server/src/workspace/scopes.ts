import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import { type Config, CONFIG_NAME, NO_CONFIG } from '../catalog/config';
import type { Problem } from '../syntax/problem';
import { parseConfig } from './config-file';
import { childPath, describeError, isInside, readText, realPath, statOf } from './files';

/** A folder with `.apidocrc.json`: the home of one catalog. */
export interface Home {
  readonly folder: string;
  readonly id: string;
  readonly file: string;
  readonly text: string;
  readonly config: Config;
  readonly problems: readonly Problem[];
  includes(file: string): boolean;
  excludes(file: string): boolean;
}

function below(folder: string, file: string): string {
  const relative = file.slice(folder.length + (folder.endsWith(path.sep) ? 0 : 1));
  return path.sep === '/' ? relative : relative.replaceAll(path.sep, '/');
}

/** A pattern that names a folder takes all that is in it. */
function matcher(folder: string, patterns: readonly string[]): (file: string) => boolean {
  if (patterns.length === 0) return () => false;
  const globs = patterns
    .map((pattern) => pattern.replace(/^\.?\/|\/$/g, '') || '**')
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(globs, { dot: true, nonegate: true });
  return (file) => matches(below(folder, file));
}

function readHome(folder: string): Home {
  const file = childPath(folder, CONFIG_NAME);
  let text = '';
  let parsed: Pick<Home, 'config' | 'problems'>;
  try {
    text = readText(file).text;
    parsed = parseConfig(text);
  } catch (error) {
    const message = `The configuration cannot be read: ${describeError(error)}.`;
    parsed = { config: NO_CONFIG, problems: [{ code: 'invalid-config', span: { start: 0, end: 0 }, message }] };
  }
  const { include, exclude } = parsed.config;
  return {
    folder,
    id: realPath(folder),
    file,
    text,
    ...parsed,
    includes: matcher(folder, include),
    excludes: matcher(folder, exclude),
  };
}

export function findHomeFolder(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (statOf(childPath(folder, CONFIG_NAME))) return folder;
    if (path.dirname(folder) === folder) return undefined;
  }
}

/** The rules that hold in one folder. */
export class Scope {
  constructor(
    readonly home: Home | undefined,
    /** Innermost first. */
    readonly gitignores: readonly { folder: string; rules: Ignore }[],
    readonly inRepository: boolean,
    /** A scan does not enter this folder. */
    readonly skipped: boolean,
  ) {}

  /** For a file or folder directly in this one. */
  skips(file: string, isFolder: boolean): boolean {
    if (this.skipped || this.home?.excludes(file)) return true;
    if (isFolder && /[/\\](?:node_modules|\.git)$/.test(file)) return true;
    for (const { folder, rules } of this.gitignores) {
      const { ignored, unignored } = rules.test(below(folder, file) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}

/** Works out each folder's scope from the folders above it, once. */
export class Scopes {
  private readonly known = new Map<string, Scope>();

  constructor(private readonly roots: readonly string[]) {}

  has(folder: string): boolean {
    return this.known.has(folder);
  }

  forget(folder: string): void {
    for (const known of this.known.keys()) if (isInside(known, folder)) this.known.delete(known);
  }

  /** `holds` spares the look-ups where the folder has been listed already. */
  at(
    folder: string,
    holds: (name: string) => boolean = (name) => statOf(childPath(folder, name)) !== undefined,
  ): Scope {
    let scope = this.known.get(folder);
    if (scope) return scope;
    const outer =
      path.dirname(folder) === folder ? new Scope(undefined, [], false, false) : this.at(path.dirname(folder));
    const skipped = outer.skips(folder, true);
    // What was asked for by name is read, whatever the folders above it ignore.
    const rescued = skipped && this.roots.includes(folder);
    const isRepository = holds('.git');
    const inRepository = outer.inRepository || isRepository;
    let gitignores = isRepository || rescued ? [] : outer.gitignores;
    if (holds('.gitignore') && (inRepository || this.roots.some((root) => isInside(folder, root)))) {
      gitignores = [{ folder, rules: readGitignore(folder) }, ...gitignores];
    }
    scope = new Scope(
      holds(CONFIG_NAME) ? readHome(folder) : outer.home,
      gitignores,
      inRepository,
      skipped && !rescued,
    );
    this.known.set(folder, scope);
    return scope;
  }
}

function readGitignore(folder: string): Ignore {
  const rules = ignore({ ignorecase: false, allowRelativePaths: true });
  try {
    return rules.add(readText(childPath(folder, '.gitignore')).text);
  } catch {
    // As with git, one that cannot be read ignores nothing.
    return rules;
  }
}
