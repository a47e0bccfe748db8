import { type Conflict, conflictAt, conflictsIn } from '../syntax/conflicts';
import { addProblem, type Problem } from '../syntax/problem';
import type { ReadTree } from '../syntax/reading';
import { descendants, type Span } from '../syntax/tree';

const MESSAGE = 'A merge conflict is not resolved here. Keep the right version, and remove the markers.';

/** Replaces all the problems inside a merge conflict with one problem for the conflict. */
export function withConflicts(tree: ReadTree, found: Problem[]): { problems: Problem[]; conflicts?: Span[] } {
  const candidates = conflictsIn(tree);
  if (candidates.length === 0) return { problems: found };
  const all = withSplitTags(tree, candidates);
  const breakingXml = new Set(
    tree.problems.filter(({ code }) => code === 'xml-syntax').map(({ span }) => conflictAt(all, span)),
  );
  const conflicts = all.filter((conflict) => !conflict.inCode || breakingXml.has(conflict));
  const problems = found.filter(({ code, span }) => code === 'limit-exceeded' || !conflictAt(conflicts, span));
  for (const conflict of conflicts) {
    const code = breakingXml.has(conflict) ? 'xml-syntax' : 'merge-conflict';
    addProblem(problems, { code, span: conflict.firstMarker, message: MESSAGE });
  }
  return { problems, conflicts };
}

/** A conflict among the attributes of a tag breaks the tag, so the tag counts as part of it. */
function withSplitTags({ root }: ReadTree, conflicts: Conflict[]): Conflict[] {
  const broken = descendants(root).filter((element) => element.broken && element.ending !== 'implied');
  const tagStarts = new Map(broken.map((element) => [element.contentSpan.start, element.start]));
  return conflicts.map((conflict) => ({ ...conflict, start: tagStarts.get(conflict.start) ?? conflict.start }));
}
