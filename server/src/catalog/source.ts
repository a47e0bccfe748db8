import { Lines } from '../syntax/lines';
import type { ChangedRange } from '../syntax/reading';
import type { Span } from '../syntax/tree';

/**
 * The text in an editor. `TextDocument` does this job too, but spends milliseconds on each edit of a large text, and
 * does not say what changed.
 */
export class Source {
  private index: Lines | undefined = undefined;
  private changedRange: ChangedRange | undefined = undefined;

  constructor(public text: string) {}

  get lines(): Lines {
    return (this.index ??= new Lines(this.text));
  }

  edit({ start, end }: Span, inserted: string): void {
    const newEnd = start + inserted.length;
    // Joining gives a flat string; `+` would leave a rope for every later read to go through.
    this.text = [this.text.slice(0, start), inserted, this.text.slice(end)].join('');
    this.index?.update(this.text, start, end, newEnd);
    const earlier = this.changedRange ?? { start, oldEnd: start, newEnd: start };
    const reach = Math.max(earlier.newEnd, end);
    this.changedRange = {
      start: Math.min(earlier.start, start),
      oldEnd: earlier.oldEnd + reach - earlier.newEnd,
      newEnd: reach + newEnd - end,
    };
  }

  /** Returns one span that covers all edits since the last call. */
  takeChangedRange(): ChangedRange | undefined {
    const { changedRange } = this;
    this.changedRange = undefined;
    return changedRange;
  }
}
