import { generatedFrom, isNamedApidoc, type Verdict, verdictOf } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { parentOf, resolvePath } from '../files/paths';
import type { Form } from '../syntax/tree';
import type { ConfigFile } from './scopes';

export interface FileVerdict extends Verdict {
  /** True if the file's name or the configuration decided, and not its content. */
  readonly byName?: true;
  /** The file that its "Generated from" comment names, whether or not that exists. */
  readonly source?: string;
}

const EXCLUDED: FileVerdict = { kind: 'other', byName: true, reason: '"exclude" in .apidocrc.json names it.' };
const BY_NAME: FileVerdict = { kind: 'apidoc', byName: true, reason: 'Its name has ".apidoc" before the extension.' };
const INCLUDED: FileVerdict = { kind: 'apidoc', byName: true, reason: '"include" in .apidocrc.json names it.' };

/** The verdict, if the file's name or the configuration decides it without reading the file. */
export function verdictByName(file: string, configFile: ConfigFile | undefined): FileVerdict | undefined {
  if (configFile?.excludes(file)) return EXCLUDED;
  return isNamedApidoc(file) ? BY_NAME : configFile?.includes(file) ? INCLUDED : undefined;
}

/**
 * Judges a file by its name and configuration, and then by its content. `earlier` is a previous verdict on the content
 * of an open file, which is then not judged again.
 */
export function verdictOfFile(
  files: FileSystem,
  file: string | undefined,
  configFile: ConfigFile | undefined,
  text: string,
  form: Form,
  earlier?: Verdict,
): FileVerdict {
  const verdict =
    (file === undefined ? undefined : verdictByName(file, configFile)) ?? earlier ?? verdictOf(text, form);
  const marker = file !== undefined && form === 'xml' && verdict.kind === 'apidoc' ? generatedFrom(text) : undefined;
  if (!marker || /^(?:[a-z]:)?[\\/]/i.test(marker)) return verdict;
  // A comment cannot hold "--", so the marker has its second hyphen encoded.
  const source = files.realPath(resolvePath(parentOf(file!), marker.replaceAll('-%2D', '--')));
  if (files.kindOf(source) !== 'file' || source === files.realPath(file!)) return { ...verdict, source };
  return { kind: 'other', reason: `It is generated from ${marker}. Edit that file instead.`, source };
}
