import { pairUp, shown } from '../changes/difference';
import { columnLines } from '../formats/export/xml';
import { groupBy } from '../model/group-by';
import type { Column } from '../model/types';
import type { Element } from '../syntax/tree';
import { isTrueOf } from './column-types';
import { withGuesses } from './renames';
import type { Subject } from './source';

/** A column of the document, with its element, or one of the source. */
export interface Listed extends Column {
  readonly element?: Element;
  /** Set if the source states the type. A guess, or a computed column's default, replaces nothing. */
  readonly isStated?: boolean;
  readonly formerNames?: readonly string[];
  /** The column that a view gives under this name. */
  readonly origin?: string;
}

/** Letter case and quotes need not agree. */
export function plainName(name: string): string {
  return name
    .normalize()
    .replace(/["`[\]]/g, '')
    .toLowerCase();
}

export function sayRemoved({ tell }: Subject, what: string, words: readonly (string | undefined)[]): void {
  const text = words.filter(Boolean).join('\n');
  if (text !== '') tell('note', `The ${what} is gone. Its text was: ${shown(text)}`);
}

export function sayGuessed({ tell }: Subject, what: string, from: string, to: string): void {
  tell('note', `Guessed that the ${what} ${shown(from)} is now called ${shown(to)}, and kept its text.`);
}

function fitsInPlaceOf(was: Listed, is: Listed): boolean {
  if (is.isStated) return isTrueOf(was.type, is.type);
  return was.type === 'string' || is.type === 'string' || isTrueOf(is.type, was.type) || isTrueOf(was.type, is.type);
}

/** One round: first the columns that stay or go, then the new ones, and last the order. */
export function updateColumns(
  subject: Subject,
  parent: Element,
  current: readonly Column[],
  wanted: readonly Listed[],
): void {
  const { editor } = subject;
  const elements = parent.elements('column');
  const old = current.map((column, index): Listed => ({ ...column, element: elements[index] }));
  const known = new Set(old.map(({ name }) => plainName(name)));
  // A column that the source has renamed goes by its old name, until the document has the new one.
  const oldNameOf = ({ name, element, formerNames = [] }: Listed): string | undefined =>
    element
      ? plainName(name)
      : known.has(plainName(name))
        ? undefined
        : formerNames.map(plainName).findLast((each) => known.has(each));
  const byName = pairUp(
    old,
    wanted,
    oldNameOf,
    ({ name }) => name,
    ({ name }) => plainName(name),
  );
  const byOrigin = pairUp(byName.removed, byName.added, ({ name, origin = name }) => plainName(origin));
  const sure = { ...byOrigin, pairs: [...byName.pairs, ...byOrigin.pairs] };
  const { pairs, guessed, removed, added } = withGuesses(old, wanted, sure, fitsInPlaceOf);

  const count = editor.edits.length;
  for (const [was, is] of [...byOrigin.pairs, ...guessed]) sayGuessed(subject, 'column', was.name, is.name);
  for (const [was, is] of pairs) {
    editor.setAttributes(was.element!, {
      ...(plainName(was.name) !== plainName(is.name) && { name: is.name }),
      ...(is.isStated && !isTrueOf(was.type, is.type) && { type: is.type }),
    });
    editor.fillText(was.element!, is.text);
  }
  for (const { element, name, text } of removed) {
    editor.remove(element!);
    sayRemoved(subject, `column ${shown(name)}`, [text]);
  }
  const elementOf = new Map(pairs.map(([was, is]) => [is, was.element!]));
  if (editor.edits.length > count) return;

  let last: Element | undefined;
  const runs = groupBy(wanted, (column) =>
    elementOf.has(column) ? void (last = elementOf.get(column)) : (last ?? parent),
  );
  for (const [after, columns] of runs)
    if (after) editor.add(editor.insertion(parent, columnLines(columns), after === parent ? undefined : after));
  if (added.length === 0)
    editor.reorder(
      elements,
      wanted.map((column) => elementOf.get(column)!),
    );
}
