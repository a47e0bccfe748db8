import { skipSpaceBack } from '../syntax/characters';
import { descendants, Trivia } from '../syntax/tree';
import type { Context } from './common/context';

export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly isComment: boolean;
}

/** The folding ranges. A fold leaves the end tag visible. Markdown sections are skipped if the editor folds them. */
export function foldsOf({ document }: Context, editorKnowsMarkdown: boolean): Fold[] {
  const { lines, tree, text } = document;
  const folds: Fold[] = [];
  const add = (start: number, endLine: number, isComment: boolean): void => {
    const startLine = lines.lineOf(start);
    if (endLine > startLine) folds.push({ startLine, endLine, isComment });
  };
  for (const element of [tree.root, ...descendants(tree.root)]) {
    const lastLine = lines.lineOf(skipSpaceBack(text, element.end, element.start));
    if (element.ending !== 'implied') add(element.start, lastLine - (element.ending === 'tag' ? 1 : 0), false);
    else if (!editorKnowsMarkdown && (element.name === 'system' || element.name === 'api'))
      add(element.start, lastLine, false);
    for (const node of element.children) if (node instanceof Trivia) add(node.start, lines.lineOf(node.end), true);
  }
  return folds;
}
