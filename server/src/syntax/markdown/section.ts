import { afterLineEnd, lineEnd, lineStart, skipSpace, skipSpaceBack } from '../characters';
import { isConflictMarker } from '../conflicts';
import { applyEdits, eolOf, indentAt, insert, replace } from '../edits';
import type { Fix } from '../fix';
import { holdsOnlyComments, ProseLines } from '../prose/prose-lines';
import { scanMarkdown } from '../prose/scan';
import type { Reading } from '../reading';
import { Element, type Span, Text, type Tree } from '../tree';
import type { XmlReader } from '../xml/reader';
import { endTagOfIgnored, limitOfXml } from './embedded-xml';
import { isExamplesHeading, sectionHeading } from './heading';
import { checkHiddenMarkup } from './hidden-markup';
import { IndentedMarkup } from './indented-markup';
import { lowerCaseTags, mendUnderlined, mendUnmatchedEndTag, moveMarkup } from './repairs';
import { API_TAGS, CHECKSUM_COMMENT, RECOGNISED_TAGS, tagNamePattern } from './tags';

const TAG = new RegExp(`^( {0,3})<(/?)(${tagNamePattern(RECOGNISED_TAGS)})`, 'i');

/** Makes an element for something that the Markdown form writes without tags, such as a heading or a description. */
export function impliedElement(
  reading: Reading,
  name: string,
  start: number,
  contentStart: number,
  end: number,
): Element {
  reading.count(start);
  const element = new Element(reading.blockOffset, start, name);
  element.ending = 'implied';
  element.contentFrom = contentStart;
  element.contentTo = element.to = end;
  return element;
}

/** Reads what follows a heading (or, as `preamble`, what stands before the first one), up to the next heading. */
export class SectionReader {
  readonly children: Element[] = [];
  /** True if the preamble holds only link definitions, footnotes and comments. */
  isAllDefinitions = false;
  private readonly lines: ProseLines;
  private readonly indented: IndentedMarkup;
  private prose: Text[] = [];
  private proseStart: number;
  private examplesHeading: Span | undefined = undefined;
  private firstProse: Span | undefined = undefined;
  private paragraphStart = -1;
  private ignoredSynopsis = false;

  constructor(
    private readonly reading: Reading,
    private readonly xml: XmlReader,
    private readonly kind: 'preamble' | 'system' | 'api',
    start: number,
  ) {
    this.lines = new ProseLines(reading.text, reading.finder, start);
    this.proseStart = start;
    this.indented = new IndentedMarkup(reading, {
      takesExamples: () => kind === 'api' && !this.examplesHeading,
      takesTag: (name) => !this.whyIgnored(name),
    });
  }

  /** Reads the section, and returns the offset at which it ends. */
  read(): number {
    const { lines, reading } = this;
    while (lines.advance()) {
      if (lines.kind === 'text' && sectionHeading(lines.line, lines.kinds.nested)) break;
      const before = lines.start;
      if (lines.kind === 'underline') this.readUnderline();
      else if (lines.kind !== 'blank' && !(lines.kind === 'text' && this.readMarkup())) {
        this.indented.check(lines);
        lines.passComments();
        // A system's tags must come before its text. A conflict marker does not count as text, or the tags after it
        // would be reported too.
        if (!this.firstProse && !lines.onlyComments && !isConflictMarker(lines.line) && !this.isIndentedStart())
          this.firstProse = { start: lines.start, end: lines.end };
        if (this.paragraphStart < 0) this.paragraphStart = before;
      }
      if (!lines.kinds.inParagraph) this.paragraphStart = -1;
    }
    const end = Math.min(lines.start, reading.text.length);
    // A later edit may add the `-->` or `</pre>` further down, which changes how this section reads. So it must not be
    // reused.
    if (lines.sawUnclosedComment || lines.sawUnclosedPre) reading.irregularities++;
    this.finishProse(end);
    if (this.kind === 'preamble' && this.firstProse && !this.holdsOnlyDefinitions()) {
      const message =
        'Text before the first heading belongs to no system. Move it below "# refname -- abstract", or make it a comment.';
      const { start } = this.firstProse;
      reading.report('ignored-text', start, skipSpaceBack(reading.text, this.firstProse.end), message, ({ text }) => {
        const last = skipSpaceBack(text, end);
        const edits = [insert(start, '<!-- '), insert(last, ' -->')];
        return text.slice(start, last).includes('-->') ? [] : [{ title: 'Make it a comment', edits }];
      });
    }
    return end;
  }

