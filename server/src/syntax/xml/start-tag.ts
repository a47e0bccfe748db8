import { FORBIDDEN, isSpace, readName, skipSpace, skipSpaceBack } from '../characters';
import { insert, replaceWith } from '../edits';
import type { Edit } from '../fix';
import { LimitExceeded, LIMITS } from '../limits';
import { type Fixes, quote } from '../problem';
import type { Reading } from '../reading';
import { Attribute, type Element, type Span } from '../tree';
import { AMPERSAND, DOUBLE_QUOTE, EQUALS, GREATER, LESS, SINGLE_QUOTE, SLASH } from './char-codes';
import type { Entities } from './entities';
import {
  bareValue,
  forbiddenMessage,
  mendForbidden,
  mendValueless,
  misquotedValue,
  requote,
  type TagFault,
  unexpectedCharacter,
} from './tag-repairs';

/** Reads the attributes of start tags. A tag gets one syntax error at most, and ends at the next `<` at the latest. */
export class StartTagReader {
  private readonly text: string;
  private limit = 0;
  private position = 0;
  private attributes: Attribute[] = [];
  private names: Set<string> | undefined = undefined;
  private elementName = '';
  private fault: TagFault | undefined = undefined;
  private requotes: Edit[] | undefined = undefined;

  constructor(
    private readonly reading: Reading,
    private readonly entities: Entities,
  ) {
    this.text = reading.text;
  }

  /** Reads the attributes into the element, and returns the tag's end. */
  read(element: Element, limit: number): number {
    const { text, reading } = this;
    const problemsBefore = reading.problems.length;
    this.limit = limit;
    this.position = element.from + 1 + element.name.length;
    element.attributes = this.attributes = [];
    this.elementName = element.name;
    this.names = this.fault = this.requotes = undefined;
    let finished = false;
    for (;;) {
      const at = skipSpace(text, this.position, limit);
      const code = at < limit ? text.charCodeAt(at) : LESS;
      if (code === GREATER || (code === SLASH && text.charCodeAt(at + 1) === GREATER)) {
        if (code === SLASH) element.ending = 'empty';
        this.position = at + (code === SLASH ? 2 : 1);
        finished = true;
        break;
      }
      if (code === LESS || !this.readAttribute(at)) {
        this.position = code === LESS ? at : this.position;
        break;
      }
    }
    element.contentFrom = element.contentTo = element.to = this.position;
    if (!finished || this.fault) this.reportFault(element, finished, problemsBefore);
    return this.position;
  }

