/** The model: what a document says, with every default filled in. Plain data, free of paths and positions. */

export type Dataflow = 'pull' | 'push' | 'both';

export interface Apidoc {
  systems: System[];
}

export interface System {
  refname: string;
  cmdb?: string;
  abstract: string;
  /** As written. `withDerivedValues` adds `server` and `client`. */
  classes: string[];
  uses: Uses[];
  links: Link[];
  description?: Prose;
  apis: Api[];
}

export interface Uses {
  ref: string;
  /** As written. The default depends on the API that is used, which may be in another document. */
  dataflow?: Dataflow;
  text: string;
}

export interface Link {
  href: string;
  role?: string;
  text: string;
}

/** Markdown has lost its common indentation; XHTML is serialised markup. */
export interface Prose {
  format: 'markdown' | 'xhtml';
  text: string;
}

export interface Api {
  refname: string;
  dataflow: Dataflow;
  abstract: string;
  synopsis: Synopsis[];
  description?: Prose;
  examples?: Prose;
}

export type Synopsis = HttpService | DataFile | Relation | Command | FuncSynopsis | OtherSynopsis;

export interface HttpService {
  kind: 'httpservice';
  action: string;
  /** In upper case. */
  method: string;
  enctype: string;
  contentType?: string;
  headers: Header[];
  content?: string;
  /** The declared params, followed by one for each placeholder that no param declares. */
  params: Param[];
  responses: Response[];
}

export interface Param {
  name: string;
  type: string;
  /** The allowed values, if the type is an enum. */
  values?: string[];
  default?: string;
  optional: boolean;
  in: 'url' | 'query' | 'body';
  text: string;
}

export interface Response {
  code: number;
  message: string;
  contentType?: string;
  label?: string;
  headers: Header[];
  content?: string;
}

export interface Header {
  name: string;
  value: string;
}

export interface DataFile {
  kind: 'file';
  host: string;
  path: string;
  contentType: string;
  charset: string;
  content?: string;
  csv?: { separator: string; eol: string; escape: string; columns: Column[] };
  xml?: { schema?: string; xhtml: string };
}

export interface Relation {
  kind: 'dbtable' | 'dbview';
  database?: string;
  viewname: string;
  columns: Column[];
}

export interface Column {
  name: string;
  type: string;
  text: string;
}

export interface Command {
  kind: 'command';
  text: string;
}

export interface FuncSynopsis {
  kind: 'funcsynopsis';
  /** Each prototype as it would be written in C. */
  prototypes: string[];
  /** The element itself, serialised. */
  xml: string;
}

/** A child of `synopsis` that the format does not define. */
export interface OtherSynopsis {
  kind: 'other';
  name: string;
  xml: string;
}
