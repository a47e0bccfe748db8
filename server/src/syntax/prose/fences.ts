import { matchAt } from '../characters';

export const FENCE = /`{3,}|~{3,}/y;

/** The marks of the fence that opens at the offset, if one does. */
export function fenceAt(line: string, first: number): string | undefined {
  const marks = matchAt(FENCE, line, first)?.[0];
  return marks && (marks[0] === '~' || !line.includes('`', first + marks.length)) ? marks : undefined;
}
