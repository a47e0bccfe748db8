import { extensionOf } from '../files/paths';
import { listOf } from '../syntax/problem';

interface Format {
  /** Its name in messages and lists. */
  readonly title: string;
  /** `apidoc` is a form of our own. An `import` has its reader in formats/import/. */
  readonly reads?: 'apidoc' | 'import';
  /** For a format that is a folder of files: the file that stands for the folder in the editor's dialog. */
  readonly folderFile?: string;
  /** For a format that its content does not give away: the extensions of its files. A folder of them is read as one. */
  readonly extensions?: readonly string[];
  /** For a format that can be written: its description in the editor's list, and its file extension. */
  readonly writes?: { readonly description: string; readonly extension: string };
}

/**
 * Every format, by its name in `--from` and `--to`. Help, detection, messages and the editor's lists use this.
 * Detection tries the imports in this order.
 */
const TABLE = {
  xml: {
    title: 'apidoc XML',
    reads: 'apidoc',
    writes: { description: 'what other apidoc tools read', extension: '.xml' },
  },
  md: {
    title: 'apidoc Markdown',
    reads: 'apidoc',
    writes: { description: 'the form for writing by hand', extension: '.md' },
  },
  apidox: { title: 'Apidox', reads: 'import', folderFile: 'config.xml' },
  mozilla: { title: 'Mozilla APIDOC', reads: 'import' },
  mxmldoc: { title: 'mxmldoc', reads: 'import' },
  json: { title: 'JSON', writes: { description: 'the model, with derived values', extension: '.json' } },
  docbook: {
    title: 'DocBook 5',
    writes: { description: 'a refentry for each system and API', extension: '.docbook.xml' },
  },
  man: { title: 'Manual page', writes: { description: 'for man', extension: '.7' } },
  openapi: {
    title: 'OpenAPI',
    reads: 'import',
    writes: { description: 'the HTTP services, in version 3.1', extension: '.openapi.json' },
  },
  sql: { title: 'SQL', reads: 'import', extensions: ['.sql', '.ddl'] },
  csv: { title: 'CSV', reads: 'import', extensions: ['.csv', '.tsv'] },
} as const satisfies Record<string, Format>;

type Name = keyof typeof TABLE;
type NamesWith<Part> = { [Each in Name]: (typeof TABLE)[Each] extends Part ? Each : never }[Name];

export type SourceFormat = NamesWith<{ reads: string }>;
export type ImportFormat = NamesWith<{ reads: 'import' }>;
export type TargetFormat = NamesWith<{ writes: object }>;

export const FORMATS: Readonly<Record<Name, Format>> = TABLE;

const NAMES = Object.keys(FORMATS) as Name[];
export const SOURCES = NAMES.filter((name) => FORMATS[name].reads) as SourceFormat[];
export const IMPORTS = NAMES.filter((name) => FORMATS[name].reads === 'import') as ImportFormat[];
export const TARGETS = NAMES.filter((name) => FORMATS[name].writes) as TargetFormat[];
export const FOLDER_FORMATS = IMPORTS.filter((name) => FORMATS[name].folderFile ?? FORMATS[name].extensions);

/** What `apidoc update` can take as a source. */
export const UPDATE_FORMATS = ['sql', 'csv', 'openapi'] as const satisfies ImportFormat[];

export function formatOfExtension(file: string): ImportFormat | undefined {
  return IMPORTS.find((name) => FORMATS[name].extensions?.includes(extensionOf(file).toLowerCase()));
}

/** For example "Apidox, mxmldoc or OpenAPI". */
export function titlesOf(names: readonly Name[], conjunction: 'or' | 'nor' = 'or'): string {
  const titles = names.map((name) => FORMATS[name].title);
  return listOf(titles, conjunction);
}
