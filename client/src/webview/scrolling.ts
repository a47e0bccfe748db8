import type { Blocks } from './blocks';

interface Mark {
  readonly line: number;
  /** From the top of the window. */
  readonly top: number;
}

/** Pairs of source line and position within one block, and at its end. Both values ascend. */
function marksOf({ list }: Blocks, index: number): Mark[] {
  const { element, line } = list[index];
  const box = element.getBoundingClientRect();
  const marks: Mark[] = [{ line, top: box.top }];
  const endLine = list[index + 1]?.line ?? Infinity;
  for (const inner of element.querySelectorAll<HTMLElement>('[data-line]')) {
    const mark = { line: line + Number(inner.dataset.line), top: inner.getBoundingClientRect().top };
    if (mark.line > marks.at(-1)!.line && mark.line < endLine && mark.top > marks.at(-1)!.top) marks.push(mark);
  }
  return [...marks, { line: endLine === Infinity ? marks.at(-1)!.line + 3 : endLine, top: box.bottom }];
}

function interpolate(marks: readonly Mark[], from: keyof Mark, to: keyof Mark, value: number): number {
  const index = Math.min(
    Math.max(
      0,
      marks.findLastIndex((mark) => mark[from] <= value),
    ),
    marks.length - 2,
  );
  const [a, b] = [marks[index], marks[index + 1]];
  return a[to] + (b[to] - a[to]) * Math.min(1, Math.max(0, (value - a[from]) / (b[from] - a[from] || 1)));
}

export function scrollToLine(blocks: Blocks, line: number): void {
  const index = blocks.list.findLastIndex((block) => block.line <= line);
  if (index < 0 || line === 0) return window.scrollTo(0, 0);
  // An off-screen block has only an estimated size, so scroll to it before measuring.
  blocks.list[index].element.scrollIntoView();
  window.scrollBy(0, interpolate(marksOf(blocks, index), 'line', 'top', line));
}

export function lineAtTop(blocks: Blocks): number {
  if (window.scrollY === 0 || blocks.list.length === 0) return 0;
  let [low, high] = [0, blocks.list.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (blocks.list[middle].element.getBoundingClientRect().top <= 0) low = middle;
    else high = middle - 1;
  }
  return interpolate(marksOf(blocks, low), 'top', 'line', 0);
}
