import { skipSpaceBack } from '../characters';
import { insert, replaceWith } from '../edits';
import { LimitExceeded, LIMITS } from '../limits';
import type { Block, Reading } from '../reading';
import { type BlockOffset, Element, type Node } from '../tree';
import { closeElement, reopenElement } from './end-tag-repairs';

/** Blocks that nest deeper are never reused, so that reuse cannot bypass the nesting limit. */
export const REUSABLE_DEPTH = 64;

/** An element whose end tag has not been read yet. */
interface OpenElement {
  element: Element;
  /** Where its children begin in `pending`. */
  base: number;
  onlyElements: boolean;
  outerBlockOffset: BlockOffset;
  block: Block | undefined;
  irregularities: number;
  nodes: number;
  unmatched: EndTag[] | undefined;
}

export interface EndTag {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly finished: boolean;
  /** How many nodes were pending when it was read. */
  readonly index: number;
}

/**
 * The stack of open elements, with recovery from missing end tags. Nesting follows XML until an element proves to have
 * no end tag. That element then ends before its first child that the grammar puts in an ancestor. So well-formed text
 * is never reshaped, and what follows the error reads normally.
 */
export class OpenElements {
  /** The finished top-level nodes, then the children so far of each open element, outermost first. */
  readonly pending: Node[] = [];
  private readonly frames: OpenElement[] = [];
  /** The last element that an outer end tag cut short. Its own late end tag is not reported again. */
  private cutShort = '';
  constructor(private readonly reading: Reading) {}

  get depth(): number {
    return this.frames.length;
  }

  /** The innermost open element. */
  get current(): Element | undefined {
    return this.frames.at(-1)?.element;
  }

  /** Whether white space is kept in the current element. */
  get keepsBlankText(): boolean {
    return this.frames.at(-1)?.onlyElements === false;
  }

  /** `irregularities` and `nodes` are the reading's counts from before the start tag. */
  open(
    element: Element,
    outerBlockOffset: BlockOffset,
    block: Block | undefined,
    irregularities: number,
    nodes: number,
  ): void {
    const { frames, reading } = this;
    if (this.depth >= REUSABLE_DEPTH) reading.irregularities++;
    if (this.depth >= LIMITS.depth) {
      throw new LimitExceeded('Elements nest more than 256 levels deep. Close them, or flatten them.', element.from);
    }
    const base = this.pending.push(element);
    if (element.ending === 'empty' && !block) return;
    const onlyElements = reading.grammar.holdsOnlyElements(element.name);
    frames.push({ element, base, onlyElements, outerBlockOffset, block, irregularities, nodes, unmatched: undefined });
    if (element.ending === 'empty') this.pop(base, element.to, element.to);
  }

  close(name: string, start: number, end: number, finished: boolean): void {
    const { frames, reading } = this;
    let depth = this.depth - 1;
    while (depth >= 0 && frames[depth].element.name !== name) depth--;
    if (depth < 0) {
      reading.irregularities++;
      const tag = { name, start, end, finished, index: this.pending.length };
      if (name !== '' && name === this.cutShort) this.cutShort = '';
      else this.addUnmatched(tag);
      return;
    }
    while (this.depth - 1 > depth) this.abandon(start);
    const { element, unmatched } = frames[depth];
    if (unmatched) for (const tag of unmatched) this.reportUnmatched(tag);
    if (!finished) {
      reading.report(
        'xml-syntax',
        start + 2,
        start + 2 + name.length,
        `The end tag </${name}> is unfinished. End it with ">".`,
        ({ text }) => {
          const nameEnd = start + 2 + name.length;
          // Words before the next ">" are the author's text, and are kept. Attributes or punctuation there are a typing
          // mistake.
          const isText = /^[^=]*\p{L}[^=]*$/u.test(text.slice(nameEnd, end));
          return [
            isText ? { title: 'Insert >', edits: [insert(nameEnd, '>')] } : replaceWith({ start, end }, `</${name}>`),
          ];
        },
      );
    }
    element.ending = 'tag';
    this.pop(this.pending.length, start, end);
  }

