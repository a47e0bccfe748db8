import type { Dataflow } from '../../model/types';

export interface SystemNode {
  readonly name: string;
  readonly abstract: string;
  readonly classes: readonly string[];
  readonly deprecated?: true;
  readonly unresolved: boolean;
}

export interface Dependency {
  readonly user: string;
  readonly provider: string;
  readonly api?: string;
  /** Whether the API that is used is deprecated. */
  readonly deprecated?: true;
  readonly dataflow: Dataflow;
  readonly unresolved: boolean;
}

/** Plain data, which travels to the page that draws it. */
export interface SystemGraph {
  readonly systems: readonly SystemNode[];
  readonly dependencies: readonly Dependency[];
}
