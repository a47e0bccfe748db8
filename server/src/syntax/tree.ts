export type Form = 'xml' | 'markdown';

/** A piece of a document's text, in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How far a block has moved since it was read. All its nodes share one, so moving a block is one addition. */
export interface BlockOffset {
  shift: number;
}

/** A span that moves with its block when earlier text is edited. `from` and `to` are the offsets as first read. */
abstract class Movable implements Span {
  // Subclasses set these. A shared constructor would see too many shapes for V8 to keep it fast.
  abstract readonly blockOffset: BlockOffset;
  abstract readonly from: number;
  abstract to: number;

  get start(): number {
    return this.from + this.blockOffset.shift;
  }

  get end(): number {
    return this.to + this.blockOffset.shift;
  }

  /** A place in the same block, from offsets into the current text. */
  place(start: number, end: number): Place {
    return new Place(this.blockOffset, start - this.blockOffset.shift, end - this.blockOffset.shift);
  }
}

export class Place extends Movable {
  constructor(
    readonly blockOffset: BlockOffset,
    readonly from: number,
    public to: number,
  ) {
    super();
  }
}

export class Attribute extends Movable {
  constructor(
    readonly blockOffset: BlockOffset,
    readonly from: number,
    public to: number,
    readonly name: string,
    readonly value: string,
    private readonly valueFrom: number,
    private readonly valueTo: number,
    /** The source offset of each code unit of `value`, if entities or line ends may have shifted them. */
    private readonly origins?: readonly number[],
  ) {
    super();
  }

  get nameSpan(): Place {
    return new Place(this.blockOffset, this.from, Math.min(this.to, this.from + this.name.length));
  }

  get valueSpan(): Place {
    return new Place(this.blockOffset, this.valueFrom, this.valueTo);
  }

  /** Where `value.slice(start, end)` was written. */
  spanOf(start: number, end: number): Place {
    const at = (index: number): number =>
      this.origins ? (this.origins[index] ?? this.valueTo) : this.valueFrom + index;
    return new Place(this.blockOffset, at(start), at(end));
  }
}

/** Character data. Only an entity's `value` differs from what was written. */
export class Text extends Movable {
  constructor(
    readonly blockOffset: BlockOffset,
    readonly from: number,
    public to: number,
    readonly value: string,
    readonly kind: 'plain' | 'cdata' | 'entity',
  ) {
    super();
  }

  get valueStart(): number {
    return this.start + (this.kind === 'cdata' ? '<![CDATA['.length : 0);
  }
}

/** A comment, processing instruction, XML declaration or DOCTYPE: markup that adds nothing to the model. */
export class Trivia extends Place {}

export type Node = Element | Text | Trivia;

const NONE: readonly never[] = [];

/** `tag`: by an end tag. `empty`: `<a/>`. `missing`: never closed. `implied`: Markdown, which has no tags for it. */
export type Ending = 'tag' | 'empty' | 'missing' | 'implied';

export class Element extends Movable {
  to: number;
  parent: Element | undefined = undefined;
  attributes: readonly Attribute[] = NONE;
  children: readonly Node[] = NONE;
  ending: Ending = 'missing';
  /** The start tag or heading has a syntax error, so nothing else in it is checked. */
  broken = false;
  contentFrom: number;
  contentTo: number;

  constructor(
    readonly blockOffset: BlockOffset,
    readonly from: number,
    readonly name: string,
  ) {
    super();
    this.to = from;
    this.contentFrom = from;
    this.contentTo = from;
  }

  /** The name in the start tag; for a Markdown section, its heading. */
  get nameSpan(): Place {
    if (this.ending === 'implied') return new Place(this.blockOffset, this.from, this.contentFrom);
    return new Place(this.blockOffset, this.from + 1, this.from + 1 + this.name.length);
  }

  /** What stands between the tags. */
  get contentSpan(): Place {
    return new Place(this.blockOffset, this.contentFrom, this.contentTo);
  }

  attribute(name: string): Attribute | undefined {
    const { attributes } = this;
    for (let i = 0; i < attributes.length; i++) if (attributes[i].name === name) return attributes[i];
    return undefined;
  }

  value(name: string): string | undefined {
    return this.attribute(name)?.value;
  }

  child(name: string): Element | undefined {
    for (const node of this.children) if (node instanceof Element && node.name === name) return node;
    return undefined;
  }

  elements(name?: string): Element[] {
    const found: Element[] = [];
    for (const node of this.children) {
      if (node instanceof Element && (name === undefined || node.name === name)) found.push(node);
    }
    return found;
  }
}

export interface Tree {
  readonly form: Form;
  readonly text: string;
  /** Named `#document`; it holds `apidoc`. */
  readonly root: Element;
}

/** What the readers need to know of the vocabulary. */
export interface Grammar {
  knows(name: string): boolean;
  allows(parent: string, child: string): boolean;
  holdsOnlyElements(name: string): boolean;
}

/** All character data inside an element, with line ends as LF. */
export function textOf(element: Element): string {
  let text = '';
  for (const node of element.children) {
    if (node instanceof Element) text += textOf(node);
    else if (node instanceof Text) text += node.value;
  }
  return withLf(text);
}

export function withLf(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

/** The innermost element at the offset. The very end of an unclosed element counts as inside it. */
export function elementAt(parent: Element, offset: number): Element {
  let found: Element | undefined;
  for (const node of parent.children) {
    if (!(node instanceof Element) || offset < node.start || offset > node.end) continue;
    if (node.ending === 'implied') found = node;
    else if (offset > node.start && (offset < node.end || node.ending === 'missing')) return elementAt(node, offset);
  }
  return found ? elementAt(found, offset) : parent;
}

/** The element itself, or the nearest one around it, that has one of the names. */
export function closest(element: Element | undefined, ...names: string[]): Element | undefined {
  while (element && !names.includes(element.name)) element = element.parent;
  return element;
}

/** Every element below this one, in document order. */
export function descendants(element: Element, into: Element[] = []): Element[] {
  for (const node of element.children) {
    if (!(node instanceof Element)) continue;
    into.push(node);
    descendants(node, into);
  }
  return into;
}
