import type { Span } from '../../syntax/tree';

export interface Item {
  readonly label: string;
  readonly kind: 'element' | 'attribute' | 'value' | 'system' | 'api' | 'snippet' | 'file' | 'folder' | 'anchor';
  /** What replaces the span; the label if absent. */
  readonly insert?: string;
  readonly isSnippet?: boolean;
  /** Shown beside the label. */
  readonly detail?: string;
  /** Markdown. */
  readonly documentation?: string;
  /** What typing is matched against; the label if absent. */
  readonly filter?: string;
  /** The cursor lands where there is more to complete. */
  readonly continues?: boolean;
}

/** The items are in the order in which they should be shown. */
export interface Completions {
  readonly span: Span;
  readonly items: readonly Item[];
  /** There are more, so typing on must ask again. */
  readonly incomplete?: boolean;
}
