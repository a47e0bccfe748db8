import { FORBIDDEN, isSpace, matchAt, readName, skipSpace, skipSpaceBack } from '../characters';
import { replace, replaceWith } from '../edits';
import { invisibleSpacing } from '../invisible';
import { LIMITS } from '../limits';
import type { Block, Reading } from '../reading';
import { Element, Text, Trivia } from '../tree';
import { AMPERSAND, BANG, GREATER, LESS, QUESTION, SLASH, SPACE } from './char-codes';
import { Entities } from './entities';
import { OpenElements, REUSABLE_DEPTH } from './open-elements';
import { checkDeclaration, readDoctype } from './prolog';
import { StartTagReader } from './start-tag';
import { forbiddenMessage, mendForbidden } from './tag-repairs';
import { checkComment, mendOpener, reportUnclosed } from './trivia';

/** Reads XML that may be half typed. Every step advances, and each mistake is reported once before reading goes on. */
export class XmlReader {
  private readonly text: string;
  private readonly entities: Entities;
  private readonly startTags: StartTagReader;
  private open: OpenElements;
  private limit = 0;
  private wholeDocument = false;
  private doctypeAllowed = false;

  constructor(private readonly reading: Reading) {
    this.text = reading.text;
    this.entities = new Entities(reading);
    this.startTags = new StartTagReader(reading, this.entities);
    this.open = new OpenElements(reading);
  }

  readDocument(root: Element): void {
    const { text, reading } = this;
    this.limit = text.length;
    this.wholeDocument = this.doctypeAllowed = true;
    for (let position = 0; position < text.length;) position = this.step(position);
    this.open.finish(text.length);
    root.children = this.open.pending;

    let rootSeen = false;
    let outerTextEnd = -1;
    for (const node of root.children) {
      if (node instanceof Element) {
        node.parent = root;
        if (rootSeen && !node.broken) {
          const { start, end } = node.nameSpan;
          const message = 'An XML file has one root element. Move this inside <apidoc>.';
          reading.report('xml-syntax', start, end, message, undefined, 'second-root');
        }
        rootSeen = true;
      } else if (node instanceof Text) {
        const start = skipSpace(text, node.start, node.end);
        const end = skipSpaceBack(text, node.end, start);
        const spacing = invisibleSpacing(text.slice(start, end));
        const message =
          spacing?.message ?? 'Text cannot stand outside the root element. Remove it, or make it a comment.';
        if (node.start !== outerTextEnd)
          reading.report('xml-syntax', start, end, message, () => (spacing ? [spacing.fix({ start, end })] : []));
        outerTextEnd = node.end;
      }
    }
    if (!rootSeen && reading.problems.length === 0) {
      reading.report('xml-syntax', 0, 0, 'This file has no root element. Start it with <apidoc>.');
    }
  }

  /** Reads the one element that starts at `start`, inside Markdown. */
  readElement(start: number, limit: number): Element {
    this.limit = limit;
    const open = (this.open = new OpenElements(this.reading));
    let position = this.step(start);
    while (position < limit && open.depth > 0) position = this.step(position);
    open.finish(limit);
    return open.pending[0] as Element;
  }

  private step(start: number): number {
    const { text } = this;
    const code = text.charCodeAt(start);
    if (code === AMPERSAND) {
      const { value, end } = this.entities.read(start);
      return this.addText(start, end, value, 'entity');
    }
    if (code !== LESS) return this.readText(start);
    const next = start + 1 < this.limit ? text.charCodeAt(start + 1) : 0;
    if (next === SLASH) return this.readEndTag(start);
    if (next === BANG) return this.readDeclaration(start);
    if (next === QUESTION) return this.readInstruction(start);
    const name = readName(text, start + 1, this.limit);
    return name === '' ? this.readBareLess(start) : this.readStartTag(start, name);
  }

  private addText(start: number, end: number, value: string, kind: Text['kind']): number {
    this.reading.count(start);
    this.open.pending.push(new Text(this.reading.blockOffset, start, end, value, kind));
    return end;
  }

  private addTrivia(start: number, end: number): number {
    this.reading.count(start);
    this.open.pending.push(new Trivia(this.reading.blockOffset, start, end));
    return end;
  }

  private readText(start: number): number {
    const { text, limit, reading } = this;
    let end = skipSpace(text, start, limit);
    const blankEnd = end;
    if (text.charCodeAt(end) === LESS && !this.open.keepsBlankText) return end;
    let suspect = false;
    for (; end < limit; end++) {
      const code = text.charCodeAt(end);
      if (code > GREATER ? code < 0xd800 : code === SPACE) continue;
      if (code === LESS || code === AMPERSAND) break;
      if (code >= GREATER || (code < 32 && !isSpace(code))) suspect = true;
    }
    if (end === blankEnd && !this.open.keepsBlankText) return end;
    const value = reading.slice(start, end);
    if (suspect) {
      this.checkCharacters(start, end);
      const at = start + value.indexOf(']]>');
      if (at >= start) {
        reading.report('xml-syntax', at, at + 3, '"]]>" only ends a CDATA section. Write "]]&gt;".', () => [
          replaceWith({ start: at, end: at + 3 }, ']]&gt;'),
        ]);
      }
    }
    return this.addText(start, end, value, 'plain');
  }

  private checkCharacters(start: number, end: number): void {
    const forbidden = FORBIDDEN.exec(this.text.slice(start, end));
    if (!forbidden) return;
    const span = { start: start + forbidden.index, end: start + forbidden.index + 1 };
    this.reading.report('xml-syntax', span.start, span.end, forbiddenMessage(forbidden[0]), () =>
      mendForbidden(span, forbidden[0]),
    );
  }

