import type { Token } from './tokens';

/** A statement about a table or a view whose meaning is not known. The message says what is wrong. */
export class NotUnderstood extends Error {}

export function isName(token: Token | undefined): token is Token & { kind: 'word' | 'name' } {
  return token?.kind === 'word' || token?.kind === 'name';
}

/** Splits at each comma. Those in parentheses are in groups already, and those in an array's brackets are passed. */
export function splitList(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.key === '[') - Number(token.key === ']');
    if (token.key === ',' && depth <= 0) items.push([]);
    else items.at(-1)!.push(token);
  }
  return items.filter(({ length }) => length > 0);
}

/** Reads tokens from left to right. */
export class Cursor {
  position = 0;

  constructor(readonly tokens: readonly Token[]) {}

  peek(ahead: number = 0): Token | undefined {
    return this.tokens.at(this.position + ahead);
  }

  /** The next token's key, or the empty string. */
  get key(): string {
    return this.peek()?.key ?? '';
  }

  get rest(): Token[] {
    return this.tokens.slice(this.position);
  }

  /** Passes the first of the phrases that stands here, such as `IF EXISTS`. Returns false if none does. */
  skip(...phrases: string[]): boolean {
    const found = phrases
      .map((phrase) => phrase.split(' '))
      .find((keys) => keys.every((key, index) => this.peek(index)?.key === key));
    this.position += found?.length ?? 0;
    return found !== undefined;
  }

  /** Passes the next group, if one stands here, and returns what it holds. */
  group(): Token[] | undefined {
    const inner = this.peek()?.inner;
    if (inner) this.position++;
    return inner;
  }

  /** SQLite also takes a string for a name. */
  name(): Token {
    const token = this.peek();
    if (!isName(token) && token?.kind !== 'string') throw new NotUnderstood('a name is missing');
    this.position++;
    return token;
  }

  /** The parts of `a.b.c`. SQL Server may leave out the middle one. */
  path(): Token[] {
    const parts = [this.name()];
    while (this.skip('. .', '.')) parts.push(this.name());
    return parts;
  }

  /** A string, joined with those that continue it. Undefined if none stands here. */
  string(): string | undefined {
    if (this.peek()?.kind !== 'string' && this.peek()?.kind !== 'name') return undefined;
    let text = this.tokens[this.position++].text;
    while (this.peek()?.kind === 'string' || (this.skip('| |', '+') && this.peek()?.kind === 'string'))
      text += this.tokens[this.position++].text;
    return text;
  }
}
