import { afterLineEnd, lineEnd, lineStart, skipSpace } from '../../syntax/characters';
import { eolOf, indentAt, remove, replace } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { type Element, type Node, Text, type Tree, Trivia } from '../../syntax/tree';
import type { Report } from '../rule';

function isFiller(node: Node): boolean {
  return node instanceof Trivia || (node instanceof Text && skipSpace(node.value, 0) === node.value.length);
}

/** Reports an empty synopsis. Text in it, a broken tag and a second synopsis have their own errors. */
export function checkSynopsis(synopsis: Element, report: Report): void {
  if (!synopsis.children.every(isFiller) || synopsis.broken || synopsis.ending === 'missing') return;
  if (synopsis.parent!.elements('synopsis').length > 1) return;
  const message = 'A synopsis needs at least one element, such as <httpservice> or <file>. Add one, or remove it.';
  report('empty-synopsis', synopsis.nameSpan, message, (tree) => [removeSynopsis(tree, synopsis)]);
}

function removeSynopsis(tree: Tree, synopsis: Element): Fix {
  const { text } = tree;
  const comments = synopsis.children.filter((node) => node instanceof Trivia);
  if (comments.length > 0) {
    const gap = eolOf(text) + (indentAt(text, synopsis.start) ?? '');
    const kept = comments.map(({ start, end }) => text.slice(start, end)).join(gap);
    return { title: 'Remove the synopsis, and keep its comments', edits: [replace(synopsis, kept)] };
  }
  const edit = remove(tree, synopsis);
  // Keep only one of the blank lines around it.
  const followsBlank = /(?:\n\r?\n|\r\r)$/.test(text.slice(Math.max(0, edit.start - 3), edit.start));
  const blankFollows = lineStart(text, edit.end) === edit.end && lineEnd(text, edit.end) === edit.end;
  const end = followsBlank && blankFollows ? afterLineEnd(text, edit.end) : edit.end;
  return { title: 'Remove the empty synopsis', edits: [{ ...edit, end }] };
}