  /** True for an indented first heading. It has its own error, so it is not also reported as ignored text. */
  private isIndentedStart(): boolean {
    return this.kind === 'preamble' && this.lines.start < this.indented.reportedTo;
  }

  /** Link definitions and footnotes apply to the whole file, so the preamble may hold them. */
  private holdsOnlyDefinitions(): boolean {
    const text = this.children.find(({ name }) => name === 'description')?.children[0] as Text | undefined;
    const definitions = text?.value.includes(']:') ? scanMarkdown(text.value).definitions : [];
    const rest =
      text &&
      applyEdits(
        text.value,
        definitions
          .filter(({ start }, index) => start >= (definitions[index - 1]?.end ?? 0))
          .map((each) => replace(each, '')),
      );
    this.isAllDefinitions = definitions.length > 0 && holdsOnlyComments(rest!);
    return this.isAllDefinitions;
  }

  private readUnderline(): void {
    const { lines, reading } = this;
    if (lines.kinds.nested || this.paragraphStart < 0) return;
    const title = {
      start: skipSpace(reading.text, this.paragraphStart),
      end: skipSpaceBack(reading.text, lines.start),
    };
    const { end } = lines;
    if (this.firstProse?.start === this.paragraphStart && this.kind === 'preamble') this.firstProse = undefined;
    const message =
      'An underlined heading starts no system or API. Write it with "#" or "##", or with "###" inside a text.';
    reading.report('ignored-heading', title.start, title.end, message, (tree) => mendUnderlined(title, end, tree));
  }

  /** Reads the line and returns true if it is the examples' heading or starts with one of our tags. */
  private readMarkup(): boolean {
    const { lines, kind } = this;
    const hiddenTag = checkHiddenMarkup(this.reading, lines.line, lines.start);
    if (hiddenTag) {
      if (hiddenTag[0] !== '/') this.skipIgnored(hiddenTag, lines.start);
      return true;
    }
    if (
      kind === 'system' &&
      !this.firstProse &&
      CHECKSUM_COMMENT.test(lines.line) &&
      skipSpace(this.reading.text, this.proseStart) === lines.start
    ) {
      this.proseStart = lines.next;
      lines.jumpTo(lines.next);
      return true;
    }
    const mayBeHeading = lines.line[0] === '#' || lines.line.charCodeAt(0) > 127;
    if (kind === 'api' && !this.examplesHeading && mayBeHeading && isExamplesHeading(lines.line)) {
      this.finishProse(lines.start);
      this.examplesHeading = { start: lines.start, end: lines.end };
      this.proseStart = lines.next;
      return true;
    }
    const tag = TAG.exec(lines.line);
    if (!tag) return false;
    const [, indent, slash, written] = tag;
    const name = written.toLowerCase();
    const start = lines.start + indent.length;
    if (slash) {
      if (name !== 'synopsis') return false;
      if (!this.ignoredSynopsis && start > this.indented.reportedTo)
        this.ignore(start, `/${written}`, 'closes nothing. Remove it, or add <synopsis> at the start of a line');
      this.ignoredSynopsis = false;
      lines.kinds.endParagraph();
      return true;
    }
    const objection =
      this.whyIgnored(written) ?? (indent ? 'counts only at the start of a line. Remove the indentation' : undefined);
    if (!objection) this.readElement(name, start);
    else {
      this.ignore(start, written, objection);
      this.skipIgnored(written, start);
    }
    return true;
  }

