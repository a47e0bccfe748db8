import type { Span } from '../../syntax/tree';

export interface Item {
  readonly label: string;
  readonly kind: 'element' | 'attribute' | 'value' | 'system' | 'api' | 'snippet' | 'file' | 'folder' | 'anchor';
  /** What replaces the span; the label if absent. */
  readonly insert?: string;
  readonly isSnippet?: boolean;
  readonly deprecated?: boolean;
  /** Shown beside the label. */
  readonly detail?: string;
  /** Markdown. */
  readonly documentation?: string;
  /** What typing is matched against; the label if absent. */
  readonly filter?: string;
  /** True if there is more to complete where the cursor lands, so that the list should open again. */
  readonly continues?: boolean;
}

/** The items are in the order in which they should be shown. */
export interface Completions {
  readonly span: Span;
  readonly items: readonly Item[];
  /** True if the list was cut short, so that the editor must ask again as the author types. */
  readonly incomplete?: boolean;
}
