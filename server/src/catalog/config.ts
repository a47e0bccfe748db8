import { parentName } from '../model/names';
import type { Code, Level } from '../rule-table';
import type { Acceptance } from '../shared/accepting';
import type { UPDATE_FORMATS } from '../shared/formats';
import type { Span } from '../syntax/tree';

export const CONFIG_NAME = '.apidocrc.json';

/** A system or an API that the configuration names. `span` is the name's JSON string, with its quotes. */
export interface ConfigReference {
  readonly ref: string;
  readonly span: Span;
}

export interface Owners extends ConfigReference {
  readonly owners: readonly string[];
}

/** Where a system or an API gets its facts from. Only `apidoc update` reads it. */
export interface SourceEntry extends ConfigReference {
  /** From the configuration's folder. */
  readonly path: string;
  /** The path's JSON string, with its quotes. */
  readonly pathSpan: Span;
  /** Patterns for the new APIs to add, and for the APIs that are kept by hand. */
  readonly add: readonly string[];
  readonly keep: readonly string[];
  readonly from?: (typeof UPDATE_FORMATS)[number];
  readonly header?: boolean;
}

/** The contents of `.apidocrc.json`. */
export interface Config {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly rules: Readonly<Partial<Record<Code, Level>>>;
  /** The site's title. */
  readonly title?: string;
  /** A URL with `{cmdb}` in it. */
  readonly cmdbUrl?: string;
  /** A URL with `{path}` in it, and perhaps `{line}`. */
  readonly editUrl?: string;
  /** Base URLs by name, for trying a call. */
  readonly servers: Readonly<Record<string, string>>;
  readonly accept: readonly Acceptance[];
  readonly owners: readonly Owners[];
  readonly sources: readonly SourceEntry[];
}

export const NO_CONFIG: Config = {
  include: [],
  exclude: [],
  rules: {},
  servers: {},
  accept: [],
  owners: [],
  sources: [],
};

/** A subsystem has its parent's owners, unless it has its own. */
export function ownersOf({ owners }: Config, system: string): readonly string[] {
  for (let name: string | undefined = system; name !== undefined && owners.length > 0; name = parentName(name)) {
    const own = owners.findLast(({ ref }) => ref === name);
    if (own) return own.owners;
  }
  return [];
}

/** The names that a rename takes along, and that are reported if they name nothing. */
export function referencesIn({ owners, sources }: Config): readonly ConfigReference[] {
  return [...owners, ...sources];
}