  private readStartTag(start: number, name: string): number {
    const { reading, open } = this;
    const { blockOffset, irregularities, nodes } = reading;
    this.doctypeAllowed = false;
    const isBlock = this.wholeDocument && (name === 'api' || name === 'system');
    if (isBlock) {
      const reused = open.depth < LIMITS.depth - REUSABLE_DEPTH ? reading.reuse(start, true) : undefined;
      if (reused) {
        open.pending.push(reused.element);
        return reused.element.end;
      }
      reading.startBlock();
    }
    reading.count(start);
    const element = new Element(reading.blockOffset, start, name);
    const block: Block | undefined = isBlock ? { element, reusable: false, reach: 0, nodes: 0 } : undefined;
    if (block) reading.addBlock(block);
    const end = this.startTags.read(element, this.limit);
    open.open(element, blockOffset, block, irregularities, nodes);
    return end;
  }

  private readEndTag(start: number): number {
    const { text, limit } = this;
    const name = readName(text, start + 2, limit);
    const nameEnd = start + 2 + name.length;
    const last = skipSpace(text, nameEnd, limit);
    const finished = last < limit && text.charCodeAt(last) === GREATER;
    const junk = finished ? undefined : /^[^<>\r\n]*>/.exec(text.slice(nameEnd, Math.min(limit, nameEnd + 200)));
    const end = finished ? last + 1 : nameEnd + (junk?.[0].length ?? 0);
    this.open.close(name, start, end, finished);
    return end;
  }

  private readBareLess(start: number): number {
    let end = start + 1;
    while (end + 1 < this.limit && this.text.startsWith('<<', end)) end++;
    const inText = this.open.keepsBlankText;
    const message = 'This "<" starts no tag. Finish the tag, or write "&lt;" for the character.';
    this.reading.report('xml-syntax', start, end, message, ({ text }) => {
      const [, gap = '', name = ''] =
        matchAt(/([\s\p{Cf}]{1,9})\/?([a-z-]+)(?:\s*\/?>|\s+[\w-]+=["'])/uy, text, end) ?? [];
      const span = { start: end, end: end + gap.length };
      return [
        ...(this.reading.grammar.knows(name)
          ? [{ title: 'Remove the space after "<"', edits: [replace(span, '')] }]
          : []),
        ...(inText ? [replaceWith({ start, end }, '&lt;'.repeat(end - start))] : []),
      ];
    });
    return inText ? this.addText(start, end, this.reading.slice(start, end), 'plain') : end;
  }

  private readDeclaration(start: number): number {
    const { text, reading } = this;
    if (text.startsWith('<!--', start)) return this.readComment(start);
    if (text.startsWith('<![CDATA[', start)) return this.readCdata(start);
    if (this.doctypeAllowed && text.startsWith('<!DOCTYPE', start)) {
      this.doctypeAllowed = false;
      const end = readDoctype(reading, this.entities, start);
      this.checkCharacters(start, end);
      return this.addTrivia(start, end);
    }
    const message = '"<!" starts a comment (<!-- -->), a CDATA section or, before the root element, one DOCTYPE.';
    reading.report('xml-syntax', start, start + 2, message, () => mendOpener(text, start));
    return this.addTrivia(start, Math.min(this.nextTag(start), reading.finder.next('>', start) + 1));
  }

  private nextTag(start: number): number {
    return Math.min(this.limit, this.reading.finder.next('<', start + 1));
  }

  private readComment(start: number): number {
    const { reading } = this;
    const close = reading.finder.next('-->', start + 4);
    if (close + 3 > this.limit) {
      reportUnclosed(reading, start, '<!--', this.nextTag(start));
      return this.addTrivia(start, this.nextTag(start));
    }
    checkComment(reading, start, close);
    this.checkCharacters(start, close);
    return this.addTrivia(start, close + 3);
  }

  private readCdata(start: number): number {
    const { reading } = this;
    const from = start + '<![CDATA['.length;
    const close = reading.finder.next(']]>', from);
    if (close + 3 <= this.limit) {
      this.checkCharacters(from, close);
      return this.addText(start, close + 3, reading.slice(from, close), 'cdata');
    }
    // End an unclosed CDATA section at its parent's end tag, so that a sample's tags are not read as ours.
    const parent = this.open.current?.name ?? '';
    const parentEnd = reading.grammar.knows(parent) ? reading.finder.next(`</${parent}`, from) : Infinity;
    const end = parentEnd < this.limit ? parentEnd : this.nextTag(start);
    reportUnclosed(reading, start, '<![CDATA[', end);
    return this.addText(start, end, reading.slice(from, end), 'cdata');
  }

  private readInstruction(start: number): number {
    const { text, reading } = this;
    const close = reading.finder.next('?>', start + 2);
    if (close + 2 > this.limit) {
      reportUnclosed(reading, start, '<?', this.nextTag(start));
      return this.addTrivia(start, this.nextTag(start));
    }
    const target = readName(text, start + 2, close);
    const targetEnd = start + 2 + target.length;
    if (target.toLowerCase() === 'xml') checkDeclaration(reading, this.entities, start, close + 2);
    else if (target === '' || (targetEnd < close && !isSpace(text.charCodeAt(targetEnd)))) {
      reading.report('xml-syntax', start, targetEnd, 'A processing instruction starts with a name and a space.');
    } else this.checkCharacters(start, close);
    return this.addTrivia(start, close + 2);
  }
}
