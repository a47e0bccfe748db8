import type { Change, Correction } from './changes';
import { startTagOfLast, tagsIn } from './tags';

/** Text that we inserted for the author. */
interface Added extends Correction {
  /**
   * For text after the cursor, such as an end tag: where it was inserted. The element's content starts there.
   * Without it, the text lies before the cursor: it is the `name>` that completed a `</`.
   */
  contentStart?: number;
}

const MAX_ADDED = 200;
/** What Enter inserts between two tags. The second line lies after the cursor. */
const OPENED_LINE = /^\r?\n[ \t]*(\r?\n[ \t]*)$/;

/** Whether the content of an element ends with that element's own end tag, and not with a nested one of the same name. */
function endsWithOwn(closer: string, content: string): boolean {
  if (!closer.startsWith('</')) return content.endsWith(closer);
  const whole = closer.replace('/', '') + content;
  const tags = tagsIn(whole);
  return tags.at(-1)!.end === whole.length && startTagOfLast(tags)?.start === 0;
}

/** Moves a stretch past a change. False if the change was inside it. */
function moves(stretch: Correction, { rangeOffset, rangeLength, text }: Change): boolean {
  if (rangeOffset + rangeLength > stretch.start) return rangeOffset >= stretch.end;
  const afterCursor = rangeOffset + rangeLength === stretch.start ? (OPENED_LINE.exec(text)?.[1] ?? '') : '';
  stretch.start += text.length - rangeLength - afterCursor.length;
  stretch.end += text.length - rangeLength;
  return true;
}

/**
 * Remembers the closing marks that we added to one document, and notices when the author types one of them too. The
 * extra copy then goes into `surplus`.
 *
 * This needs no server, and removing the surplus gives the same text however late that happens.
 */
export class Duplicates {
  surplus: Correction[] = [];
  private added: Added[] = [];

  constructor(private readonly textOf: (start: number, end: number) => string) {}

  add(start: number, text: string, side: 'before cursor' | 'after cursor'): void {
    const contentStart = side === 'after cursor' ? start : undefined;
    this.added = [...this.added.slice(-MAX_ADDED), { start, end: start + text.length, text, contentStart }];
  }

  /** What was added is the author's from now on. */
  clear(): void {
    this.added = [];
  }

  /** Whether text that we added starts at the offset. */
  isAdded(offset: number): boolean {
    return this.added.some(({ start }) => start === offset);
  }

  /** Follows the changes of one event, which come last first. What they touch is the author's from now on. */
  follow(changes: readonly Change[]): void {
    for (const change of changes) {
      this.surplus = this.surplus.filter((stretch) => moves(stretch, change));
      this.added = this.added.filter((stretch) => moves(stretch, change));
      for (const each of this.added)
        if (each.contentStart !== undefined && change.rangeOffset < each.contentStart)
          each.contentStart = Math.max(change.rangeOffset, each.contentStart - change.rangeLength) + change.text.length;
    }
  }

  /** Checks whether the `>` before the offset ends a second copy of something that we added. */
  checkAt(offset: number): void {
    const retyped = this.added.find(
      ({ end, text, contentStart }) =>
        contentStart === undefined && end + text.length === offset && this.textOf(end, offset) === text,
    );
    const next = this.added
      .filter(({ start, contentStart }) => contentStart !== undefined && start >= offset)
      .sort((a, b) => a.start - b.start)
      .at(0);
    if (retyped) this.surplus.push({ start: retyped.end, end: offset, text: '' });
    else if (
      next &&
      this.withoutSurplus(offset, next.start).trim() === '' &&
      endsWithOwn(next.text, this.withoutSurplus(next.contentStart!, offset))
    ) {
      this.surplus = [
        ...this.surplus.filter(({ start }) => start < offset || start >= next.end),
        { start: offset, end: next.end, text: '' },
      ];
    } else return;
    this.added = this.added.filter((each) => each !== (retyped ?? next));
  }

  private withoutSurplus(from: number, to: number): string {
    let text = '';
    for (const { start, end } of this.surplus.toSorted((a, b) => a.start - b.start)) {
      if (start < from || end > to) continue;
      text += this.textOf(from, start);
      from = end;
    }
    return text + this.textOf(from, to);
  }
}
