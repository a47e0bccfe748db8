import path from 'node:path';
import { convertPath } from '../../formats/convert-path';
import { writeXsd } from '../../formats/export/xsd';
import { ConversionError, LossError, Notes, UnknownFormatError } from '../../formats/outcome';
import { splitImport } from '../../formats/split';
import { DISK, statOf } from '../../node/disk';
import { descriptorAt, destinationOf } from '../../node/write';
import { FOLDER_FORMATS, SOURCES, TARGETS, titlesOf } from '../../shared/formats';
import { counted } from '../../syntax/problem';
import { HEADER_FLAGS, headerFlagOf, oneOf, parse, UsageError } from '../arguments';
import { statOfArgument } from '../input/paths';
import { note, printable } from '../output/streams';
import { deliver, deliverFolder } from '../output/write-output';

const OUTPUT = { type: 'string', short: 'o' } as const;

const shortName = (format: string | undefined): string | undefined => (format === 'markdown' ? 'md' : format);

/** The error's message, with the flag that avoids the error if there is one. */
function messageOf(error: ConversionError): string {
  if (error instanceof UnknownFormatError)
    return `${error.message} If it is one of the formats that can be read, name that with --from.`;
  return error instanceof LossError ? `${error.message} With --lossy these are left out or changed.` : error.message;
}

export function convert(args: string[]): number {
  const { values, positionals } = parse(args, {
    to: { type: 'string' },
    from: { type: 'string' },
    output: OUTPUT,
    lossy: { type: 'boolean' },
    split: { type: 'boolean' },
    ...HEADER_FLAGS,
  });
  const { output, lossy } = values;
  if (positionals.length !== 1)
    throw new UsageError(
      `convert takes one file, or one folder of ${titlesOf(FOLDER_FORMATS)}: apidoc convert PATH --to FORMAT.`,
    );
  const [input] = positionals;
  const to = oneOf('--to', shortName(values.to), TARGETS);
  const from = values.from === undefined ? undefined : oneOf('--from', shortName(values.from), SOURCES);
  const [source, target] = [statOfArgument(input), output === undefined ? undefined : statOf(output)];
  if (values.split && (output === undefined || (to !== 'md' && to !== 'xml') || (target && !target.isDirectory())))
    throw new UsageError('--split writes a folder of apidoc files: apidoc convert PATH --to md --split -o DIR.');
  if (target?.isDirectory() && !values.split) throw new UsageError(`${output} is a folder. -o takes a file's name.`);
  if (target?.isFile() && target.ino === source.ino && target.dev === source.dev)
    throw new UsageError(`${output} is the input, and is not overwritten.`);

  const notes = new Notes();
  try {
    if (values.split) {
      const parts = splitImport(DISK, { path: path.resolve(input), shown: input }, to as 'md' | 'xml', lossy, notes);
      for (const line of notes.linesWith(`${input}: `)) note(line);
      const code = deliverFolder(parts, output!);
      if (code === 0) note(`Wrote ${counted(parts.length, 'file')} into ${output}.`);
      return code;
    }
    const isStream = output === undefined || descriptorAt(output) !== undefined;
    const text = convertPath(
      DISK,
      {
        input: { path: path.resolve(input), shown: input },
        from,
        to,
        output: isStream ? undefined : { path: destinationOf(output), shown: output },
        lossy,
        header: headerFlagOf(values),
      },
      notes,
    );
    for (const line of notes.linesWith(`${input}: `)) note(line);
    return deliver(text, output);
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    // Each error has a line of its own, which starts with the input's name.
    for (const line of messageOf(error)
      .replaceAll(input, () => printable(input))
      .split('\n'))
      note(line);
    return 1;
  }
}

export function schema(args: string[]): number {
  const { values, positionals } = parse(args, { output: OUTPUT });
  if (positionals.length > 0) throw new UsageError('schema takes no path. Write it to a file with -o.');
  return deliver(writeXsd(), values.output);
}
