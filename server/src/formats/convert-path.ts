import { formOfName } from '../catalog/verdict';
import { remarkOnEncoding } from '../files/encoding';
import { describeError, type FileSystem, type FileText } from '../files/file-system';
import { parentOf, relativePath } from '../files/paths';
import { failureOf, readText } from '../files/text';
import type { SourceFormat, TargetFormat } from '../shared/formats';
import { FOLDER_FORMATS, FORMATS, titlesOf } from '../shared/formats';
import { Lines } from '../syntax/lines';
import { verdictOfFile } from '../workspace/file-verdict';
import { Scopes } from '../workspace/scopes';
import { convertApidoc, convertModel, type Output } from './convert-text';
import { detectFormat } from './detect';
import { IMPORTERS } from './import';
import type { ImportSource, Named } from './import/importer';
import { ConversionError, type Notes, OverwriteError } from './outcome';

export interface Conversion {
  readonly input: Named;
  readonly from?: SourceFormat;
  readonly to: TargetFormat;
  /** The output file, if any. Its path has symlinks resolved. */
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
  if (remark) notes.addLocated(`${file}: ${remark}`);
  const failure = failureOf(content);
  if (!failure) return content.text;
  throw new ConversionError(
    `${file}:${new Lines(content.text).placeOf(failure.span.start)}: ${failure.message} (${failure.code})`,
  );
}

/** Reads a file, and any that it refers to, for an importer. */
export function importSourceOf(files: FileSystem, input: Named, notes: Notes): ImportSource {
  const read = (part: Named): string => readWhole(files, part, notes);
  return { input, text: read(input), files, read };
}

export function convertPath(files: FileSystem, conversion: Conversion, notes: Notes): string {
  const { from, to, output, lossy } = conversion;
  const { path: file, shown: input } = conversion.input;
  const read = (part: Named): string => {
    if (files.realPath(part.path) === output?.path)
      throw new OverwriteError(`${output.shown}: this is part of the input, and is not overwritten`);
    return readWhole(files, part, notes);
  };
  const kind = files.kindOf(file);
  if (kind === 'folder' && from !== undefined && !FORMATS[from].folderFile)
    throw new ConversionError(`${input}: this is a folder, which only ${titlesOf(FOLDER_FORMATS)} can be`);
  const text = conversion.text ?? (kind === 'folder' ? '' : read(conversion.input));
  const form = formOfName(file);
  const verdict =
    form && kind === 'file'
      ? verdictOfFile(files, file, new Scopes(files, []).at(parentOf(file)).configFile, text, form)
      : undefined;
  const source =
    from ??
    (kind === 'folder'
      ? FOLDER_FORMATS[0]
      : verdict?.kind === 'apidoc'
        ? form === 'xml'
          ? 'xml'
          : 'md'
        : detectFormat(text, input));

  const target: Output = {
    format: to,
    lossy,
    // Without an output file, assume that the result is saved beside its source.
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
  if (source === 'openapi' && to === 'openapi')
    notes.add(
      'schemas, security, required bodies and headers, arrays and "default" responses come out only as prose, since apidoc has no place for them',
    );
  return convertModel(
    IMPORTERS[source].read({ input: conversion.input, text, files, read }, notes),
    input,
    target,
    notes,
  );
}
