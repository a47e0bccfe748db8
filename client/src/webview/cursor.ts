import type { Blocks } from './blocks';

const MARK = 'at-cursor';
/** The least distance, in pixels, between the marked element and the window's edge. */
const MARGIN = 48;

/** The part of the page that a source line belongs to, and the lines that it stands for. */
function partAt({ list }: Blocks, line: number): { element: HTMLElement; from: number; to: number } | undefined {
  const index = Math.max(
    0,
    list.findLastIndex((block) => block.line <= line),
  );
  const block = list.at(index);
  if (!block) return undefined;
  const part = { element: block.element, from: -Infinity, to: list[index + 1]?.line ?? Infinity };
  for (const element of block.element.querySelectorAll<HTMLElement>('[data-line], :not(button)[data-target-line]')) {
    const from = block.line + Number(element.dataset.line ?? element.dataset.targetLine);
    if (from > line) part.to = Math.min(part.to, from);
    else if (from >= part.from) Object.assign(part, { element: element.closest('pre') ?? element, from });
  }
  return part;
}

/** Marks what the editor's cursor is in, and keeps that in view. */
export class CursorMark {
  private element: HTMLElement | undefined = undefined;
  private line: number | undefined = undefined;

  constructor(private readonly blocks: Blocks) {}

  /** Runs `change`, and scrolls so that the marked element stays put if something is added above it. */
  across(change: () => void): void {
    const before = this.element?.getBoundingClientRect();
    this.element?.classList.remove(MARK);
    change();
    const after = this.line === undefined ? undefined : partAt(this.blocks, this.line)?.element.getBoundingClientRect();
    if (before && after && before.bottom > 0 && before.top < window.innerHeight && window.scrollY > 0)
      window.scrollBy(0, after.top - before.top);
  }

  /** Without a line, it marks the last one again. */
  show(line: number | undefined = this.line, scrolls: boolean = false): void {
    this.line = line;
    this.element?.classList.remove(MARK);
    const part = line === undefined ? undefined : partAt(this.blocks, line);
    this.element = part?.element;
    if (!part) return;
    part.element.classList.add(MARK);
    if (!scrolls) return;

    // An off-screen block has only an estimated size, so scroll to it before measuring.
    const section = part.element.closest('section')!.getBoundingClientRect();
    if (section.bottom < 0 || section.top > window.innerHeight) part.element.scrollIntoView({ block: 'center' });
    let { top, bottom } = part.element.getBoundingClientRect();
    if (bottom - top > window.innerHeight - 4 * MARGIN) {
      // If the element is too tall for the window, show the part around the cursor's line.
      const lines = Math.min(
        part.to - part.from,
        (bottom - top) / parseFloat(getComputedStyle(part.element).lineHeight) || Infinity,
      );
      top += (bottom - top) * Math.min(1, (line! - part.from) / lines || 0) - MARGIN;
      bottom = top + 3 * MARGIN;
    }
    const [above, below] = [top - MARGIN, bottom + MARGIN - window.innerHeight];
    const isFar = top > window.innerHeight || bottom < 0;
    if (isFar) window.scrollBy(0, (above + below) / 2);
    else if (above < 0) window.scrollBy(0, above);
    else if (below > 0) window.scrollBy(0, below);
  }

  clear(): void {
    this.line = undefined;
  }
}
