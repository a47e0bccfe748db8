import { FORBIDDEN, nameEnd } from '../characters';
import { replaceWith } from '../edits';
import { LimitExceeded, LIMITS } from '../limits';
import { type Fixes, quote, type RecoverableError } from '../problem';
import type { Reading } from '../reading';
import { mendAmpersand, mendCharacterReference, mendUndeclared } from './entity-repairs';

export const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const CHARACTER_REFERENCE = /&#(?:x([\da-fA-F]+)|(\d+));/y;

interface EntityError {
  code: 'xml-syntax' | 'unread-entity';
  message: string;
  recoverable?: RecoverableError;
}

/** The character that `&#...;` at `start` names (empty if XML forbids it), and where the reference ends. */
function characterAt(text: string, start: number): { value: string; end: number } | undefined {
  CHARACTER_REFERENCE.lastIndex = start;
  const match = CHARACTER_REFERENCE.exec(text);
  if (!match) return undefined;
  const code = match[1] ? parseInt(match[1], 16) : Number(match[2]);
  const value = code <= 0x10ffff ? String.fromCodePoint(code) : '';
  return { value: FORBIDDEN.test(value) ? '' : value, end: start + match[0].length };
}

/** One document's entities. Nothing outside the document is ever opened. */
export class Entities {
  /** True if an external DTD or a parameter entity may declare entities that we have not seen. */
  incomplete = false;
  standalone = false;
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string | EntityError>();
  private spent = 0;

  constructor(private readonly reading: Reading) {}

  /** An external entity has no value. The first declaration of a name wins. */
  declare(name: string, value: string | undefined): void {
    if (!this.declared.has(name)) this.declared.set(name, value);
  }

  /** Checks the value in an entity declaration, and returns it with numeric references resolved. */
  readValue(start: number, end: number): string {
    const { reading } = this;
    return reading.text.slice(start, end).replace(/&#\w+;|[&%]/g, (mark, index: number) => {
      const at = start + index;
      if (mark === '%') {
        const message = 'A "%" is not allowed in the value of an entity. Write "&#37;".';
        const span = { start: at, end: at + 1 };
        const safe = this.referenceEnd(at) === undefined;
        reading.report('xml-syntax', at, at + 1, message, () => [{ ...replaceWith(span, '&#37;'), safe }]);
        return mark;
      }
      // Named references are expanded later, where the entity is used.
      if (this.referenceEnd(at) !== undefined) return mark;
      const { value, end: after } = this.read(at);
      return after === at + 1 ? `&amp;${mark.slice(1)}` : value;
    });
  }

  /** The end of the `&name;` or `%name;` at `start`, if there is one. */
  private referenceEnd(start: number): number | undefined {
    const { text } = this.reading;
    const end = nameEnd(text, start + 1);
    return end > start + 1 && text[end] === ';' ? end + 1 : undefined;
  }

  /** Reads the reference at an `&`. What cannot be read is reported and stays as written. */
  read(start: number): { value: string; end: number } {
    const { reading } = this;
    const { text } = reading;
    const character = characterAt(text, start);
    if (character?.value) return character;
    if (character) {
      reading.report('xml-syntax', start, character.end, 'XML has no such character. Remove the reference.', () =>
        mendCharacterReference(text, { start, end: character.end }),
      );
      return character;
    }
    const end = this.referenceEnd(start);
    if (end === undefined) {
      const message = 'A bare "&" is not allowed in XML. Write "&amp;".';
      const fixes: Fixes = (_, decodeHtml) => mendAmpersand(text, start, decodeHtml);
      reading.report('xml-syntax', start, start + 1, message, fixes, 'bare-ampersand');
      return { value: '&', end: start + 1 };
    }
    const name = text.slice(start + 1, end - 1);
    const predefined = PREDEFINED.get(name);
    if (predefined) return { value: predefined, end };

    reading.irregularities++;
    const value = this.expand(name, start, 0);
    if (typeof value === 'string') {
      this.checkSize((this.spent += value.length), start);
      return { value, end };
    }
    const isDeclared = this.declared.has(name);
    const fixes: Fixes = (_, decodeHtml) =>
      isDeclared
        ? [{ ...replaceWith({ start, end }, `&amp;${name};`), unlikely: true }]
        : mendUndeclared({ start, end }, name, decodeHtml);
    reading.report(value.code, start, end, value.message, fixes, value.recoverable);
    return { value: reading.slice(start, end), end };
  }

  private expand(name: string, offset: number, depth: number): string | EntityError {
    let result = this.expanded.get(name);
    if (result !== undefined) return result;
    if (depth > LIMITS.depth) throw new LimitExceeded('Entities nest more than 256 levels deep. Flatten them.', offset);
    this.expanded.set(name, {
      code: 'xml-syntax',
      message: `The entity ${quote(name)} holds itself. Break the circle.`,
    });
    result = this.replacement(name, offset, depth);
    this.expanded.set(name, result);
    return result;
  }

  private replacement(name: string, offset: number, depth: number): string | EntityError {
    const source = this.declared.get(name);
    const unread = (why: string): EntityError => ({
      code: 'unread-entity',
      message: `The entity ${quote(name)} ${why}, so it stays as written. Put its text here instead.`,
    });
    if (source === undefined) {
      if (this.declared.has(name)) return unread('is external and is never opened');
      if (this.incomplete && !this.standalone) return unread('could only come from an external DTD');
      const message = `The entity ${quote(name)} is not declared. Write the character itself, or "&amp;" for "&".`;
      return { code: 'xml-syntax', message, recoverable: 'undeclared-entity' };
    }
    if (source.includes('<')) return unread('holds markup');
    let result = '';
    let position = 0;
    for (let amp = source.indexOf('&'); amp >= 0; amp = source.indexOf('&', position)) {
      result += source.slice(position, amp);
      const character = characterAt(source, amp);
      position = character?.end ?? nameEnd(source, amp + 1) + 1;
      if (source[position - 1] !== ';' || character?.value === '') {
        return { code: 'xml-syntax', message: `The entity ${quote(name)} holds a bare "&". Write "&amp;" there.` };
      }
      const inner = source.slice(amp + 1, position - 1);
      const value = character?.value ?? PREDEFINED.get(inner) ?? this.expand(inner, offset, depth + 1);
      if (typeof value !== 'string') return value;
      result += value;
      this.checkSize(result.length, offset);
    }
    return result + source.slice(position);
  }

  private checkSize(characters: number, offset: number): void {
    if (characters <= LIMITS.entityCharacters) return;
    throw new LimitExceeded('Entities expand to more than 1 million characters. Write the text out.', offset);
  }
}
