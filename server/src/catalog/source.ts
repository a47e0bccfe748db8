import { Lines } from '../syntax/lines';
import type { Damage } from '../syntax/reading';
import type { Span } from '../syntax/tree';

/**
 * The text in an editor. `TextDocument` does this job too, but spends milliseconds on each edit of a large text, and
 * does not say what changed.
 */
export class Source {
  private index: Lines | undefined = undefined;
  private damage: Damage | undefined = undefined;

  constructor(public text: string) {}

  get lines(): Lines {
    return (this.index ??= new Lines(this.text));
  }

  edit({ start, end }: Span, inserted: string): void {
    const newEnd = start + inserted.length;
    // Joining gives a flat string; `+` would leave a rope for every later read to go through.
    this.text = [this.text.slice(0, start), inserted, this.text.slice(end)].join('');
    this.index?.update(this.text, start, end, newEnd);
    const earlier = this.damage ?? { start, oldEnd: start, newEnd: start };
    const reach = Math.max(earlier.newEnd, end);
    this.damage = {
      start: Math.min(earlier.start, start),
      oldEnd: earlier.oldEnd + reach - earlier.newEnd,
      newEnd: reach + newEnd - end,
    };
  }

  /** Returns one span that covers all edits since the last call. */
  takeDamage(): Damage | undefined {
    const { damage } = this;
    this.damage = undefined;
    return damage;
  }
}
