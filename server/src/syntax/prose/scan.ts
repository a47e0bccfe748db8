import { Finder, lineEnd, skipSpace, skipSpaceBack } from '../characters';
import type { Span } from '../tree';
import { definitionAt, keyOfLabel } from './destinations';
import { unescapeMarkdown } from './escape';
import { type HtmlTag, piecesOfHtml, valuesIn } from './html';
import { readInline, shownText } from './inline';
import { type Leaf, type LineKinds, offsetOfColumn } from './line-kinds';
import { ProseLines } from './prose-lines';
import { isLocal, percentDecode, type ProseReference, referencesInText, SCHEME } from './references';
import { cellsOf } from './tables';

/** A link to a file or an anchor. The span covers its destination. */
export interface ScannedLink extends Span {
  readonly href: string;
  readonly isImage: boolean;
}

/** A link target: a heading's text, or an `id` as written. */
export interface Landmark {
  readonly kind: 'heading' | 'id';
  readonly text: string;
  readonly start: number;
}

/** A link definition or a footnote. `source` is its Markdown, without list or quote markers. */
export interface LabelDefinition extends Span {
  readonly key: string;
  readonly source: string;
}

/** All that the engine needs to know of a text in Markdown, each list in the text's order. */
export interface Scan {
  readonly references: ProseReference[];
  readonly links: ScannedLink[];
  readonly landmarks: Landmark[];
  readonly definitions: LabelDefinition[];
  /** Each `[label]` that may name a definition. The span excludes the brackets. */
  readonly labels: (Span & { readonly key: string })[];
  /** The marks of a fence that is still open at the end. */
  openFence?: Span;
}

/** A line of a leaf block. `text` is the offset after its list and quote markers. */
interface Line {
  readonly start: number;
  readonly text: number;
  readonly end: number;
}