  finish(offset: number): void {
    while (this.depth > 0) this.abandon(offset);
  }

  private pop(childrenEnd: number, contentEnd: number, end: number): void {
    const { reading, pending, frames } = this;
    const { element, base, block, outerBlockOffset, irregularities, nodes } = frames.pop()!;
    element.children = pending.splice(base, childrenEnd - base);
    for (const child of element.children) if (child instanceof Element) child.parent = element;
    element.contentTo = contentEnd;
    element.to = end;
    reading.blockOffset = outerBlockOffset;
    if (!block) return;
    block.reusable = reading.irregularities === irregularities;
    block.reach = end - element.from;
    block.nodes = reading.nodes - nodes;
  }

  /** Ends the innermost element, which has no end tag of its own before `offset`. */
  private abandon(offset: number): void {
    const { frames, pending, reading } = this;
    const { element, base, unmatched = [] } = frames[this.depth - 1];
    let split = base;
    while (split < pending.length && !this.belongsFurtherOut(pending[split], element)) split++;

    const misspelt = unmatched.length > 0 && unmatched[0].index <= split ? unmatched[0] : undefined;
    if (misspelt) {
      split = misspelt.index;
      this.reportMismatch(element, misspelt);
      element.ending = 'tag';
      this.pop(split, misspelt.start, misspelt.end);
    } else {
      this.cutShort = element.name;
      if (!element.broken) {
        const { start, end } = element.nameSpan;
        const message = `<${element.name}> is never closed. Add </${element.name}>, or end the tag with "/>".`;
        reading.report('xml-syntax', start, end, message, (tree) => [closeElement(tree, element)]);
      }
      const end = split < pending.length ? pending[split].start : offset;
      this.pop(split, end, end);
    }
    for (const tag of unmatched) if (tag !== misspelt) this.addUnmatched({ ...tag, index: tag.index - (split - base) });
  }

  private belongsFurtherOut(node: Node, element: Element): boolean {
    const { grammar } = this.reading;
    if (!(node instanceof Element) || !grammar.knows(node.name) || grammar.allows(element.name, node.name))
      return false;
    return this.frames.some((frame) => grammar.allows(frame.element.name, node.name));
  }

  /** Delays the report of an unmatched end tag, as it may be the open element's own end tag, misspelt. */
  private addUnmatched(tag: EndTag): void {
    const frame = this.frames.at(-1);
    if (frame && (frame.unmatched?.length ?? 0) < 16) (frame.unmatched ??= []).push(tag);
    else this.reportUnmatched(tag);
  }

  private reportUnmatched({ name, start, end }: EndTag): void {
    const last = skipSpaceBack(this.reading.text, end, start);
    this.reading.report(
      'xml-syntax',
      start,
      last,
      `The end tag </${name}> closes nothing. Remove it, or add its start tag.`,
      (tree) => [
        // A browser breaks the line at </br>.
        ...(name.toLowerCase() === 'br' ? [replaceWith({ start, end: last }, '<br/>')] : []),
        ...(this.reading.grammar.knows(name) ? reopenElement(tree, name, start) : []),
        { title: 'Remove the end tag', edits: [{ start, end: last, text: '' }] },
      ],
    );
  }

  private reportMismatch(element: Element, tag: EndTag): void {
    const { reading } = this;
    if (element.broken) return;
    if (tag.finished && reading.grammar.knows(tag.name) && !reading.grammar.knows(element.name)) {
      element.broken = true;
      const span = element.nameSpan;
      const message = `<${element.name}> is closed by </${tag.name}>. Give both tags the same name.`;
      return reading.report('xml-syntax', span.start, span.end, message, () => [replaceWith(span, tag.name)]);
    }
    const start = tag.name === '' ? tag.start : tag.start + 2;
    const message = `This end tag does not match <${element.name}>. Write </${element.name}>.`;
    reading.report('xml-syntax', start, tag.start + 2 + tag.name.length, message, () => [
      replaceWith(tag, `</${element.name}>`),
    ]);
  }
}
