import path from 'node:path';
import { CONFIG_NAME, NO_CONFIG } from '../../catalog/config';
import { type Diagnostic, rate } from '../../catalog/diagnose';
import { formOfName } from '../../catalog/verdict';
import { remarkOnEncoding } from '../../files/encoding';
import { finish } from '../../files/file-system';
import { isInside } from '../../files/paths';
import { DISK, realPath } from '../../node/disk';
import { type FileVerdict, verdictByName } from '../../workspace/file-verdict';
import { loadFile } from '../../workspace/saved-file';
import { type ConfigFile, findConfigFolder } from '../../workspace/scopes';
import { noticeOf } from '../../workspace/unreadable';
import { type Root, rootAt } from '../../workspace/walk';
import { type Entry, Workspace } from '../../workspace/workspace';
import { UsageError } from '../arguments';
import { note } from '../output/streams';
import { catalogSpelling, cwd, shown, statOfArgument } from './paths';

/** The files that the command's paths select, and their workspace. */
export interface Selection {
  readonly workspace: Workspace;
  /** Sorted by path. Quiet files are included only if something refers to them. */
  readonly entries: readonly Entry[];
  /** The quiet files that nothing refers to. */
  readonly leftOut: readonly Entry[];
  /** The configuration files that are in the paths or apply to them. */
  readonly configFiles: readonly ConfigFile[];
  readonly gaps: readonly Gap[];
}

/** A file or folder in the paths that could not be read, and may be a part of the catalog. */
export interface Gap {
  readonly path: string;
  readonly configFile: ConfigFile | undefined;
  readonly diagnostic: Diagnostic;
}

/** The root to scan for a path. A pipe or device gets none: it may never end, and cannot be re-read or rewritten. */
function namedRoots(given: string): Root[] {
  const stat = statOfArgument(given);
  const file = path.resolve(given);
  if (stat.isDirectory()) return [rootAt(DISK, catalogSpelling(file), 'tree')];
  if (stat.isFile()) return [rootAt(DISK, path.join(catalogSpelling(path.dirname(file)), path.basename(file)), 'file')];
  note(`${given}: skipped, as it is not a regular file.`);
  return [];
}

export function select(paths: readonly string[]): Selection {
  const named = (paths.length > 0 ? paths : ['.']).flatMap(namedRoots);
  const workspace = new Workspace(DISK);
  // For a path in the current folder that has no configuration, the current folder is the catalog.
  const needsCwd =
    named.length === 0 ||
    named.some(
      (root) =>
        isInside(root.path, cwd) &&
        !findConfigFolder(DISK, root.reach === 'file' ? path.dirname(root.path) : root.path),
    );
  workspace.setRoots([...(needsCwd ? [rootAt(DISK, cwd, 'tree')] : []), ...named]);
  finish(workspace.scan());

  const files = new Set(named.filter(({ reach }) => reach === 'file').map(({ id }) => id));
  const trees = named.filter(({ reach }) => reach === 'tree');
  const isNamed = (file: string, id: string): boolean =>
    files.has(id) || trees.some((root) => isInside(file, root.path) || isInside(id, root.id));
  const counts = ({ document, catalog }: Entry): boolean =>
    !document.quiet || document.summary.systems.some((system) => catalog.counts({ document, system }));
  const all = workspace.entries;
  const inPaths = all
    .filter((entry) => isNamed(entry.path!, entry.document.id))
    .sort((a, b) => (a.path! < b.path! ? -1 : 1));
  const entries = inPaths.filter(counts);
  const gaps = gapsIn(workspace, (file) => isNamed(file, realPath(file)));
  for (const { document, path: file } of entries) {
    const remark = remarkOnEncoding(document.text, workspace.saved.byId.get(document.id)!.encoding);
    if (remark) note(`${shown(file!)}: ${remark}`);
  }

  for (const entry of entries) if (files.has(entry.document.id)) remarkOnCopy(entry);

  const taken = new Set([...entries.map(({ document }) => document.id), ...gaps.map((gap) => realPath(gap.path))]);
  for (const root of named)
    if (root.reach === 'file' && !taken.has(root.id) && path.basename(root.path) !== CONFIG_NAME)
      passOver(workspace, root);
  for (const { path: folder } of trees) {
    const verdict = verdictByName(folder, workspace.saved.scopeOf(folder).configFile);
    if (verdict?.kind === 'other') note(`${shown(folder) || '.'}: skipped. ${verdict.reason}`);
  }
  const used = new Set(entries.map(({ catalog }) => catalog.folder));
  const configFiles = [...workspace.saved.configFiles.values()].filter(
    (configFile) => used.has(configFile.folder) || isNamed(configFile.file, realPath(configFile.file)),
  );
  if (gaps.length === 0 && !all.some(({ document }) => !document.quiet)) {
    for (const { file, problems } of configFiles)
      for (const { message } of problems) note(`${shown(file)}: ${message}`);
    const [first] = workspace.saved.roots;
    const where = first.path === cwd ? 'the current folder' : named.length > 1 ? 'these paths' : shown(first.path);
    throw new UsageError(`there is no apidoc file in ${where}.`);
  }
  return { workspace, entries, leftOut: inPaths.filter((entry) => !counts(entry)), configFiles, gaps };
}

/** Lists the unreadable files in the paths that may hold apidoc. Other unreadable files get only a note. */
function gapsIn({ saved }: Workspace, isNamed: (file: string) => boolean): Gap[] {
  const gaps: Gap[] = [];
  for (const unreadable of saved.unreadable.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    const { path: file, kind, cause, mayHoldApidoc } = unreadable;
    const { configFile } = saved.scopeOf(file);
    const message = `The ${kind} cannot be read: ${cause}. If it is no part of the catalog, add it to "exclude" in ${CONFIG_NAME}.`;
    const [diagnostic] = rate(
      [{ code: 'unreadable-file', span: { start: 0, end: 0 }, message }],
      configFile?.config ?? NO_CONFIG,
    );
    if (diagnostic && mayHoldApidoc && isNamed(file)) gaps.push({ path: file, configFile, diagnostic });
    else note(`apidoc: ${noticeOf({ ...unreadable, path: shown(file) })}`);
  }
  return gaps;
}

/** Tells the user if a system in a named XML file is overridden by a Markdown file beside it. */
function remarkOnCopy({ document, catalog, path: file }: Entry): void {
  const copy = document.summary.systems.find((system) => !catalog.counts({ document, system }));
  const source = copy && catalog.definitionsOf(copy.head.name).find((other) => other.document.form === 'markdown');
  if (source && document.form === 'xml')
    note(
      `${shown(file!)}: it is checked. But where it defines the same system as ${source.document.fileName}, the catalog uses the Markdown.`,
    );
}

function passOver(workspace: Workspace, root: Root): void {
  const { reason, source, byName }: FileVerdict = formOfName(root.path)
    ? loadFile(DISK, root, workspace.saved.scopeOf(root.path).configFile, undefined, []).verdict
    : { kind: 'other', reason: 'It is neither Markdown nor XML.' };
  note(`${shown(root.path)}: skipped${source || byName ? '' : ', as it is not apidoc'}. ${reason}`);
}
