import { formOfName } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { parentOf, relativePath } from '../files/paths';
import type { TargetFormat } from '../shared/formats';
import { FOLDER_FORMATS, titlesOf } from '../shared/formats';
import { verdictOfFile } from '../workspace/file-verdict';
import { Scopes } from '../workspace/scopes';
import { convertApidoc, convertModel, type Output } from './convert-text';
import { formatOfSource } from './detect';
import { IMPORTERS } from './import';
import type { Named } from './import/importer';
import { importSourceOf, type SourceOptions } from './import/source';
import { ConversionError, type Notes, OverwriteError } from './outcome';

export interface Conversion extends Omit<SourceOptions, 'guard'> {
  readonly input: Named;
  readonly to: TargetFormat;
  /** The output file, if any. Its path has symlinks resolved. */
  readonly output?: Named;
  readonly lossy?: boolean;
  /** For an import: only the APIs with these names. */
  readonly apis?: readonly string[];
}

export function convertPath(files: FileSystem, conversion: Conversion, notes: Notes): string {
  const { from, to, output, lossy, apis } = conversion;
  const { path: file, shown: input } = conversion.input;
  const guard = (part: Named): void => {
    if (files.realPath(part.path) === output?.path)
      throw new OverwriteError(`${output.shown}: this is part of the input, and is not overwritten`);
  };
  const kind = files.kindOf(file);
  if (kind === 'folder' && from !== undefined && !FOLDER_FORMATS.some((name) => name === from))
    throw new ConversionError(`${input}: this is a folder, which only ${titlesOf(FOLDER_FORMATS)} can be`);
  const reader = importSourceOf(files, conversion.input, notes, { ...conversion, guard });
  const form = formOfName(file);
  const verdict =
    form && kind === 'file'
      ? verdictOfFile(files, file, new Scopes(files, []).at(parentOf(file)).configFile, reader.text, form)
      : undefined;
  const source = from ?? (verdict?.kind !== 'apidoc' ? formatOfSource(reader) : form === 'xml' ? 'xml' : 'md');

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
      reader.text,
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
  const { systems } = IMPORTERS[source].read(reader, notes);
  const chosen = systems.map((system) => ({
    ...system,
    apis: system.apis.filter(({ refname }) => apis?.includes(refname) ?? true),
  }));
  return convertModel({ systems: chosen }, input, target, notes, IMPORTERS[source].isUpdated);
}