/** A paragraph without one of these has no reference, link or tag. */
const OF_INTEREST = /apidoc:|[[<]/;

class Scanner {
  readonly found: Scan = { references: [], links: [], landmarks: [], definitions: [], labels: [] };
  private leaf: Leaf = 'none';
  private lines: Line[] = [];
  private footnote:
    { of: NonNullable<LineKinds['footnote']>; start: number; end: number; lines: string[] } | undefined = undefined;

  constructor(private readonly text: string) {}

  read(): Scan {
    const { text, found } = this;
    const lines = new ProseLines(text, new Finder(text), 0);
    const { kinds } = lines;
    while (lines.advance()) {
      lines.passComments();
      const { start, kind } = lines;
      const end = Math.max(lines.end, skipSpaceBack(text, lines.next, start));
      const line = { start, text: start + offsetOfColumn(lines.line, kinds.column), end };
      if (kinds.leaf === 'delimiter') {
        const header = this.lines.pop()!;
        this.flush();
        this.readRow(header);
      } else if (kinds.isFirst) this.flush(kind === 'underline');
      if (kinds.isFirst && kinds.leaf === 'fence')
        found.openFence = { start: line.text, end: line.text + kinds.fence.length };
      this.leaf = kinds.leaf;
      this.lines.push(line);
      this.followFootnote(kinds, line);
    }
    this.flush();
    this.endFootnote();
    if (!kinds.fence) found.openFence = undefined;
    found.definitions.sort((a, b) => a.start - b.start);
    for (const list of [found.references, found.links, found.labels]) list.sort((a, b) => a.start - b.start);
    return found;
  }

  private followFootnote({ footnote }: LineKinds, { start, end }: Line): void {
    if (footnote !== this.footnote?.of) this.endFootnote();
    if (!footnote) return;
    const line = this.text.slice(start, end);
    // A lazy continuation line has no markers to strip.
    const marks = this.footnote ? /^[\s>]*/.exec(line)![0] : line;
    const cut = offsetOfColumn(marks, footnote.column);
    this.footnote ??= { of: footnote, start: start + cut, end, lines: [] };
    this.footnote.lines.push(line.slice(cut));
    if (line.trim() !== '') this.footnote.end = end;
  }

  private endFootnote(): void {
    if (!this.footnote) return;
    const { of, start, end, lines } = this.footnote;
    this.found.definitions.push({
      key: keyOfLabel(of.marker.slice(1, -2)),
      source: lines.join('\n').trimEnd(),
      start,
      end,
    });
    this.footnote = undefined;
  }

  private flush(isUnderlined: boolean = false): void {
    const { lines, leaf, text } = this;
    this.lines = [];
    if (lines.length === 0 || leaf === 'none' || leaf === 'fence' || leaf === 'delimiter') return;
    if (leaf === 'row') return this.readRow(lines[0]);
    // List and quote markers become spaces, which preserves offsets.
    const base = lines[0].text;
    const source = lines
      .map(
        (line, index) =>
          (index === 0 ? '' : text.slice(lines[index - 1].end, line.start) + ' '.repeat(line.text - line.start)) +
          text.slice(line.text, line.end),
      )
      .join('');
    if (leaf === 'html') return this.readHtml(source, base, true);
    const from =
      leaf === 'heading' ? skipSpace(source, /^#+/.exec(source)![0].length) : this.readDefinitions(source, base);
    const words = source.slice(from, leaf === 'heading' ? endOfHeading(source) : undefined);
    if (leaf === 'heading' || (isUnderlined && words !== ''))
      this.found.landmarks.push({ kind: 'heading', text: headingText(words), start: base });
    this.readText(words, base + from);
  }

  /** Reads a paragraph's leading link definitions, and returns where its text starts. */
  private readDefinitions(source: string, base: number): number {
    let start = 0;
    for (let found = definitionAt(source, 0); found; found = definitionAt(source, start)) {
      const { label, destination, end } = found;
      const written = source
        .slice(start, end)
        .replace(/\r\n?|\n/g, '\n')
        .replace(/\n +/g, '\n  ');
      this.found.definitions.push({ key: keyOfLabel(label), source: written, start: base + start, end: base + end });
      this.addLink(
        unescapeMarkdown(source.slice(destination.start, destination.end)),
        source,
        destination,
        base,
        false,
      );
      start = skipSpace(source, lineEnd(source, end));
    }
    return start;
  }

  private readRow({ text: start, end }: Line): void {
    const row = this.text.slice(start, end);
    for (const cell of cellsOf(row)) this.readText(row.slice(cell.start, cell.end), start + cell.start);
  }

  private readText(source: string, base: number): void {
    if (!OF_INTEREST.test(source)) return;
    const { runs, destinations, tags, labels } = readInline(source);
    for (const run of runs) this.addBare(source, run, base, true);
    for (const each of destinations)
      this.addLink(unescapeMarkdown(source.slice(each.start, each.end)), source, each, base, each.isImage);
    for (const tag of tags) this.addTag(source, tag, base);
    for (const { start, end } of labels)
      this.found.labels.push({ key: keyOfLabel(source.slice(start, end)), start: base + start, end: base + end });
  }

  readHtml(source: string, base: number, isMarkdown: boolean): void {
    for (const piece of piecesOfHtml(source, isMarkdown)) {
      if (piece.kind === 'text') this.addBare(source, piece, base, false);
      if (piece.kind !== 'tag') continue;
      if (piece.heading !== undefined)
        this.found.landmarks.push({ kind: 'heading', text: piece.heading.trim(), start: base + piece.start });
      this.addTag(source, piece, base);
    }
  }

  private addBare(source: string, { start, end }: Span, base: number, hasEscapes: boolean): void {
    for (const each of referencesInText(source.slice(start, end), hasEscapes))
      this.found.references.push({ ...each, start: base + start + each.start, end: base + start + each.end });
  }

  private addTag(source: string, tag: HtmlTag, base: number): void {
    const names = tag.name === 'a' ? ['href', 'id', 'name'] : tag.name === 'img' ? ['src', 'id'] : ['href', 'id'];
    for (const each of tag.isEnd ? [] : valuesIn(source, tag, names)) {
      if (each.name === 'id' || each.name === 'name')
        this.found.landmarks.push({ kind: 'id', text: each.value, start: base + tag.start });
      else if (tag.name === 'a' || tag.name === 'img' || each.value.startsWith(SCHEME))
        this.addLink(each.value, source, each, base, each.name === 'src');
    }
  }

  private addLink(href: string, source: string, { start, end }: Span, base: number, isImage: boolean): void {
    if (href.startsWith(SCHEME) && !isImage) {
      const name = start + /^apidoc(?:\\?:|&#?\w+;)|/.exec(source.slice(start, end))![0].length;
      this.found.references.push({
        name: percentDecode(href.slice(SCHEME.length)),
        syntax: 'link',
        start: base + name,
        end: base + end,
      });
    } else if (isLocal(href)) this.found.links.push({ href, isImage, start: base + start, end: base + end });
  }
}

/** The end of a heading's text, before any closing `#` marks. */
function endOfHeading(source: string): number {
  const end = skipSpaceBack(source, source.length);
  let marks = end;
  while (source[marks - 1] === '#') marks--;
  return marks < end && /[ \t]/.test(source[marks - 1] ?? ' ') ? marks : end;
}

/** What a heading's anchor is made from. */
export function headingText(source: string): string {
  return shownText(source.trim()).replace(/\s*[\r\n]\s*/g, '\n');
}

/** Reads Markdown without rendering it, in linear time and with exact offsets. */
export function scanMarkdown(text: string): Scan {
  return new Scanner(text).read();
}

export function landmarksOfXhtml(markup: string): Landmark[] {
  const scanner = new Scanner(markup);
  scanner.readHtml(markup, 0, false);
  return scanner.found.landmarks;
}

/** Characters that can hide or end a reference. Markdown without them or indented code can be searched as text. */
const MARKUP = /[`~<\]\\\t_]/;

export function isPlain(text: string): boolean {
  return !MARKUP.test(text) && !text.includes('    ');
}

export function referencesInMarkdown(text: string): ProseReference[] {
  if (!text.includes(SCHEME)) return [];
  return isPlain(text) ? referencesInText(text) : scanMarkdown(text).references;
}
