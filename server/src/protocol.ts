/** What the extension and the server say to each other beyond the Language Server Protocol. Types and names only. */
import type { Location, Position, WorkspaceEdit } from 'vscode-languageserver';
import type { TargetFormat } from './formats/names';
import type { SystemGraph } from './render/map/view';

export interface InitializationOptions {
  /** VS Code outlines and folds Markdown's headings itself, and has a command that reopens the completion list. */
  readonly isVsCode?: boolean;
}

export interface DocumentStatus {
  readonly uri: string;
  readonly kind: 'apidoc' | 'quiet' | 'other';
  readonly reason: string;
  /** The editor has decoded it wrongly. This is the right encoding, by its WHATWG name. */
  readonly reopenAs?: string;
}

/** The `data` of the error that refuses a rename which would damage files in other encodings. */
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

/** A catalog, by its own key or by a document in it. With neither, or with an unknown one, the first. */
export interface CatalogChoice {
  readonly catalog?: string;
  readonly uri?: string;
}

export interface Requests {
  'apidoc/preview': [{ uri: string; known?: readonly string[]; imageBase?: string }, Preview | null];
  'apidoc/map': [CatalogChoice, { catalog: string; graph: SystemGraph } | null];
  'apidoc/catalog': [{ parent?: CatalogNode }, CatalogNode[]];
  /** Where a reference, `system` or `system/api`, is defined. */
  'apidoc/locate': [CatalogChoice & { reference: string }, Location | null];
  /** A snippet to insert after the `>` or `</` before the position. */
  'apidoc/closingTag': [{ uri: string; position: Position }, string | null];
  /** The edit after which a quiet file counts as apidoc. */
  'apidoc/adopt': [{ uri: string }, WorkspaceEdit];
  /** `output` is where the text will be saved. A refusal is an answer, with the reason. */
  'apidoc/convert': [
    { uri: string; to: TargetFormat; output: string; lossy?: boolean },
    { text: string; notes: string[] } | { refusal: string },
  ];
}

export interface Notifications {
  /** For an open document, on opening and whenever it differs. */
  'apidoc/status': DocumentStatus;
  /** Some document, open or closed, has changed. */
  'apidoc/changed': { hasCatalog: boolean };
}

export type Params<Method extends keyof Requests> = Requests[Method][0];
export type Result<Method extends keyof Requests> = Requests[Method][1];

/** The commands that the server puts into lenses and code actions, and the extension carries out. */
export const SHOW_USERS = 'apidoc.showUsers';
export const REOPEN = 'apidoc.reopenWithEncoding';
export const FIX_ALL = 'source.fixAll.apidoc';
