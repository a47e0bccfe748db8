import { SCHEMA } from '../model/schema';
import { skipSpace, skipSpaceBack } from '../syntax/characters';
import { eolOf } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import type { ReadTree } from '../syntax/reading';
import { descendants, Element, type Node, type Span, Text } from '../syntax/tree';

/**
 * Lays out the XML: a line for each child of an element that holds only elements, and tidy tags. Every edit replaces
 * white space between pieces of markup, so text, comments, CDATA and the model stay as they are. XML with a syntax
 * error is left alone: the whole file, or in Markdown that synopsis.
 */
export function format(tree: ReadTree, indent: string, within?: Span): Edit[] {
  const broken = tree.problems.filter(({ code }) => code === 'xml-syntax' || code === 'limit-exceeded');
  const layout = new Layout(tree.text, indent);
  if (tree.form === 'xml') {
    if (broken.length === 0) layout.document(tree.root);
  } else {
    const starts = broken.map(({ span }) => span.start).sort((a, b) => a - b);
    let next = 0;
    for (const element of descendants(tree.root)) {
      if (element.name !== 'synopsis' || element.parent?.ending !== 'implied') continue;
      while (starts[next] < element.start) next++;
      if (!(starts[next] <= element.end)) layout.element(element, 0);
    }
  }
  return within ? layout.edits.filter(({ start, end }) => start <= within.end && within.start <= end) : layout.edits;
}

class Layout {
  readonly edits: Edit[] = [];
  private readonly eol: string;

  constructor(
    private readonly text: string,
    private readonly indent: string,
  ) {
    this.eol = eolOf(text);
  }

  document(root: Element): void {
    let position = 0;
    for (const node of root.children) {
      this.set(position, node.start, position === 0 ? '' : this.lineBreak(position, node, 0));
      if (node instanceof Element) this.element(node, 0);
      position = node.end;
    }
    this.set(position, this.text.length, this.eol);
  }

  element(element: Element, depth: number): void {
    this.startTag(element, depth);
    const { children, contentSpan: content } = element;
    if (
      SCHEMA.get(element.name)?.holds !== 'elements' ||
      element.ending !== 'tag' ||
      children.some((node) => node instanceof Text)
    )
      return;
    let position = content.start;
    for (const node of children) {
      this.set(position, node.start, this.lineBreak(position, node, depth + 1));
      if (node instanceof Element && SCHEMA.has(node.name)) this.element(node, depth + 1);
      position = node.end;
    }
    const staysEmpty = children.length === 0 && content.start === content.end && element.parent?.ending !== 'implied';
    if (!staysEmpty) this.set(position, content.end, this.eol + this.indent.repeat(depth));
    this.set(content.end + 2 + element.name.length, element.end - 1, '');
  }

  /** The white space before a node. One blank line is kept, and a comment at the end of a line stays there. */
  private lineBreak(from: number, node: Node, depth: number): string {
    const breaks = this.text.slice(from, node.start).match(/\r\n?|\n/g)?.length ?? 0;
    if (breaks === 0 && !(node instanceof Element) && depth > 0) return ' ';
    return this.eol.repeat(breaks > 1 ? 2 : 1) + this.indent.repeat(depth);
  }

  /** An attribute that the author put on a line of its own stays there. */
  private startTag(element: Element, depth: number): void {
    const { text } = this;
    let position = element.nameSpan.end;
    for (const attribute of element.attributes) {
      const ownLine = /[\r\n]/.test(text.slice(position, attribute.start));
      this.set(position, attribute.start, ownLine ? this.eol + this.indent.repeat(depth + 2) : ' ');
      const equals = skipSpace(text, attribute.nameSpan.end);
      this.set(attribute.nameSpan.end, equals, '');
      this.set(equals + 1, attribute.valueSpan.start - 1, '');
      position = attribute.end;
    }
    const close = element.contentSpan.start - (element.ending === 'empty' ? 2 : 1);
    this.set(skipSpaceBack(text, close), close, '');
  }

  private set(start: number, end: number, text: string): void {
    if (end - start !== text.length || !this.text.startsWith(text, start)) this.edits.push({ start, end, text });
  }
}
