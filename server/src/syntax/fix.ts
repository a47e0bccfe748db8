import type { Span } from './tree';

export interface Edit extends Span {
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** True if the author can have meant nothing else, so that fix-all may apply it without asking. */
  readonly safe?: boolean;
  /** True if it deletes text or is a guess. Such a fix is offered, but never as the preferred one. */
  readonly unlikely?: boolean;
}
