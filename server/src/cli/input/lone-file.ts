import { Document } from '../../catalog/document';
import { formOfName } from '../../catalog/verdict';
import type { Contracts } from '../../changes/comparison';
import { describeError, type FileSystem } from '../../files/file-system';
import { failureOf, readText } from '../../files/text';
import { contractsOf, type OpenApiFile, readOpenApiFile } from '../../formats/compare-openapi';
import { convertPath } from '../../formats/convert-path';
import { detectFormat } from '../../formats/detect';
import { importSourceOf } from '../../formats/import/source';
import { ConversionError, Notes } from '../../formats/outcome';
import type { DamagedFile } from '../../shared/change-report';
import { Lines } from '../../syntax/lines';
import { UsageError } from '../arguments';

/** What an import does not hold of its file. */
export interface Imported {
  readonly remarks: readonly string[];
  readonly openApi?: OpenApiFile;
  /** The line in the file of an API, or with no API of the system. */
  lineOf(api: string | undefined): number;
  /** The references that no longer lead anywhere. Each may hide a break. */
  lostSince(old: Imported): DamagedFile[];
  /** Undefined unless both files are OpenAPI. */
  contractsSince(old: Imported): Contracts | undefined;
}

export interface LoneFile {
  readonly document: Document;
  readonly imported?: Imported;
}

/** Reads one side of a comparison from a file in any format that `convert` reads. */
export function readLoneFile(files: FileSystem, file: string, given: string): LoneFile {
  try {
    const content = readText(files, file);
    const { text } = content;
    const format = detectFormat(text, given);
    if (format === 'md' || format === 'xml')
      return {
        document: new Document(text, { id: file, form: formOfName(`.${format}`)!, failure: failureOf(content) }),
      };
    const [input, notes] = [{ path: file, shown: given }, new Notes()];
    const xml = convertPath(files, { input, to: 'xml' }, notes);
    const openApi = format === 'openapi' ? readOpenApiFile(importSourceOf(files, input, new Notes())) : undefined;
    const lines = new Lines(text);
    return {
      document: new Document(xml, { id: file, form: 'xml' }),
      imported: {
        remarks: notes.linesWith(`${given}: `),
        openApi,
        lineOf: (api) => openApi?.lineOf(api) ?? lines.lineOf(Math.max(0, text.indexOf(api ?? ''))) + 1,
        lostSince: (old) =>
          [...(openApi?.contract.failures ?? [])]
            .filter((failure) => !old.openApi?.contract.failures.has(failure))
            .map((message) => ({ state: 'new', file: given, line: 1, message })),
        contractsSince: (old) => old.openApi && openApi && contractsOf(old.openApi, openApi),
      },
    };
  } catch (error) {
    throw new UsageError(
      error instanceof ConversionError ? error.message : `${given}: the file cannot be read: ${describeError(error)}.`,
    );
  }
}
