import { Finder, skipSpace } from '../syntax/characters';
import { ProseLines } from '../syntax/prose/prose-lines';
import { type LabelDefinition, type Landmark, landmarksOfXhtml, scanMarkdown } from '../syntax/prose/scan';
import { descendants, type Element, type Text, textOf, withLf } from '../syntax/tree';
import { hasText, type PlacedScan, scansOf } from './prose-scans';
import { commonIndent, dedent, fenced, formatOf, indentWidth, markupOf, startsOnTagLine, withoutIndent } from './text';
import type { Prose } from './types';

/** The texts of a system or an API, in the order in which its page shows them. */
export function proseElementsOf(block: Element): Element[] {
  const layouts = (block.child('synopsis')?.elements('file') ?? []).flatMap((file) => file.elements('xml-file'));
  return [...layouts, ...block.elements('description'), ...block.elements('examples')];
}

export function holdsMarkdown(element: Element): boolean {
  return element.name !== 'xml-file' && formatOf(element) === 'markdown';
}

/** The element's text, with the link definitions and footnotes that it uses from elsewhere in its file. */
export function proseOf(element: Element | undefined, cache: ProseCache): Prose | undefined {
  if (!element) return undefined;
  const format = formatOf(element);
  const text =
    format === 'xhtml' ? markupOf(element.children).trim() : withBorrowed(element, markdownOf(element), cache);
  return text === '' ? undefined : { format, text };
}

function withBorrowed(element: Element, text: string, cache: ProseCache): string {
  const borrowed = borrowedBy(element, cache).join('\n\n');
  if (borrowed === '') return text;
  return cache.scansOf(element).at(-1)!.scan.openFence ? `${borrowed}\n\n${text}` : `${text}\n\n${borrowed}`;
}

function markdownOf(element: Element): string {
  if (element.ending !== 'implied') return dedent(textOf(element), startsOnTagLine(element), true);
  // The pieces stood on either side of a synopsis.
  const text = piecesOf(element)
    .map((piece) => piece.text)
    .join('\n\n');
  const lines = text.split('\n');
  const width = commonIndent(lines);
  // The text is all indented code. It is fenced, since the XML form would strip the indentation and make it prose.
  if (width >= 4) return fenced(lines.map((line) => withoutIndent(line, 4).trimEnd()).join('\n'));
  return dedent(width === 0 ? text : shiftedLeft(text, width), false, true);
}

/**
 * Removes a common indentation of up to three columns. Lines that need four columns, such as indented code, keep it.
 */
function shiftedLeft(text: string, width: number): string {
  const shifted: string[] = [];
  for (const lines = new ProseLines(text, new Finder(text), 0); lines.advance();) {
    const { line, kinds } = lines;
    const indent = indentWidth(line);
    const stays = indent >= 4 && !kinds.nested && kinds.leaf !== 'fence';
    shifted.push(stays ? line : ' '.repeat(Math.max(0, indent - width)) + line.replace(/^[ \t]+/, ''));
  }
  return shifted.join('\n');
}

/** The pieces of a text in the Markdown form, which a synopsis may split. Blank lines around each are dropped. */
export function piecesOf(element: Element): { text: string; start: number }[] {
  return (element.children as Text[]).map(({ value, start }) => ({
    text: withLf(value)
      .replace(/^\s*\n/, '')
      .trimEnd(),
    start: start + skipSpace(value, 0),
  }));
}

/** What `borrowedBy` remembers about one document. */
export class ProseCache {
  /** Saves scanning the unchanged texts again when the preview is redrawn after an edit. */
  private readonly scans = new WeakMap<Element, readonly PlacedScan[]>();
  /** By the tree's root. It saves searching the whole file for each text. */
  private readonly definitions = new WeakMap<Element, ReadonlyMap<string, LabelDefinition>>();

  scansOf(element: Element): readonly PlacedScan[] {
    if (!this.scans.has(element)) this.scans.set(element, scansOf(element));
    return this.scans.get(element)!;
  }

  /** The link definitions and footnotes of a whole Markdown file. If a label is defined twice, the first counts. */
  definitionsOf(root: Element): ReadonlyMap<string, LabelDefinition> {
    if (!this.definitions.has(root)) {
      const systems = root.child('apidoc')!.elements('system');
      const texts = [
        ...root.elements('description'),
        ...systems
          .flatMap((system) => [system, ...system.elements('api')])
          .flatMap((block) => block.elements().filter(({ name }) => name === 'description' || name === 'examples')),
      ];
      const found = texts
        .filter((text) => hasText(text, /\]:/))
        .flatMap((text) => this.scansOf(text))
        .flatMap(({ scan }) => scan.definitions);
      this.definitions.set(root, new Map(found.reverse().map((definition) => [definition.key, definition])));
    }
    return this.definitions.get(root)!;
  }
}

/** The Markdown source of the definitions that a text uses but does not itself contain. */
export function borrowedBy(element: Element, cache: ProseCache): string[] {
  if (element.ending !== 'implied' || !hasText(element, /\]/)) return [];
  const scans = cache.scansOf(element).map(({ scan }) => scan);
  const wanted = new Set(scans.flatMap(({ labels }) => labels.map(({ key }) => key)));
  if (wanted.size === 0) return [];
  const own = new Set(scans.flatMap(({ definitions }) => definitions.map(({ key }) => key)));
  let root = element;
  while (root.parent) root = root.parent;
  const borrowed: string[] = [];
  // A footnote may use further definitions, and the loop goes on to those as they are added.
  for (const key of wanted) {
    const source = own.has(key) ? undefined : cache.definitionsOf(root).get(key)?.source;
    if (source === undefined) continue;
    borrowed.push(source);
    if (key.startsWith('^')) for (const label of scanMarkdown(source).labels) wanted.add(label.key);
  }
  return borrowed;
}

/** The headings and ids in a text. Each `start` is an offset into the document. */
export function landmarksOf(element: Element): Landmark[] {
  if (!holdsMarkdown(element)) {
    const headings = descendants(element)
      .filter(({ name }) => /^h[1-6]$/i.test(name))
      .reverse();
    return landmarksOfXhtml(markupOf(element.children)).map((landmark) => ({
      ...landmark,
      start: ((landmark.kind === 'heading' ? headings.pop() : undefined) ?? element).start,
    }));
  }
  return scansOf(element).flatMap(({ scan: { landmarks }, place }) =>
    place(landmarks.map(({ start }) => ({ start, end: start }))).map(({ start }, index) => ({
      ...landmarks[index],
      start,
    })),
  );
}
