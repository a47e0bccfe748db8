import type { Named } from '../formats/import/importer';
import { ConversionError } from '../formats/outcome';
import type { Api, Synopsis, System } from '../model/types';
import type { UpdateNote } from '../shared/change-report';
import type { ImportFormat } from '../shared/formats';
import type { Element } from '../syntax/tree';
import type { Editor } from './editor';

/** A source that is missing, or lies where it may not be read. */
export class SourceUnavailable extends ConversionError {}

/** Where some APIs of the catalog come from: an entry of `sources`, or the command's arguments. */
export interface SourceSpec {
  /** The system, with its subsystems, or the one API that the source speaks for. */
  readonly ref: string;
  readonly input: Named;
  readonly from?: ImportFormat;
  readonly header?: boolean;
  /** It is an entry of `sources`. */
  readonly isConfigured?: true;
  /** Whether a new API of this name is added. */
  adds(name: string): boolean;
  /** Whether an API of this name is kept by hand. */
  keeps(name: string): boolean;
  /** Throws if a file may not be read. */
  guard?(file: Named): void;
}

/** One synopsis of the catalog, as it stands in the current round of edits. */
export interface Subject<Kind extends Synopsis = Synopsis> {
  readonly editor: Editor;
  readonly element: Element;
  readonly synopsis: Kind;
  readonly tell: (kind: UpdateNote['kind'], message: string) => void;
}

/** A table, a file or an operation that a source has. */
export interface Offer {
  /** What a fresh import makes of it. */
  readonly api: Api;
  /** What `add` may call it. The first is for messages. */
  readonly names: readonly string[];
  /** What is said when it is added. */
  readonly guesses?: readonly string[];
  /** The catalog's system that it belongs in, if that is not the source's `ref`. */
  readonly home?: string;
  /** Why nothing may be changed on its word. */
  readonly doubt?: string;
  /** Makes one round of the edits that bring the facts in line. It is called until it makes none. */
  update(subject: Subject): void;
}

export interface Source {
  readonly spec: SourceSpec;
  /** What it has, in the singular: `table or view`, `file` or `operation`. */
  readonly noun: string;
  readonly offers: readonly Offer[];
  /** The import's systems, whose descriptions belong to the source too. They go by their names in the catalog. */
  readonly systems?: ReadonlyMap<string, System>;
  speaksFor(synopsis: Synopsis): boolean;
  /** Makes the search by address. `all` are the catalog's synopses that the source speaks for. */
  finder(all: readonly Synopsis[]): (synopsis: Synopsis, api: Api) => readonly Offer[];
  /** What a synopsis that was not found is called now, if the source says so. */
  renamedTo?(synopsis: Synopsis, api: Api): Offer | undefined;
}

/** Narrows a list by each test in turn, but never to nothing. */
export function preferring<Item>(items: readonly Item[], ...tests: ((item: Item) => boolean)[]): readonly Item[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), items);
}
