import type { Code } from '../rule-table';
import { Finder } from './characters';
import { LimitExceeded, LIMITS } from './limits';
import { addProblem, type Fixes, type Problem, type RecoverableError } from './problem';
import type { BlockOffset, Element, Grammar, Tree } from './tree';

/** A system or an API: the unit that an edit re-reads. */
export interface Block {
  readonly element: Element;
  /** True if it was read without a problem and depends on nothing around it. */
  reusable: boolean;
  /** How many characters the reader looked at, from the block's start. An edit within them forces a re-read. */
  reach: number;
  /** The number of its nodes, which still count toward the file's limit when the block is reused. */
  nodes: number;
}

/** What either reader makes of a text. Reading never fails: it gives a tree and problems. */
export interface ReadTree extends Tree {
  readonly problems: readonly Problem[];
  readonly blocks: readonly Block[];
}

/** The one stretch in which two texts differ: `start` to `oldEnd` became `start` to `newEnd`. */
export interface ChangedRange {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

/** The tree from before an edit. Its blocks are moved into the new tree, so it must not be used afterwards. */
export interface Previous {
  readonly tree: ReadTree;
  readonly changedRange: ChangedRange;
}

/** The state of one pass over one text, which the XML and Markdown readers share. */
export class Reading {
  readonly problems: Problem[] = [];
  readonly blocks: Block[] = [];
  readonly finder: Finder;
  blockOffset: BlockOffset = { shift: 0 };
  /** Counts problems, and reads that depend on text outside the block. Either makes the block unfit for reuse. */
  irregularities = 0;
  nodes = 0;
  private cursor = 0;

  constructor(
    readonly text: string,
    readonly grammar: Grammar,
    private readonly previous?: Previous,
    private readonly isFinal: boolean = false,
  ) {
    this.finder = new Finder(text);
  }

  /** Gives the nodes that follow their own `BlockOffset`. A final text is never edited, so it shares one. */
  startBlock(): void {
    if (!this.isFinal) this.blockOffset = { shift: 0 };
  }

  report(code: Code, start: number, end: number, message: string, fixes?: Fixes, recoverable?: RecoverableError): void {
    this.irregularities++;
    addProblem(this.problems, { code, span: { start, end }, message, fixes, recoverable });
  }

  count(offset: number): void {
    if (++this.nodes <= LIMITS.nodes) return;
    const message = 'This file has more than 4 million elements, attributes and texts. Split it into several files.';
    throw new LimitExceeded(message, offset);
  }

  addBlock(block: Block): void {
    if (this.blocks.push(block) <= LIMITS.blocks) return;
    const message = 'This file has more than 250,000 systems and APIs. Split it into several files.';
    throw new LimitExceeded(message, block.element.start);
  }

  /**
   * A piece of the text. In V8 a substring keeps its whole text alive, so after an edit the piece is copied. Otherwise
   * each reused block would keep an old version of the file in memory.
   */
  slice(start: number, end: number): string {
    const piece = this.text.slice(start, end);
    return this.previous && piece.length > 12 ? ` ${piece}`.slice(1) : piece;
  }

  /** Reuses the block that began here before the edit, if the edit did not touch it. */
  reuse(offset: number, withNested: boolean): Block | undefined {
    if (!this.previous) return undefined;
    const { blocks } = this.previous.tree;
    const { start, oldEnd, newEnd } = this.previous.changedRange;
    if (offset >= start && offset < newEnd) return undefined;
    const shift = offset < start ? 0 : newEnd - oldEnd;
    const was = offset - shift;
    while (this.cursor < blocks.length && blocks[this.cursor].element.start < was) this.cursor++;
    const block = blocks.at(this.cursor);
    if (!block?.reusable || block.element.start !== was) return undefined;
    if ((offset < start && was + block.reach > start) || this.nodes + block.nodes > LIMITS.nodes) return undefined;
    const end = withNested ? block.element.end : was;
    do {
      const moved = blocks[this.cursor++];
      moved.element.blockOffset.shift += shift;
      this.addBlock(moved);
    } while (this.cursor < blocks.length && blocks[this.cursor].element.start < end);
    this.nodes += block.nodes;
    return block;
  }
}
