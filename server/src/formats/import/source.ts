import { decode, type Decoded, remarkOnEncoding } from '../../files/encoding';
import { describeError, type FileSystem } from '../../files/file-system';
import { failureOf, readText } from '../../files/text';
import { formatOfExtension, type SourceFormat } from '../../shared/formats';
import { Lines } from '../../syntax/lines';
import { ConversionError, type Notes } from '../outcome';
import type { ImportOptions, ImportSource, Named } from './importer';

const START_BYTES = 128 * 1024;
const DUMP_TOO_LARGE =
  'it is larger than 50 MB, and is not read. Dump the schema alone, with "pg_dump --schema-only", "mysqldump --no-data" or ".schema" in sqlite3';

export interface SourceOptions extends ImportOptions {
  /** The format, if the user has named it. */
  readonly from?: SourceFormat;
  /** An editor's text, in place of the file's. */
  readonly text?: string;
  /** Throws if a file may not be read. */
  guard?(file: Named): void;
}

function attempt<Result>({ shown }: Named, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new ConversionError(`${shown}: the file cannot be read: ${describeError(error)}`);
  }
}

function readWhole(files: FileSystem, file: Named, isSql: boolean, notes: Notes): string {
  const content = attempt(file, () => readText(files, file.path));
  if (content.tooLarge && isSql) throw new ConversionError(`${file.shown}: ${DUMP_TOO_LARGE}`);
  const remark = remarkOnEncoding(content.text, content.encoding);
  if (remark) notes.addLocated(`${file.shown}: ${remark}`);
  const failure = failureOf(content);
  // The rows of a dump may hold any bytes.
  if (!failure || isSql) return content.text;
  throw new ConversionError(
    `${file.shown}:${new Lines(content.text).placeOf(failure.span.start)}: ${failure.message} (${failure.code})`,
  );
}

function readFirstLines(files: FileSystem, { path }: Named): Decoded {
  const bytes = (files.kindOf(path) === 'file' ? files.readStart?.(path) : undefined) ?? files.read(path, false).bytes;
  if (bytes.length <= START_BYTES) return decode(bytes);
  // A cut within a character would make UTF-8 look like another encoding. UTF-16 needs an even length.
  const end = Math.max(bytes.lastIndexOf(10, START_BYTES), bytes.lastIndexOf(13, START_BYTES));
  return decode(bytes.subarray(0, end < 0 ? START_BYTES : end + (end % 2)));
}

/** Gives an importer its input. Each file is read at most once, as it may be a pipe. */
export function importSourceOf(
  files: FileSystem,
  input: Named,
  notes: Notes,
  reading: SourceOptions = {},
): ImportSource {
  const read = (file: Named): string => {
    reading.guard?.(file);
    return readWhole(files, file, (reading.from ?? formatOfExtension(file.path)) === 'sql', notes);
  };
  let [text, start] = [reading.text, undefined as Decoded | undefined];
  const readStart = (file: Named): Decoded => {
    reading.guard?.(file);
    const own = (): Decoded => attempt(file, () => readFirstLines(files, file));
    return file === input ? (start ??= own()) : own();
  };
  return {
    input,
    files,
    read,
    readStart,
    options: reading,
    get text() {
      return (text ??= files.kindOf(input.path) === 'folder' ? '' : read(input));
    },
  };
}
