import { afterLineEnd, lineEnd, skipSpaceBack } from '../characters';
import { eolOf, insert, replace } from '../edits';
import { invisibleFixTitle, invisibleMessage } from '../invisible';
import { afterFrontMatter } from '../prose/prose-lines';
import type { Block, Reading } from '../reading';
import { Attribute, Element, type Node, type Span, Text } from '../tree';
import { XmlReader } from '../xml/reader';
import { type Heading, readHeading } from './heading';
import { mendHeading } from './repairs';
import { impliedElement, SectionReader } from './section';

/** Reads the Markdown form into the tree that the XML form has. Each section is a block. */
export function readMarkdown(reading: Reading, root: Element, quiet: boolean): void {
  const { text } = reading;
  const xml = new XmlReader(reading);
  const apidoc = impliedElement(reading, 'apidoc', 0, 0, text.length);
  const sections: Element[] = [];
  const preamble = new SectionReader(reading, xml, 'preamble', afterFrontMatter(text, reading.finder));
  let position = preamble.read();
  while (position < text.length) {
    const { element } = reading.reuse(position, false) ?? readSection(reading, xml, position, quiet);
    sections.push(element);
    position = element.contentSpan.end;
  }
  // Link definitions before the first heading belong to no system, so they go into a `description` beside the root
  // element.
  adopt(root, preamble.isAllDefinitions ? [apidoc, ...preamble.children] : [apidoc]);
  adopt(apidoc, nest(reading, sections));
}

function adopt(parent: Element, children: Node[]): void {
  parent.children = children;
  for (const child of children) if (child instanceof Element) child.parent = parent;
}

/**
 * Puts each API into the system before it. A system's span then includes its APIs, but its `contentSpan` is only its
 * own section.
 */
function nest(reading: Reading, sections: Element[]): Element[] {
  const systems: Element[] = [];
  for (let first = 0, next: number; first < sections.length; first = next) {
    let system = sections[first];
    if (system.name === 'system') first++;
    else system = standInSystem(reading, system);
    for (next = first; next < sections.length && sections[next].name === 'api';) next++;
    if (!endsWith(system.children, sections, first, next)) {
      const head = system.children.filter((child) => !(child instanceof Element && child.name === 'api'));
      adopt(system, head.concat(sections.slice(first, next)));
    }
    system.to = sections[next - 1].contentSpan.end - system.blockOffset.shift;
    systems.push(system);
  }
  for (const api of systems[0]?.attributes.length === 0 ? systems[0].elements('api') : []) {
    if (!api.broken) reportWithoutSystem(reading, api);
  }
  return systems;
}

/** Whether a reused system already has exactly these APIs as its last children. */
function endsWith(children: readonly Node[], sections: readonly Element[], first: number, next: number): boolean {
  const base = children.length - (next - first);
  for (let i = first; i < next; i++) if (children[base + i - first] !== sections[i]) return false;
  return (children[base - 1] as Element | undefined)?.name !== 'api';
}

/** A nameless system for APIs that have none, so that they are still checked and shown. */
function standInSystem(reading: Reading, firstApi: Element): Element {
  reading.startBlock();
  const system = impliedElement(reading, 'system', firstApi.start, firstApi.start, firstApi.start);
  system.broken = true;
  return system;
}

function reportWithoutSystem(reading: Reading, api: Element): void {
  const { start, end } = api.nameSpan;
  const message = 'This API belongs to no system. Put "# refname -- abstract" above it.';
  reading.report('api-without-system', start, skipSpaceBack(reading.text, end), message, ({ text }) => [
    { title: 'Add a system above', edits: [insert(api.parent!.start, `# new-system -- TODO${eolOf(text).repeat(2)}`)] },
    ...(api.child('synopsis') || api.child('examples')
      ? []
      : [
          {
            title: 'Make it a system',
            edits: [replace({ start, end: text.indexOf('#', start) + 1 }, '')],
            unlikely: true,
          },
        ]),
  ]);
}

function readSection(reading: Reading, xml: XmlReader, start: number, quiet: boolean): Block {
  const { text, irregularities, nodes } = reading;
  reading.startBlock();
  const headingEnd = lineEnd(text, start);
  const heading = readHeading(text.slice(start, headingEnd))!;
  const kind = heading.level === 1 ? 'system' : 'api';
  const element = impliedElement(reading, kind, start, headingEnd, headingEnd);
  const children = [readHeadingInto(reading, element, heading)];

  const bodyStart = afterLineEnd(text, headingEnd);
  let end = text.length;
  if (quiet) children.push(textElement(reading, 'description', { start: bodyStart, end }));
  else {
    const body = new SectionReader(reading, xml, kind, bodyStart);
    end = body.read();
    for (const child of body.children) children.push(child);
  }
  element.contentTo = element.to = end;
  adopt(
    element,
    children.sort((a, b) => a.from - b.from),
  );

  // Editing the next heading can move this section's end, so `reach` includes that line.
  const reach = lineEnd(text, end) + 1 - start;
  const block = {
    element,
    reusable: reading.irregularities === irregularities && !quiet,
    reach,
    nodes: reading.nodes - nodes,
  };
  reading.addBlock(block);
  return block;
}

function textElement(reading: Reading, name: string, { start, end }: Span): Element {
  const element = impliedElement(reading, name, start, start, end);
  element.children = [new Text(reading.blockOffset, start, end, reading.slice(start, end), 'plain')];
  return element;
}

/** Sets the section's attributes from its heading, and returns its abstract. */
function readHeadingInto(reading: Reading, section: Element, heading: Heading): Element {
  const inText = (span: Span): Span => ({ start: section.from + span.start, end: section.from + span.end });
  const attribute = (name: string, { start, end }: Span): Attribute =>
    new Attribute(reading.blockOffset, start, end, name, reading.slice(start, end), start, end);
  section.attributes = [attribute('refname', inText(heading.name))];
  if (heading.cmdb) section.attributes = [...section.attributes, attribute('cmdb', inText(heading.cmdb))];
  if (heading.invisible && !heading.fault) {
    const { start, end } = inText(heading.invisible);
    const edits = [replace({ start: section.from, end: section.contentFrom }, heading.mended!)];
    const title = invisibleFixTitle(heading.invisible);
    const message = invisibleMessage('This heading', heading.invisible);
    reading.report('invisible-character', start, end, message, () => [{ title, edits }]);
  } else if (heading.fault) {
    section.broken = true;
    const line = { start: section.from, end: skipSpaceBack(reading.text, section.contentFrom, section.from) };
    reading.report('malformed-heading', line.start, line.end, heading.fault, (tree) =>
      mendHeading(heading, line, section, tree),
    );
  }
  return textElement(reading, 'abstract', inText(heading.abstract));
}
