import type { XmlLines } from '../formats/xml-lines';
import { defaultOf } from '../model/schema';
import { lineEnd, skipSpace, skipSpaceBack } from '../syntax/characters';
import {
  eolOf,
  escapeAttribute,
  escapeText,
  indentAt,
  insert,
  remove,
  removeAttribute,
  replace,
  setValue,
} from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import { type Element, type Span, Text, textOf, type Tree, Trivia } from '../syntax/tree';

const OPENS_TEXT = /^ *<(?:content|description|examples|command)>(?:<!\[CDATA\[)?$/;

/** Gathers one round of edits to one system or API. They keep the document's layout, and touch nothing else. */
export class Editor {
  readonly edits: Edit[] = [];
  readonly eol: string;

  /** `unit` is one level of the document's indentation. */
  constructor(
    readonly tree: Tree,
    private readonly unit: string,
  ) {
    this.eol = eolOf(tree.text);
  }

  /** Takes all of the edits or none. Those that would overlap an earlier edit are made again in the next round. */
  add(...edits: Edit[]): void {
    const clash = (a: Edit, b: Edit): boolean =>
      (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end);
    if (!edits.some((edit) => this.edits.some((other) => clash(edit, other)))) this.edits.push(...edits);
  }

  /** A value that is undefined, or the default, removes its attribute. */
  setAttributes(element: Element, values: Readonly<Record<string, string | undefined>>): void {
    const edits: Edit[] = [];
    let added = '';
    for (const [name, value] of Object.entries(values)) {
      const attribute = element.attribute(name);
      const isDefault = value === undefined || value === defaultOf(element.name, name);
      if (attribute?.value === value) continue;
      if (attribute)
        edits.push(isDefault ? removeAttribute(this.tree, attribute) : setValue(this.tree, attribute, value));
      else if (!isDefault) added += ` ${name}="${escapeAttribute(value)}"`;
    }
    this.add(...edits, ...(added ? [insert((element.attributes.at(-1) ?? element.nameSpan).end, added)] : []));
  }

  /** The edits that give an element a text. Comments in it stay. */
  textEdits(element: Element, text: string): Edit[] {
    const old = element.children.filter((node) => node instanceof Text);
    const start = skipSpaceBack(this.tree.text, element.end - 2);
    if (element.ending === 'empty')
      return [{ start, end: element.end, text: `>${escapeText(text)}</${element.name}>` }];
    if (old.length === 0) return [insert(element.contentSpan.end, escapeText(text))];
    return old.map((node, index) => replace(node, index === 0 ? escapeText(text) : ''));
  }

  setText(element: Element, text: string): void {
    this.add(...this.textEdits(element, text));
  }

  fillText(element: Element, text: string): void {
    if (text !== '' && textOf(element).trim() === '') this.setText(element, text);
  }

  remove(span: Span): void {
    this.add(remove(this.tree, span));
  }

  /** Lines from the XML writer, in the document's indentation. The first comes without any, to stand at an offset. */
  laidOut(lines: XmlLines, indent: string): string {
    /** Inside a text, what lies beyond its own level is the text's indentation, and stays as it is. */
    let deepest = Infinity;
    const indented = lines.map((line, index) => {
      const level = Math.min(deepest, Math.floor(/^ */.exec(line)![0].length / 2));
      if (line !== '' && level < deepest) deepest = OPENS_TEXT.test(line) ? level + 1 : Infinity;
      return line && (index > 0 ? indent : '') + this.unit.repeat(level) + line.slice(2 * level);
    });
    return indented.join('\n').replaceAll('\n', this.eol);
  }

  replacement(element: Element, lines: XmlLines): Edit {
    return replace(element, this.laidOut(lines, indentAt(this.tree.text, element.start) ?? ''));
  }

  /** The edit that adds children after one of the element's children, or else first. */
  insertion(parent: Element, items: readonly XmlLines[], after?: Element): Edit {
    const { text } = this.tree;
    const outer = indentAt(text, parent.start);
    const sibling = after ?? parent.elements().at(0);
    const indent = sibling ? indentAt(text, sibling.start) : outer === undefined ? undefined : outer + this.unit;
    const lead = indent === undefined ? '' : this.eol + indent;
    const markup = items
      .map(
        (lines) =>
          (lines[0] === '' && lead ? this.eol + lead : lead) +
          this.laidOut(lines[0] === '' ? lines.slice(1) : lines, indent ?? ''),
      )
      .join('');
    const closingLine = lead && this.eol + (outer ?? '');
    if (parent.ending === 'empty')
      return {
        start: skipSpaceBack(text, parent.end - 2),
        end: parent.end,
        text: `>${markup}${closingLine}</${parent.name}>`,
      };
    const { start, end } = parent.contentSpan;
    return insert(after ? this.withComments(after).end : start, start === end ? markup + closingLine : markup);
  }

  /** Puts the elements in a new order. Each takes the place of another, and its comments go along. */
  reorder(elements: readonly Element[], wanted: readonly Element[]): void {
    const [from, to] = [wanted, elements].map((list) => list.map((element) => this.withComments(element)));
    const moved = to.flatMap((span, index) =>
      elements[index] === wanted[index] ? [] : replace(span, this.tree.text.slice(from[index].start, from[index].end)),
    );
    this.add(...moved);
  }

  /** An element with the comments on the lines right above it, and the one after it on its line. */
  private withComments(element: Element): Span {
    const { text } = this.tree;
    const siblings = element.parent!.children.filter((node) => !(node instanceof Text && node.value.trim() === ''));
    const index = siblings.indexOf(element);
    let { start, end } = element;
    for (let at = index - 1; siblings[at] instanceof Trivia && indentAt(text, siblings[at].start) !== undefined; at--)
      start = siblings[at].start;
    const next = siblings.at(index + 1);
    if (next instanceof Trivia && skipSpace(text, end) < lineEnd(text, end)) end = next.end;
    return { start, end };
  }

  /** The end of the last line with text before an offset. Spaces at the end of that line belong to it. */
  endOfTextBefore(offset: number): number {
    const { text } = this.tree;
    return Math.min(offset, lineEnd(text, skipSpaceBack(text, offset)));
  }
}
