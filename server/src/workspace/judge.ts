import path from 'node:path';
import { generatedFrom, isNamedApidoc, type Verdict, verdictOf } from '../catalog/verdict';
import type { Form } from '../syntax/tree';
import { realPath, statOf } from '../node/disk';
import type { ConfigFile } from './scopes';

export interface FileVerdict extends Verdict {
  /** The name or the configuration settled it. */
  readonly byName?: true;
  /** The file that it says it was generated from, whether or not that exists. */
  readonly source?: string;
}

const EXCLUDED: FileVerdict = { kind: 'other', byName: true, reason: '"exclude" in .apidocrc.json names it.' };
const BY_NAME: FileVerdict = { kind: 'apidoc', byName: true, reason: 'Its name has ".apidoc" before the extension.' };
const INCLUDED: FileVerdict = { kind: 'apidoc', byName: true, reason: '"include" in .apidocrc.json names it.' };

/** What a file's name and the configuration settle, without a look inside. */
export function verdictByName(file: string, configFile: ConfigFile | undefined): FileVerdict | undefined {
  if (configFile?.excludes(file)) return EXCLUDED;
  return isNamedApidoc(file) ? BY_NAME : configFile?.includes(file) ? INCLUDED : undefined;
}

/** `earlier` is what an open file's content was already found to be. */
export function judge(
  file: string | undefined,
  configFile: ConfigFile | undefined,
  text: string,
  form: Form,
  earlier?: Verdict,
): FileVerdict {
  const verdict =
    (file === undefined ? undefined : verdictByName(file, configFile)) ?? earlier ?? verdictOf(text, form);
  const marker = file !== undefined && form === 'xml' && verdict.kind === 'apidoc' ? generatedFrom(text) : undefined;
  if (!marker || path.win32.isAbsolute(marker)) return verdict;
  // A comment cannot hold "--", so the marker has its second hyphen encoded.
  const source = realPath(path.resolve(path.dirname(file!), marker.replaceAll('-%2D', '--')));
  if (!statOf(source)?.isFile() || source === realPath(file!)) return { ...verdict, source };
  return { kind: 'other', reason: `It is generated from ${marker}. Edit that file instead.`, source };
}

const ROOT_TAG = Buffer.from('<apidoc');
const MARKDOWN_TAGS = ['<synopsis>', '<uses', '<class'].map((tag) => Buffer.from(tag));

/** True only where `verdictOf` would surely say "other". It does not try with UTF-16. */
export function isPlainlyOther(bytes: Buffer, form: Form): boolean {
  if (!(bytes[0] > 0 && bytes[0] < 0xfe && bytes[1] > 0)) return false;
  if (form === 'xml') return !bytes.includes(ROOT_TAG);
  // A first line that is a heading in ASCII, with no dash in it.
  if (!/^#+ [ -,.-~]*[\r\n]/.test(bytes.toString('latin1', 0, 120))) return false;
  return !bytes.includes(0x3c) || !MARKDOWN_TAGS.some((tag) => bytes.includes(tag));
}
