import { formOfName } from '../catalog/verdict';
import { ConversionError, type Notes, OverwriteError } from './outcome';
import { convertApidoc, convertModel, type Output } from './convert-text';
import { detectFormat } from './detect';
import { CONFIG_FILES, type Folder, readApidox } from './import/apidox';
import { readMozilla } from './import/mozilla';
import { readMxmldoc } from './import/mxmldoc';
import { readOpenApi } from './import/openapi';
import type { Neighbours } from './import/openapi/references';
import type { SourceFormat, TargetFormat } from '../shared/formats';
import type { Apidoc } from '../model/types';
import { Lines } from '../syntax/lines';
import { remarkOnEncoding } from '../files/encoding';
import { describeError, type FileSystem, type FolderEntry, type FileText } from '../files/file-system';
import { childPath, extensionOf, isInside, nameOf, parentOf, relativePath, resolvePath } from '../files/paths';
import { failureOf, readText } from '../files/text';
import { verdictOfFile } from '../workspace/file-verdict';
import { repositoryAround } from '../workspace/gitignore';
import { Scopes } from '../workspace/scopes';

/** A file or folder: its absolute path, and its name in messages, which is as the user gave it. */
export interface Named {
  readonly path: string;
  readonly shown: string;
}

export interface Conversion {
  readonly input: Named;
  readonly from?: SourceFormat;
  readonly to: TargetFormat;
  /** Where the result will go, if into a file. The path is the real one. */
  readonly output?: Named;
  readonly lossy?: boolean;
  /** An editor's text, in place of the file's. */
  readonly text?: string;
}

function readWhole(files: FileSystem, { path, shown: file }: Named, notes: Notes): string {
  let content: FileText;
  try {
    content = readText(files, path);
  } catch (error) {
    throw new ConversionError(`${file}: the file cannot be read: ${describeError(error)}`);
  }
  const remark = remarkOnEncoding(content.text, content.encoding);
  if (remark) notes.add(`${file}: ${remark}`);
  const failure = failureOf(content);
  if (!failure) return content.text;
  throw new ConversionError(
    `${file}:${new Lines(content.text).placeOf(failure.span.start)}: ${failure.message} (${failure.code})`,
  );
}

/** Apidox nests a version, an endpoint and a method at most, under its home and `api`. */
const MAX_FOLDER_DEPTH = 4;

function near({ path, shown }: Named, name: string): Named {
  return { path: resolvePath(path, name), shown: resolvePath(shown, name) };
}

function entriesOf(files: FileSystem, { path, shown }: Named): readonly FolderEntry[] {
  try {
    return files.list(path);
  } catch (error) {
    throw new ConversionError(`${shown}: the folder cannot be read: ${describeError(error)}`);
  }
}

function folderAt(files: FileSystem, folder: Named, read: (file: Named) => string, depth: number = 0): Folder {
  const entries = entriesOf(files, folder).filter(({ name }) => !name.startsWith('.') && name !== 'node_modules');
  const xml = entries.filter(
    ({ name }) => /\.xml$/i.test(name) && files.kindOf(childPath(folder.path, name)) === 'file',
  );
  const folders = depth < MAX_FOLDER_DEPTH ? entries.filter(({ kind }) => kind === 'folder') : [];
  return {
    name: nameOf(folder.path),
    path: folder.shown.replace(/[/\\]+$/, ''),
    files: new Map(xml.map(({ name }) => [name, () => read(near(folder, name))])),
    folders: folders.map(({ name }) => folderAt(files, near(folder, name), read, depth + 1)),
  };
}

/** `config.xml` stands for its folder, and a method's file for an endpoint of that one method. */
function apidoxAt(files: FileSystem, input: Named, read: (file: Named) => string): Folder {
  if (files.kindOf(input.path) === 'folder') return folderAt(files, input, read);
  const [name, folder] = [nameOf(input.path), near(input, '..')];
  if (CONFIG_FILES.includes(name)) return folderAt(files, folder, read);
  return {
    name: nameOf(folder.path),
    path: folder.shown,
    files: new Map([[name.replace(/(?:\.xml)?$/i, '.xml'), () => read(input)]]),
    folders: [],
  };
}

/** A `$ref` may lead anywhere in the description's repository, or without one below its folder. No link leads further. */
function neighboursOf(files: FileSystem, input: Named, read: (file: Named) => string): Neighbours {
  const folder = near(input, '..');
  const home = files.realPath(folder.path);
  const name = nameOf(input.path);
  return {
    name,
    shortest: (path) => relativePath(folder.path, near(folder, path).path),
    shown: (path) => (path === name ? input.shown : near(folder, path).shown),
    read(path) {
      const [file, repository] = [near(folder, path), repositoryAround(files, home)];
      const real = files.realPath(file.path);
      if (!isInside(real, repository ?? home))
        throw new Error(
          repository
            ? "it lies outside the description's repository. Copy it in"
            : "it lies outside the description's folder. Copy it in, or keep both in one git repository",
        );
      if (/[/\\]\.git[/\\]/.test(real.slice((repository ?? home).length - 1)))
        throw new Error("it is one of git's own");
      if (files.kindOf(real) !== 'file') throw new Error('there is no such file');
      return read(file);
    },
  };
}

/** Reads what is at a path, in whatever format, and gives it in another. */
export function convertPath(files: FileSystem, conversion: Conversion, notes: Notes): string {
  const { from, to, output, lossy } = conversion;
  const { path: file, shown: input } = conversion.input;
  const read = (part: Named): string => {
    if (files.realPath(part.path) === output?.path)
      throw new OverwriteError(`${output.shown}: this is part of the input, and is not overwritten`);
    return readWhole(files, part, notes);
  };
  const kind = files.kindOf(file);
  if (kind === 'folder' && from !== undefined && from !== 'apidox')
    throw new ConversionError(`${input}: this is a folder, which only Apidox can be`);
  const text = conversion.text ?? (kind === 'folder' ? '' : read(conversion.input));
  const form = formOfName(file);
  const verdict =
    form && kind === 'file'
      ? verdictOfFile(files, file, new Scopes(files, []).at(parentOf(file)).configFile, text, form)
      : undefined;
  const source =
    from ??
    (kind === 'folder'
      ? 'apidox'
      : verdict?.kind === 'apidoc'
        ? form === 'xml'
          ? 'xml'
          : 'md'
        : detectFormat(text, input));

  const target: Output = {
    format: to,
    lossy,
    // Standard output most often ends up beside its source.
    sourcePath: kind && relativePath(parentOf(output?.path ?? files.realPath(file)), files.realPath(file)),
    yaml: /\.ya?ml$/i.test(output?.shown ?? ''),
    date: files.dateOf?.(file) ?? new Date(),
  };
  if (source === 'xml' || source === 'md')
    return convertApidoc(
      text,
      source === 'xml' ? 'xml' : 'markdown',
      input,
      from === undefined && verdict?.kind === 'quiet',
      target,
      notes,
    );
  const readers: Record<typeof source, () => Apidoc> = {
    apidox: () => readApidox(apidoxAt(files, conversion.input, read), notes),
    mozilla: () => readMozilla(text, input, notes),
    mxmldoc: () => readMxmldoc(text, input, nameOf(file).slice(0, -extensionOf(file).length || undefined), notes),
    openapi: () => readOpenApi(text, input, neighboursOf(files, conversion.input, read), notes),
  };
  if (source === 'openapi' && to === 'openapi')
    notes.add(
      'schemas, security, required bodies and headers, arrays and "default" responses come out only as prose, since apidoc has no place for them',
    );
  return convertModel(readers[source](), input, target, notes);
}