  private reportFault(element: Element, finished: boolean, problemsBefore: number): void {
    const { reading, fault } = this;
    element.broken = true;
    reading.problems.length = problemsBefore;
    if (finished && fault) return reading.report('xml-syntax', fault.start, fault.end, fault.message, fault.fixes);
    const { start, end } = element.nameSpan;
    const last = skipSpaceBack(this.text, this.position);
    const open = element.attributes.at(-1);
    const missingQuote = open && open.end === open.valueSpan.end && /["']/.test(this.text[open.valueSpan.start - 1]);
    const advice = missingQuote ? 'Close the quotes, and end it with ">" or "/>".' : 'End it with ">" or "/>".';
    reading.report('xml-syntax', start, end, `The tag <${element.name}> is unfinished. ${advice}`, ({ text }) => {
      if (fault) return [];
      const quoteMark = missingQuote ? text[open.valueSpan.start - 1] : '';
      const ending = `${quoteMark}${element.ending === 'tag' ? '>' : '/>'}`;
      const from = missingQuote ? open.end : last - (text[last - 1] === '/' ? 1 : 0);
      if (missingQuote && !/^\s*(\/?>)?$/.test(text.slice(from, last))) return [];
      return [
        { title: `End the tag with ${ending}`, edits: [{ start: from, end: Math.max(from, last), text: ending }] },
      ];
    });
  }

  private fail(start: number, end: number, message: string, fixes?: Fixes): void {
    this.fault ??= { start, end, message, fixes };
  }

  /** Reads one attribute. Returns false if its quote never closes; the rest of the tag is then consumed too. */
  private readAttribute(start: number): boolean {
    const { text, limit } = this;
    const name = readName(text, start, limit);
    if (name === '') {
      this.fault ??= unexpectedCharacter(text, start);
      this.position = start + 1;
      return true;
    }
    const nameEnd = start + name.length;
    if (start === this.position)
      this.fail(start, nameEnd, 'Put a space before this attribute, or close the quotes of the one before.', () =>
        text[nameEnd] === '=' ? [{ title: 'Insert a space', edits: [insert(start, ' ')] }] : [],
      );
    const equals = skipSpace(text, nameEnd, limit);
    if (equals >= limit || text.charCodeAt(equals) !== EQUALS) {
      this.fail(start, nameEnd, `The attribute ${quote(name)} has no value. Write ${name}="...".`, () =>
        mendValueless(text, { start, end: nameEnd }),
      );
      this.position = nameEnd;
      return true;
    }
    const opening = skipSpace(text, equals + 1, limit);
    const mark = opening < limit ? text.charCodeAt(opening) : LESS;
    if (mark !== DOUBLE_QUOTE && mark !== SINGLE_QUOTE)
      return this.readMisquoted(name, start, opening) || this.readBareValue(name, start, equals + 1);

    let plain = true;
    let end = opening + 1;
    for (; end < limit; end++) {
      const code = text.charCodeAt(end);
      if (code === mark || code === LESS) break;
      if (code === AMPERSAND || code < 32 || code >= 0xd800) plain = false;
    }
    if (end >= limit || text.charCodeAt(end) === LESS)
      return this.readMisquoted(name, start, opening) || this.readBrokenValue(name, start, opening, end);
    // In `a="1 b="2"`, the value of `a` has run on to the opening quote of `b`.
    const ranOn = text.charCodeAt(end - 1) === EQUALS && !/^(?:\s|\/?>|$)/.test(text.slice(end + 1, end + 3));
    if (ranOn && this.readMisquoted(name, start, opening)) return true;
    this.add(name, start, end + 1, opening + 1, end, plain);
    this.position = end + 1;
    return true;
  }

  /** Reads a value that is cut off at `stop`, by a `<` or the limit, before its closing quote. */
  private readBrokenValue(name: string, start: number, opening: number, stop: number): boolean {
    const { text } = this;
    const closing = this.closingQuoteAfterLess(stop, text[opening]);
    if (closing < 0) {
      const value = /^[^\r\n>]*/.exec(text.slice(opening + 1, stop))![0];
      const length = value.length - (text.startsWith('/>', opening + value.length) ? 1 : 0);
      const valueEnd = skipSpaceBack(text, opening + 1 + length, opening + 1);
      this.add(name, start, valueEnd, opening + 1, valueEnd, true);
      this.position = stop;
      return false;
    }
    const span = { start: opening + 1, end: closing };
    this.fail(stop, stop + 1, 'A "<" is not allowed in a value. Write "&lt;".', () => [
      {
        ...replaceWith(span, text.slice(span.start, span.end).replaceAll('<', '&lt;')),
        title: 'Escape "<"',
        safe: true,
      },
    ]);
    this.add(name, start, closing + 1, opening + 1, closing, false);
    this.position = closing + 1;
    return true;
  }

  /** The offset of the closing quote in a value such as `default="a<b"`, or -1 if the value is still being typed. */
  private closingQuoteAfterLess(less: number, mark: string): number {
    const rest = this.text.slice(less, Math.min(this.limit, less + 200));
    const index = rest.indexOf(mark);
    const closes = index > 0 && rest[index - 1] !== '=' && /^(\s|\/?>)/.test(rest.slice(index + 1));
    return closes && !/[\r\n]/.test(rest.slice(0, index)) ? less + index : -1;
  }

  /** Reads a value with curly or mismatched quotes, or with one missing. Returns false for any other value. */
  private readMisquoted(name: string, start: number, opening: number): boolean {
    const found = misquotedValue(this.text, opening, this.limit);
    if (!found) return false;
    const fault = found.isCurly ? 'has curly quotes, which XML does not take' : 'needs a straight quote at each end';
    this.addRequoted(name, start, found, found.value, `The value of ${quote(name)} ${fault}. Write ${name}="...".`);
    return true;
  }

  private readBareValue(name: string, start: number, from: number): boolean {
    const value = bareValue(this.text, from, this.limit, this.reading.grammar.knows(this.elementName));
    const message = `The value of ${quote(name)} needs quotes. Write ${name}="...".`;
    if (value.start === value.end) this.fail(start, from, message);
    this.addRequoted(name, start, { start: from, end: value.end }, value, message);
    return true;
  }

  /** A tag gets only one error, so its one fix corrects the quotes of all its attributes. */
  private addRequoted(name: string, start: number, whole: Span, value: Span, message: string): void {
    const edits = (this.requotes ??= []);
    if (whole.start < whole.end) edits.push(requote(this.text, whole, value));
    this.fail(whole.start, whole.end, message, () => [{ title: 'Put straight quotes around the value', edits }]);
    this.add(name, start, whole.end, value.start, value.end, true);
    this.position = whole.end;
  }

  private add(name: string, start: number, end: number, valueStart: number, valueEnd: number, plain: boolean): void {
    const { reading } = this;
    if (this.repeats(name)) return this.failRepeated(name, start, end, this.text.slice(valueStart, valueEnd));
    reading.count(start);
    if (valueEnd - valueStart > LIMITS.attributeCharacters)
      throw new LimitExceeded('This value is longer than 2 million characters. Shorten it.', start);
    const origins = plain ? undefined : [];
    const value = origins ? this.decode(valueStart, valueEnd, origins) : reading.slice(valueStart, valueEnd);
    this.attributes.push(new Attribute(reading.blockOffset, start, end, name, value, valueStart, valueEnd, origins));
  }

  private failRepeated(name: string, start: number, end: number, value: string): void {
    if (this.fault) return;
    const differs = this.attributes.find((attribute) => attribute.name === name)!.value !== value;
    this.fail(start, start + name.length, `${quote(name)} is given twice. Remove one.`, ({ text }) => [
      { title: 'Remove this one', edits: [{ start: skipSpaceBack(text, start), end, text: '' }], unlikely: differs },
    ]);
  }

  private repeats(name: string): boolean {
    const { attributes } = this;
    if (attributes.length < 16) return attributes.some((attribute) => attribute.name === name);
    // A set keeps a tag with thousands of attributes from taking quadratic time.
    this.names ??= new Set(attributes.map((attribute) => attribute.name));
    return this.names.size === this.names.add(name).size;
  }

  private decode(start: number, end: number, origins: number[]): string {
    const { text } = this;
    const forbidden = FORBIDDEN.exec(text.slice(start, end));
    if (forbidden) {
      const span = { start: start + forbidden.index, end: start + forbidden.index + 1 };
      this.fail(span.start, span.end, forbiddenMessage(forbidden[0]), () => mendForbidden(span, forbidden[0]));
    }
    const parts: string[] = [];
    for (let position = start; position < end;) {
      const code = text.charCodeAt(position);
      const next = position + (code === 13 && text.charCodeAt(position + 1) === 10 ? 2 : 1);
      const piece =
        code === AMPERSAND ? this.entities.read(position) : { value: isSpace(code) ? ' ' : text[position], end: next };
      parts.push(piece.value);
      for (let i = 0; i < piece.value.length; i++) origins.push(position);
      position = piece.end;
    }
    return parts.join('');
  }
}
