import { formOfName, isNamedApidoc, prologOf, verdictOf } from '../catalog/verdict';
import type { FileSystem } from '../files/file-system';
import { nameOf } from '../files/paths';
import type { SourceFormat } from '../shared/formats';
import { FOLDER_FORMATS, formatOfExtension, FORMATS, type ImportFormat, IMPORTS, titlesOf } from '../shared/formats';
import { IMPORTERS } from './import';
import { CONFIG_FILES } from './import/apidox-folder';
import { filesIn, type ImportSource } from './import/importer';
import { ConversionError, UnknownFormatError } from './outcome';

/** Detects by content, and else by the extension. The name also says whether a file is Markdown, or is `.apidoc`. */
export function detectFormat(text: string, file: string): SourceFormat {
  const form = formOfName(file);
  const fail = (cause: string): never => {
    throw new UnknownFormatError(`${file}: ${cause}.`);
  };
  if (text.trim() === '') throw new ConversionError(`${file}: the file is empty`);
  if (form && isNamedApidoc(file)) return form === 'xml' ? 'xml' : 'md';
  const isMarkdown = (): boolean => verdictOf(text, 'markdown').kind !== 'other';
  if (form === 'markdown')
    return isMarkdown()
      ? 'md'
      : fail('this Markdown is not apidoc, as its first heading is not "# refname -- abstract"');

  const root = /^\s*</.test(text) ? (/^<([^\s/>]+)/.exec(text.slice(prologOf(text).end))?.[1] ?? '') : undefined;
  if (root !== undefined && verdictOf(text, 'xml').kind === 'apidoc') return 'xml';
  const other = IMPORTS.find((name) => IMPORTERS[name].recognises?.(text, root));
  const named = formatOfExtension(file);
  // A first cell may start with a brace, and a first comment may look like a heading.
  const isOnlyLikely = other
    ? other === 'openapi' && !/openapi|swagger/.test(text)
    : verdictOf(text, 'markdown').kind !== 'apidoc';
  if (named && isOnlyLikely) return named;
  if (other) return other;
  if ((root === undefined || form === undefined) && isMarkdown()) return 'md';
  if (root === undefined && /^\s*create\s[^;]{0,80}\b(?:table|view)\s/im.test(text)) return 'sql';
  if (root === undefined) return fail(`this is neither apidoc, ${titlesOf(IMPORTS, 'nor')}`);
  if (root === 'apidoc') return fail("its <apidoc> holds no <system>, so it is another tool's file");
  return fail(root ? `no format that can be read has the root element <${root}>` : 'it has no root element');
}

/** A folder is Apidox if it has Apidox's configuration, or no file of another format. */
function detectFolderFormat(files: FileSystem, folder: string): ImportFormat {
  const isApidox = filesIn(files, folder, ['.xml']).some((path) => CONFIG_FILES.includes(nameOf(path)));
  const holds = (name: ImportFormat): boolean => filesIn(files, folder, FORMATS[name].extensions ?? []).length > 0;
  return (isApidox ? undefined : FOLDER_FORMATS.find(holds)) ?? 'apidox';
}

/** Detects the format of a file or a folder. Of a CSV file, only the start is read. */
export function formatOfSource(source: ImportSource): SourceFormat {
  const { input, files } = source;
  if (files.kindOf(input.path) === 'folder') return detectFolderFormat(files, input.path);
  return detectFormat(
    formatOfExtension(input.path) === 'csv' ? source.readStart(input).text : source.text,
    input.shown,
  );
}
