import { Document, type TreeCache } from '../catalog/document';
import { formOfName } from '../catalog/verdict';
import { type Encoding, UTF8 } from '../files/encoding';
import { describeError, type FileSystem, type FileText } from '../files/file-system';
import { failureOf, readText } from '../files/text';
import type { Problem } from '../syntax/problem';
import { type FileVerdict, verdictByName, verdictOfFile } from './file-verdict';
import type { ConfigFile } from './scopes';
import { type Unreadable, unreadableAt } from './unreadable';
import type { FilePlace } from './walk';

/** A file as it is on disk. */
export interface SavedFile extends FilePlace {
  readonly configFile: ConfigFile | undefined;
  readonly verdict: FileVerdict;
  readonly encoding: Encoding;
  /** Undefined if the file is not apidoc. */
  readonly document: Document | undefined;
}

/**
 * Reads a file and decides whether it is apidoc. An unchanged file keeps its document. If the file cannot be read and
 * is not known to be apidoc, it is added to `unreadable`.
 */
export function loadFile(
  files: FileSystem,
  { path, id }: FilePlace,
  configFile: ConfigFile | undefined,
  before: SavedFile | undefined,
  unreadable: Unreadable[],
  treeCache?: TreeCache,
): SavedFile {
  const form = formOfName(path)!;
  let content: FileText;
  try {
    content = readText(files, path, true);
  } catch (error) {
    const verdict = verdictByName(path, configFile) ??
      before?.verdict ?? { kind: 'other', reason: 'It cannot be read.' };
    const message = `The file cannot be read: ${describeError(error)}.`;
    const failure: Problem = { code: 'unreadable-file', span: { start: 0, end: 0 }, message };
    if (verdict.kind !== 'apidoc') unreadable.push(unreadableAt(path, 'file', error, !configFile?.excludes(path)));
    return {
      path,
      id,
      configFile,
      verdict,
      encoding: UTF8,
      document: verdict.kind === 'apidoc' ? new Document('', { id, form, failure }) : undefined,
    };
  }
  const { text, encoding } = content;
  const verdict = verdictOfFile(files, path, configFile, text, form);
  if (verdict.kind === 'other') return { path, id, configFile, verdict, encoding, document: undefined };
  const quiet = verdict.kind === 'quiet';
  const failure = failureOf(content);
  const old = before?.document;
  const unchanged = old && !old.failure && !failure && old.quiet === quiet && old.text === text;
  return {
    path,
    id,
    configFile,
    verdict,
    encoding,
    document: unchanged ? old : new Document(content.tooLarge ? '' : text, { id, form, quiet, failure, treeCache }),
  };
}
