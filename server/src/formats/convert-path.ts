import fs from 'node:fs';
import path from 'node:path';
import { formOfName } from '../catalog/verdict';
import { ConversionError, type Notes } from './outcome';
import { convertApidoc, convertModel, type Output } from './convert-text';
import { detectFormat } from './detect';
import { type Folder, readApidox } from './import/apidox';
import { readMozilla } from './import/mozilla';
import { readMxmldoc } from './import/mxmldoc';
import { readOpenApi } from './import/openapi';
import type { SourceFormat, TargetFormat } from './format-names';
import type { Apidoc } from '../model/types';
import { Lines } from '../syntax/lines';
import { remarkOnEncoding } from '../files/encoding';
import { describeError, type FileText, readText, realPath, relativePath, statOf } from '../node/disk';
import { judge } from '../workspace/judge';
import { Scopes } from '../workspace/scopes';
import { failureOf } from '../workspace/saved-file';
import { destinationOf } from '../node/write';

export interface Conversion {
  /** As the user gave it, which is how messages name it. */
  readonly input: string;
  readonly from?: SourceFormat;
  readonly to: TargetFormat;
  /** Where the result will go, if into a file. */
  readonly output?: string;
  readonly lossy?: boolean;
  /** An editor's text, in place of the file's. */
  readonly text?: string;
}

function readWhole(file: string, notes: Notes): string {
  let content: FileText;
  try {
    content = readText(file);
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

function folderAt(folder: string, read: (file: string) => string, depth: number = 0): Folder {
  const entries = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules');
  const files = entries.filter(({ name }) => /\.xml$/i.test(name) && statOf(path.join(folder, name))?.isFile());
  const folders = depth < MAX_FOLDER_DEPTH ? entries.filter((entry) => entry.isDirectory()) : [];
  return {
    name: path.basename(path.resolve(folder)),
    path: folder.replace(/[/\\]+$/, ''),
    files: new Map(files.map(({ name }) => [name, () => read(path.join(folder, name))])),
    folders: folders.map(({ name }) => folderAt(path.join(folder, name), read, depth + 1)),
  };
}

/** `config.xml` stands for its folder, and a method's file for an endpoint of that one method. */
function apidoxAt(input: string, read: (file: string) => string): Folder {
  if (statOf(input)?.isDirectory()) return folderAt(input, read);
  const name = path.basename(input);
  if (name === 'config.xml') return folderAt(path.dirname(input), read);
  return {
    name: path.basename(path.resolve(input, '..')),
    path: path.dirname(input),
    files: new Map([[name.replace(/(?:\.xml)?$/i, '.xml'), () => read(input)]]),
    folders: [],
  };
}

/** Reads what is at a path, in whatever format, and gives it in another. */
export function convertPath({ input, from, to, output, lossy, text: given }: Conversion, notes: Notes): string {
  const outputId = output === undefined ? undefined : destinationOf(output);
  const read = (file: string): string => {
    const content = readWhole(file, notes);
    if (realPath(path.resolve(file)) === outputId)
      throw new ConversionError(`${output}: this is part of the input, and is not overwritten`);
    return content;
  };
  const file = path.resolve(input);
  const stat = statOf(file);
  if (stat?.isDirectory() && from !== undefined && from !== 'apidox')
    throw new ConversionError(`${input}: this is a folder, which only Apidox can be`);
  const text = given ?? (stat?.isDirectory() ? '' : read(input));
  const form = formOfName(file);
  const verdict =
    form && stat?.isFile() ? judge(file, new Scopes([]).at(path.dirname(file)).configFile, text, form) : undefined;
  const source =
    from ??
    (stat?.isDirectory()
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
    sourcePath: stat ? relativePath(path.dirname(outputId ?? realPath(file)), realPath(file)) : undefined,
    yaml: /\.ya?ml$/i.test(output ?? ''),
    date: process.env.SOURCE_DATE_EPOCH
      ? new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000)
      : new Date(Math.min(Date.now(), stat?.mtimeMs ?? Infinity)),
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
    apidox: () => readApidox(apidoxAt(input, read), notes),
    mozilla: () => readMozilla(text, input, notes),
    mxmldoc: () => readMxmldoc(text, input, path.parse(input).name, notes),
    openapi: () => readOpenApi(text, input, notes),
  };
  return convertModel(readers[source](), input, target, notes);
}