  private whyIgnored(name: string): string | undefined {
    if (name.toLowerCase() === 'link') return 'has no Markdown form. Write a Markdown link in the text';
    if (name !== name.toLowerCase()) return `counts only in lower case. Write <${name.toLowerCase()}>`;
    if (API_TAGS.includes(name))
      return this.kind === 'api' ? undefined : 'counts only in an API. Move it below a "##" heading';
    const counts = this.kind === 'system' && !this.firstProse;
    return counts ? undefined : "counts only directly below a system's heading, before any text. Move it there";
  }

  private ignore(start: number, name: string, why: string): void {
    const { grammar } = this.reading;
    const fixes = (tree: Tree): Fix[] => {
      if (name[0] === '/') return mendUnmatchedEndTag(start, tree);
      return name === name.toLowerCase()
        ? moveMarkup(name, start, grammar, tree)
        : lowerCaseTags(name, start, grammar, tree);
    };
    this.reading.report('ignored-markup', start, start + 1 + name.length, `<${name}> ${why}.`, fixes);
  }

  /** Skips the rest of an ignored element, so that one mistake is reported once. The element stays part of the text. */
  private skipIgnored(name: string, start: number): void {
    const { reading, lines } = this;
    const { text, finder } = reading;
    const tagEnd = finder.next('>', start);
    const isEmpty = text[tagEnd - 1] === '/' && tagEnd < limitOfXml(reading, name.toLowerCase(), start);
    const last = isEmpty ? tagEnd : endTagOfIgnored(reading, name, start);
    this.ignoredSynopsis = name.toLowerCase() === 'synopsis' && last === Infinity;
    lines.jumpTo(last === Infinity ? lines.next : afterLineEnd(text, lineEnd(text, last)));
  }

  private readElement(name: string, start: number): void {
    const { reading, lines } = this;
    const { text } = reading;
    const element = this.xml.readElement(start, limitOfXml(reading, name, start));
    this.children.push(element);
    if (name === 'synopsis') this.checkEndTag(element);
    // Comments between a system's tags are not part of its description.
    if (name === 'synopsis' || !holdsOnlyComments(text.slice(this.proseStart, start))) this.addProse(start);

    if (element.end === lineStart(text, element.end)) {
      this.proseStart = element.end;
      return lines.jumpTo(element.end);
    }
    const end = lineEnd(text, element.end);
    const rest = skipSpace(text, element.end, end);
    const tag = TAG.exec(text.slice(rest, end));
    if (tag && !tag[2]) this.ignore(rest, tag[3], 'counts only at the start of a line. Give it a line of its own');
    this.proseStart = rest === end ? afterLineEnd(text, end) : rest;
    lines.jumpTo(tag || rest === end ? afterLineEnd(text, end) : rest);
  }

  private checkEndTag(synopsis: Element): void {
    const { text } = this.reading;
    const start = synopsis.contentSpan.end;
    // An empty synopsis has its own error.
    if (holdsOnlyComments(text.slice(synopsis.contentSpan.start, start))) return;
    if (synopsis.ending !== 'tag' || indentAt(text, start) === '' || !text.startsWith('</synopsis', start)) return;
    const message = 'Other apidoc tools see </synopsis> only at the start of a line. Move it there.';
    this.reading.report('ignored-markup', start, start + '</synopsis'.length, message, () => {
      const edit = replace({ start: skipSpaceBack(text, start), end: start }, eolOf(text));
      return [{ title: 'Move it to the start of a line', edits: [edit], safe: true }];
    });
  }

  private addProse(end: number): void {
    const { reading, proseStart } = this;
    if (skipSpace(reading.text, proseStart, end) >= end) return;
    reading.count(proseStart);
    this.prose.push(new Text(reading.blockOffset, proseStart, end, reading.slice(proseStart, end), 'plain'));
  }

  private finishProse(end: number): void {
    const { reading, prose, examplesHeading } = this;
    this.addProse(end);
    this.prose = [];
    if (prose.length === 0 && !examplesHeading) return;
    const element = examplesHeading
      ? impliedElement(reading, 'examples', examplesHeading.start, examplesHeading.end, end)
      : impliedElement(reading, 'description', prose[0].from, prose[0].from, prose[prose.length - 1].to);
    element.children = prose;
    this.children.push(element);
  }
}
