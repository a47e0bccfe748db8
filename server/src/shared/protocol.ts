/** What the extension and the server say to each other beyond the Language Server Protocol. */
import type { Location, Position, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import type { FolderEntry } from '../files/file-system';
import type { Report } from './change-report';
import type { SourceFormat, TargetFormat } from './formats';
import type { SystemGraph } from './map/graph';

/** What kind of text the cursor is in: tags, the prose of the Markdown form, or text that no rule of ours may touch. */
export type Surroundings = 'markup' | 'prose' | 'verbatim';

/** A service's HTTP response, to be stored as a sample. */
export interface Sample {
  readonly code: number;
  readonly contentType?: string;
  readonly text: string;
}

export type { FileKind } from '../files/file-system';

export interface InitializationOptions {
  /** VS Code outlines and folds Markdown's headings itself, and has a command that reopens the completion list. */
  readonly isVsCode?: boolean;
  /** The client wants our notifications from the start, and not only after its first request of ours. */
  readonly notifications?: boolean;
  /** The client answers `apidoc/readFiles` for the URIs of these schemes, and the server leaves the disk alone. */
  readonly readsFiles?: readonly string[];
  /** For a server in a worker, the URL of the extension's `dist/web`. */
  readonly assets?: string;
  /** If false, git is never run. */
  readonly isTrusted?: boolean;
  /** The setting `apidoc.compareWith`, until the first `workspace/didChangeConfiguration`. */
  readonly compareWith?: string;
}

export interface DocumentStatus {
  readonly uri: string;
  readonly kind: 'apidoc' | 'quiet' | 'other';
  readonly reason: string;
  /** The configuration excludes it, so no edit makes it apidoc. */
  readonly isExcluded?: true;
  /** The file is quiet and has more headings, like a README. Markdown's own preview suits it better. */
  readonly looksLikeReadme?: true;
  /** The editor has decoded it wrongly. This is the right encoding, by its WHATWG name. */
  readonly reopenAs?: string;
}

/** The error's `data` when an edit is refused because it would damage files in other encodings. */
export interface ReopenFirst {
  readonly reopen: readonly { readonly uri: string; readonly encoding: string }[];
}

export interface Preview {
  /** `html` is left out for the keys that the request named as known. */
  readonly blocks: readonly { readonly key: string; readonly line: number; readonly html?: string }[];
  readonly servers: Readonly<Record<string, string>>;
}

export interface CatalogNode {
  /** The URI of the catalog's folder, or empty for the catalog that has no configuration. */
  readonly catalog: string;
  readonly kind: 'catalog' | 'system' | 'group' | 'api' | 'uses' | 'usedBy' | 'link' | 'unresolved';
  readonly name: string;
  readonly label: string;
  readonly description: string;
  readonly hasChildren: boolean;
  readonly location?: Location;
}

/** Picks a catalog by its key or by a document in it. The default, also for an unknown one, is the first. */
export interface CatalogChoice {
  readonly catalog?: string;
  readonly uri?: string;
}

/** What `workspace/symbol` takes besides the query. */
export interface SymbolOptions {
  /** The editor lists the Markdown headings that match, so their systems and APIs are left out. */
  readonly listsHeadings?: boolean;
}

/** What `workspace/willRenameFiles` takes besides the files. */
export interface MoveOptions {
  /** The old URIs of the moves after which VS Code's Markdown extension updates links too. */
  readonly seenByMarkdown?: readonly string[];
  /** If true, a closed file in a legacy encoding gives a `ReopenFirst` error. If not, the edit skips that file. */
  readonly canReopen?: boolean;
}

export interface FollowUpEdits {
  readonly edits: readonly TextEdit[];
  /** With a single edit at the cursor: the cursor's new offset in the edit's text. The default is its end. */
  readonly cursorAt?: number;
}

export interface Imported {
  readonly text: string;
  readonly notes: string[];
  /** These make a name for the new file. */
  readonly stem: string;
  readonly extension: string;
  readonly format: SourceFormat;
  /** What was read. For one of a series of migrations, that is their folder. */
  readonly uri: string;
  readonly system: string;
  readonly apis: readonly { readonly name: string; readonly summary: string; readonly tag?: string }[];
}

/** A request for one may fail with `ReopenFirst`. */
export interface Update {
  readonly edit: WorkspaceEdit;
  readonly report: Report;
  /** The URIs of the sources. They are read as they are saved. */
  readonly sources: readonly string[];
}

export interface Requests {
  'apidoc/preview': [{ uri: string; known?: readonly string[]; imageBase?: string }, Preview | null];
  'apidoc/map': [CatalogChoice, { catalog: string; graph: SystemGraph } | null];
  'apidoc/catalog': [{ parent?: CatalogNode }, CatalogNode[]];
  /** Where a reference, `system` or `system/api`, is defined. */
  'apidoc/locate': [CatalogChoice & { reference: string }, Location | null];
  /** Where a document's link to a path or an anchor leads. `isApidoc` is false of any other file. */
  'apidoc/follow': [{ uri: string; href: string }, { location: Location; isApidoc: boolean } | null];
  /** What a rule means, as a page of Markdown. */
  'apidoc/explain': [{ code: string }, string | null];
  /** A snippet to insert after the `>` or `</` before the position. */
  'apidoc/closingTag': [{ uri: string; position: Position }, string | null];
  /**
   * The edits to make after `>`, `/`, `[`, `<!--`, a quote or a line break, valid for that `version` of the text.
   * `since` has a range for each cursor, covering what was typed after that character.
   */
  'apidoc/followUp': [
    { uri: string; since: readonly Range[]; closesTags: boolean },
    { version: number; followUps: FollowUpEdits[] } | null,
  ];
  /** What the cursor is in, and whether the letter just typed there should open the completion list. */
  'apidoc/cursor': [
    { uri: string; position: Position; afterLetter?: boolean },
    { surroundings?: Surroundings; suggests: boolean },
  ];
  /** The images and links to put in place of a range, for the URIs of files that are dropped or pasted there. */
  'apidoc/fileLinks': [{ uri: string; range: Range; files: readonly string[] }, string | null];
  /** The edit that makes a quiet file count as apidoc. */
  'apidoc/adopt': [{ uri: string }, WorkspaceEdit];
  /** `output` is where the text will be saved. A refusal comes as a result, not as an error. */
  'apidoc/convert': [
    { uri: string; to: TargetFormat; output: string; lossy?: boolean },
    { text: string; notes: string[] } | { refusal: string },
  ];
  /** All changes since the base revision. `uris` has the report's files that still exist. */
  'apidoc/changes': [
    CatalogChoice,
    { revision: string; report: Report; uris: Record<string, string> } | { refusal: string },
  ];
  /** The edit that makes an answer the sample of its response, in the service that starts on that line. */
  'apidoc/sample': [
    { uri: string; line: number; action: string; sample: Sample },
    { edit: WorkspaceEdit; line: number } | { refusal: string },
  ];
  /**
   * Converts a file or a folder of another format. What is not on the server's disk is read through `apidoc/readFiles`.
   * With `apis`, only those are converted.
   */
  'apidoc/import': [{ uri: string; to: 'xml' | 'md'; apis?: readonly string[] }, Imported | { refusal: string }];
  /** Converts OpenAPI into the files of a system with a subsystem for each tag. */
  'apidoc/importByTag': [
    { uri: string; to: 'xml' | 'md' },
    { files: { name: string; text: string }[]; notes: string[] } | { refusal: string },
  ];
  /** The edit that brings a catalog in line with its configured sources. */
  'apidoc/update': [CatalogChoice, Update | { refusal: string }];
  /** The edit that adds some APIs of SQL, CSV or OpenAPI sources to the system on a line of an open document. */
  'apidoc/addApis': [
    { uri: string; line: number; sources: readonly { uri: string; apis: readonly string[] }[] },
    (Update & { system: string }) | { refusal: string },
  ];
}

/** `code` is `ENOENT` if there is nothing at the URI. */
export interface ReadFailure {
  readonly error: string;
  readonly code?: string;
}

/** `apidoc/readFiles`, from the server. The answers come in the order of the URIs. Bytes may be sent as base64. */
export type ReadFiles = [
  { folders: string[]; files: string[] },
  { folders: ({ entries: FolderEntry[] } | ReadFailure)[]; files: ({ content: Uint8Array | string } | ReadFailure)[] },
];

export interface Notifications {
  /** Sent when a document is opened, and whenever its status changes. */
  'apidoc/status': DocumentStatus;
  /** Some document, open or closed, has changed. */
  'apidoc/changed': { hasCatalog: boolean };
}

export type Params<Method extends keyof Requests> = Requests[Method][0];
export type Result<Method extends keyof Requests> = Requests[Method][1];

/** With this variable set to 1, `apidoc build` sends a `BuildEvent` over its IPC channel as things happen. */
export const BUILD_EVENTS = 'APIDOC_BUILD_EVENTS';
/** `stoppedByErrors` says that a forced build would go through. */
export type BuildEvent = { kind: 'progress'; done: number; total: number } | { kind: 'stoppedByErrors' };

/** The commands that the server puts into lenses and code actions, and the extension carries out. */
export const SHOW_USERS = 'apidoc.showUsers';
/** Takes a rule's code. In VS Code, the code of each problem is a link to this command. */
export const EXPLAIN_RULE = 'apidoc.explainRule';
export const OPEN_LOCATION = 'apidoc.openLocation';
export const APPLY_EDIT = 'apidoc.applyEdit';
export const REOPEN = 'apidoc.reopenWithEncoding';
export const ACCEPT_BREAK = 'apidoc.acceptBreak';
export const FIX_ALL = 'source.fixAll.apidoc';

/** A selector for one file. Globs have no escapes, so `*` becomes `[*]`, and `]` and `}` become `?`. */
export function selectorOfFile(scheme: string, path: string): { scheme: string; pattern: string } {
  return { scheme, pattern: path.replace(/[[\]{}*?]/g, (mark) => (mark === ']' || mark === '}' ? '?' : `[${mark}]`)) };
}

/** The keys at which VS Code's Emmet offers completions. They must trigger ours too. */
export const EMMET_KEYS = '.}*$]/>0123456789';
