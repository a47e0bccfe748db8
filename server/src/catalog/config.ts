import type { Code, Level } from '../rule-table';
import type { Acceptance } from '../shared/accepting';

export const CONFIG_NAME = '.apidocrc.json';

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
}

export const NO_CONFIG: Config = { include: [], exclude: [], rules: {}, servers: {}, accept: [] };
