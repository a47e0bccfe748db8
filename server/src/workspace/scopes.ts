import { type Config, CONFIG_NAME } from '../catalog/config';
import { describeError, type FileSystem } from '../files/file-system';
import { childPath, isInside, parentOf, pathBelow } from '../files/paths';
import { readRegularText } from '../files/text';
import type { Problem } from '../syntax/problem';
import { parseConfig, type ParsedConfig } from './config-file';
import { type Gitignore, isIgnored, readExcludes, readGitignore, rulesInside } from './gitignore';
import type { Glob } from './globs';

/** An `.apidocrc.json`, which makes its folder one catalog. */
export interface ConfigFile {
  readonly folder: string;
  readonly id: string;
  readonly file: string;
  readonly text: string;
  readonly config: Config;
  readonly problems: readonly Problem[];
  includes(file: string): boolean;
  excludes(file: string): boolean;
}

/** Every pattern is tried, even after a match, since each records whether it has matched a file. */
function matcher(folder: string, globs: readonly Glob[]): (file: string) => boolean {
  if (globs.length === 0) return () => false;
  return (file) => {
    const relative = pathBelow(folder, file);
    return globs.filter((glob) => glob.matches(relative)).length > 0;
  };
}

function readConfigFile(files: FileSystem, folder: string): ConfigFile {
  const file = childPath(folder, CONFIG_NAME);
  let text = '';
  let parsed: ParsedConfig;
  try {
    text = readRegularText(files, file).text;
    parsed = parseConfig(text, files.withTimeLimit);
  } catch (error) {
    const message = `The configuration cannot be read: ${describeError(error)}.`;
    parsed = { ...parseConfig(''), problems: [{ code: 'invalid-config', span: { start: 0, end: 0 }, message }] };
  }
  const { config, globs, problems } = parsed;
  return {
    folder,
    id: files.realPath(folder),
    file,
    text,
    config,
    get problems() {
      return [...problems, ...[...globs.include, ...globs.exclude].flatMap(({ problem }) => problem ?? [])];
    },
    includes: matcher(folder, globs.include),
    excludes: matcher(folder, globs.exclude),
  };
}

export function findConfigFolder(files: FileSystem, start: string): string | undefined {
  for (let folder = start; ; folder = parentOf(folder)) {
    if (files.kindOf(childPath(folder, CONFIG_NAME))) return folder;
    if (parentOf(folder) === folder) return undefined;
  }
}

/** The rules that hold in one folder. */
export class Scope {
  constructor(
    readonly configFile: ConfigFile | undefined,
    /** Innermost first. */
    readonly gitignores: readonly Gitignore[],
    readonly inRepository: boolean,
    /** A scan does not enter this folder. */
    readonly skipped: boolean,
  ) {}

  /** True if a scan skips this file or folder, which must lie directly in the scope's folder. */
  skips(file: string, isFolder: boolean): boolean {
    if (this.skipped || this.configFile?.excludes(file)) return true;
    if (isFolder && /[/\\](?:node_modules|\.git)$/.test(file)) return true;
    return isIgnored(this.gitignores, file, isFolder);
  }

  /** True if the rules skip everything in this folder that could be apidoc, as `data/*` does. */
  skipsAllIn(folder: string): boolean {
    const skips = (name: string, isFolder: boolean): boolean => this.skips(childPath(folder, name), isFolder);
    return skips('any.md', false) && skips('any.xml', false) && skips('any', true);
  }
}

/** Works out each folder's scope from the folders above it, once. */
export class Scopes {
  private readonly known = new Map<string, Scope>();

  constructor(
    readonly files: FileSystem,
    readonly roots: readonly string[],
  ) {}

  has(folder: string): boolean {
    return this.known.has(folder);
  }

  forget(folder: string): void {
    for (const known of this.known.keys()) if (isInside(known, folder)) this.known.delete(known);
  }

  /** A caller that has listed the folder can pass `holds`, which saves asking the file system for each name. */
  at(
    folder: string,
    holds: (name: string) => boolean = (name) => this.files.kindOf(childPath(folder, name)) !== undefined,
  ): Scope {
    let scope = this.known.get(folder);
    if (scope) return scope;
    const outer = parentOf(folder) === folder ? new Scope(undefined, [], false, false) : this.at(parentOf(folder));
    const skipped = outer.skips(folder, true);
    // A root is always read, even if a folder above it is ignored.
    const isRequested = skipped && this.roots.includes(folder);
    const isRepository = holds('.git');
    const inRepository = outer.inRepository || isRepository;
    let gitignores = isRepository
      ? readExcludes(this.files, folder)
      : skipped
        ? []
        : rulesInside(outer.gitignores, folder);
    if (holds('.gitignore') && (inRepository || this.roots.some((root) => isInside(folder, root)))) {
      gitignores = [readGitignore(this.files, folder), ...gitignores];
    }
    scope = new Scope(
      holds(CONFIG_NAME) ? readConfigFile(this.files, folder) : outer.configFile,
      gitignores,
      inRepository,
      skipped && !isRequested,
    );
    this.known.set(folder, scope);
    return scope;
  }
}
