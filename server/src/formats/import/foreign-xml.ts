import { XMLParser } from 'fast-xml-parser';
import { applyEdits, escapeText, renameElement, replace } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';
import { Lines } from '../../syntax/lines';
import { causeOf } from '../../syntax/problem';
import { read } from '../../syntax/read';
import { descendants, type Grammar, Text, type Tree, Trivia } from '../../syntax/tree';
import { PREDEFINED } from '../../syntax/xml/entities';
import { ConversionError, type Notes } from '../outcome';

export interface ForeignText {
  readonly text: string;
  readonly isCdata: boolean;
}

/** An element of another tool's XML. It records what was read, so that the rest can be reported as left out. */
export class Foreign {
  private readonly askedAttributes = new Set<string>();
  private readonly askedChildren = new Set<Foreign>();
  private askedText = false;
  private dismissed = false;

  constructor(
    readonly name: string,
    private readonly attributes: ReadonlyMap<string, string>,
    private readonly nodes: readonly (Foreign | ForeignText)[],
  ) {}

  attribute(name: string): string | undefined {
    this.askedAttributes.add(name);
    return this.attributes.get(name);
  }

  children(...names: string[]): Foreign[] {
    const found = this.nodes.filter((node): node is Foreign => node instanceof Foreign && names.includes(node.name));
    for (const child of found) this.askedChildren.add(child);
    return found;
  }

  content(): readonly (Foreign | ForeignText)[] {
    this.askedText = true;
    for (const node of this.nodes) if (node instanceof Foreign) this.askedChildren.add(node);
    return this.nodes;
  }

  text(): string {
    return this.content()
      .map((node) => (node instanceof Foreign ? node.text() : node.text))
      .join('');
  }

  /** The text of its children of one name. */
  textOf(name: string): string {
    return this.children(name)
      .map((child) => child.text())
      .join('\n\n');
  }

  /** Marks the element as left out on purpose, so that it is not reported as unread. */
  dismiss(): void {
    this.dismissed = true;
  }

  noteUnread(notes: Notes): void {
    if (this.dismissed) return;
    for (const [name, value] of this.attributes) {
      if (!this.askedAttributes.has(name) && value !== '' && !/^(?:xmlns|xsi:)/.test(name))
        notes.add(`left out the attribute ${this.name}@${name}`);
    }
    for (const node of this.nodes) {
      if (!(node instanceof Foreign)) {
        if (!this.askedText && node.text.trim() !== '') notes.add(`left out text in <${this.name}>`);
      } else if (this.askedChildren.has(node)) node.noteUnread(notes);
      else notes.add(`left out <${node.name}> in <${this.name}>`);
    }
  }
}

const NO_GRAMMAR: Grammar = { knows: () => false, allows: () => false, holdsOnlyElements: () => false };
/** Expands entities and removes the DOCTYPE, so that the parser has nothing to expand or to open. */
function selfContained({ text, root }: Tree): string {
  const edits: Edit[] = [];
  for (const element of [root, ...descendants(root)]) {
    // The parser refuses names such as `constructor`, so prefix each with `_` and strip that later.
    if (element !== root) edits.push(...renameElement(element, `_${element.name}`));
    for (const { valueSpan, value } of element.attributes)
      edits.push(replace(valueSpan, escapeText(value).replaceAll('"', '&quot;').replaceAll("'", '&apos;')));
    for (const node of element.children) {
      if (node instanceof Trivia) edits.push(replace(node, ''));
      else if (node instanceof Text && node.kind === 'entity') edits.push(replace(node, escapeText(node.value)));
    }
  }
  return applyEdits(text, edits);
}

type Parsed = Record<string, Parsed[]> & { ':@'?: Record<string, string>; '#text'?: string };

function unescape(text: string): string {
  return text.replace(/&(lt|gt|amp|quot|apos);/g, (_, name: string) => PREDEFINED.get(name)!);
}

function wrap(nodes: readonly Parsed[]): (Foreign | ForeignText)[] {
  return nodes.map((node) => {
    const name = Object.keys(node).find((key) => key !== ':@')!;
    if (name === '#text') return { text: unescape(node['#text']!), isCdata: false };
    if (name === '#cdata') return { text: node[name].map((inner) => inner['#text']).join(''), isCdata: true };
    const attributes = Object.entries(node[':@'] ?? {}).map(([key, value]): [string, string] => [
      key.slice(1),
      unescape(value),
    ]);
    return new Foreign(name.slice(1), new Map(attributes), wrap(node[name]));
  });
}

/** Returns a nameless parent of the top-level elements. Our own reader checks syntax and limits first. */
export function readForeignXml(text: string, file: string, notes: Notes): Foreign {
  const tree = read(text, 'xml', NO_GRAMMAR);
  const fatal = tree.problems.find(({ code, recoverable }) => code !== 'unread-entity' && !recoverable);
  if (fatal) {
    throw new ConversionError(`${file}:${new Lines(text).placeOf(fatal.span.start)}: ${fatal.message}`);
  }
  for (const { span, code, recoverable } of tree.problems) {
    if (code === 'unread-entity' || recoverable === 'undeclared-entity')
      notes.add(`kept the entity ${text.slice(span.start, span.end)} as written`);
  }
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    cdataPropName: '#cdata',
    parseTagValue: false,
    parseAttributeValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: 300,
  });
  try {
    return new Foreign('the file', new Map(), wrap(parser.parse(selfContained(tree)) as Parsed[]));
  } catch (error) {
    throw new ConversionError(`${file}: ${causeOf(error)}`);
  }
}
