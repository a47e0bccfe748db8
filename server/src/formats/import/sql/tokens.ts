import type { Dialect } from './dialect';

export interface Token {
  /** A `name` is in quotes or brackets. A `group` is in parentheses. An `end` ends a statement, and a `batch` is `GO` or `/`. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'group' | 'end' | 'batch';
  /** Without its quotes and escapes. */
  readonly text: string;
  /** A word in upper case, or a symbol. Empty for the rest, so that no name or string is taken for a keyword. */
  readonly key: string;
  readonly start: number;
  end: number;
  readonly startsLine: boolean;
  /** What a group holds. */
  readonly inner?: Token[];
}

const WORD = /[\p{L}_@#][\p{L}\p{N}\p{M}_$#@]*|\d+[\p{L}_][\p{L}\p{N}_$]*/uy;
const NUMBER = /\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\p{L}_\d])/iuy;
const DOLLAR_TAG = /\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$/uy;
const BATCH_END = /(?:GO(?:[ \t]+\d+)?;?|\/)[ \t]*(?:--.*)?$/imy;
const DELIMITER = /DELIMITER[ \t]+(\S+).*/iy;
/** The commands of psql, sqlcmd, sqlite3, mysql and SQL*Plus that take the rest of their line. */
const CLIENT_COMMAND =
  /(?:[\\@]|:[a-z]|\.[a-z]|(?:rem(?:ark)?|pro(?:mpt)?|spool|accept|define|whenever|source)(?![\w$#]|[ \t]*[,;)])).*/iy;
const INCLUDES_FILE = /^(?:\\ir?\s|\\include|@\S+\s*$|:r\s|\.read\s|source\s)/i;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}', '(': ')', '<': '>' };
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', 0: '' };

/** Cuts SQL of any dialect into tokens, without its comments. */
export class Tokenizer {
  /** Where a string or a comment starts that is never closed. */
  unclosed: number | undefined = undefined;
  /** Where the text includes another file. */
  readonly includes: number[] = [];
  delimiter = ';';
  /** Set by the reader of statements. A client's command can stand only between two of them. */
  isBetweenStatements = true;
  private position = 0;
  private startsLine = true;
  private isInVersionComment = false;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  next(): Token | undefined {
    const { text } = this;
    while (this.position < text.length) {
      const character = text[this.position];
      if (character === '\n' || character === '\r') this.startsLine = true;
      if (character <= ' ' || character === '\u00a0' || character === '\uFEFF') this.position++;
      else if (!this.skipComment() && !this.skipCommand()) return this.read();
    }
    return undefined;
  }

  /** Passes the rows after `COPY … FROM stdin;`. */
  skipRows(): void {
    const end = /^\\\.\r?$/gm;
    end.lastIndex = this.position;
    if (!end.test(this.text)) this.unclosed ??= this.position;
    this.position = end.lastIndex || this.text.length;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  private skipComment(): boolean {
    const { text, position, dialect } = this;
    const pair = text.slice(position, position + 2);
    if (
      pair === '--' ||
      (pair[0] === '#' &&
        (dialect === 'mysql' || (this.startsLine && /^#[\s#-]?$/.test(pair) && dialect !== 'sqlserver')))
    )
      this.position += this.match(/.*/y)![0].length;
    else if (pair === '*/' && this.isInVersionComment) [this.position, this.isInVersionComment] = [position + 2, false];
    else if (pair !== '/*') return false;
    // MySQL runs what stands in `/*!50001 … */`.
    else if (text[position + 2] === '!')
      [this.position, this.isInVersionComment] = [position + this.match(/\/\*!\d*/y)![0].length, true];
    else {
      const marks = dialect === 'postgresql' || dialect === 'sqlserver' ? /\/\*|\*\//g : /\*\//g;
      marks.lastIndex = position + 2;
      let depth = 1;
      for (let mark; depth > 0 && (mark = marks.exec(text));) depth += mark[0] === '/*' ? 1 : -1;
      if (depth > 0) this.unclosed ??= position;
      this.position = depth > 0 ? text.length : marks.lastIndex;
    }
    return true;
  }

  private skipCommand(): boolean {
    if (!this.startsLine) return false;
    const delimiter = this.isBetweenStatements ? this.match(DELIMITER) : null;
    if (delimiter) this.delimiter = delimiter[1];
    const mayBeCommand = this.isBetweenStatements || this.text[this.position] === '\\';
    const command = delimiter ?? (mayBeCommand ? this.match(CLIENT_COMMAND) : null);
    if (command && INCLUDES_FILE.test(command[0])) this.includes.push(this.position);
    this.position += command?.[0].length ?? 0;
    return command !== null;
  }

  private token(kind: Token['kind'], text: string, end: number): Token {
    const key = kind === 'word' ? text.toUpperCase() : kind === 'symbol' ? text : '';
    const token = { kind, text, key, start: this.position, end, startsLine: this.startsLine };
    [this.position, this.startsLine] = [end, false];
    return token;
  }

  private read(): Token {
    const { text, position, delimiter, dialect } = this;
    const character = text[position];
    const batch = this.startsLine && dialect !== 'postgresql' && this.match(BATCH_END);
    if (batch) return this.token('batch', '', position + batch[0].length);
    if (text.startsWith(delimiter, position)) return this.token('end', '', position + delimiter.length);
    if (character === "'") return this.quoted('string', position, "'", dialect === 'mysql');
    if (character === '"' || character === '`')
      return this.quoted('name', position, character, dialect === 'mysql' && character === '"');
    if (character === '[' && this.startsName()) return this.quoted('name', position, ']', false);
    const tag = character === '$' && dialect !== 'mysql' ? this.match(DOLLAR_TAG)?.[0] : undefined;
    if (tag) return this.until(position + tag.length, tag);
    const number = this.match(NUMBER)?.[0];
    if (number) return this.token('number', number, position + number.length);
    // A delimiter such as `$$` may follow a word directly.
    const word = this.match(WORD)?.[0].split(delimiter)[0];
    if (!word) {
      const symbol = text.startsWith('::', position) ? '::' : character;
      return this.token('symbol', symbol, position + symbol.length);
    }
    const end = position + word.length;
    if (text[end] !== "'") return this.token('word', word, end);
    if (/^n?q$/i.test(word)) return this.until(end + 2, `${CLOSERS[text[end + 1]] ?? text[end + 1]}'`);
    if (/^(?:[nexb]|_\w+)$/i.test(word))
      return this.quoted('string', end, "'", dialect === 'mysql' || /^e$/i.test(word));
    return this.token('word', word, end);
  }

  /** Tells `[name]` from the brackets of an array. */
  private startsName(): boolean {
    const { text, position } = this;
    if (this.dialect === 'postgresql' || /array ?$/i.test(text.slice(Math.max(0, position - 6), position)))
      return false;
    const inner = this.match(/\[([^\]\n]{0,256})\]/y)?.[1];
    return inner !== undefined && inner !== '' && !(/^[\d:]+$/.test(inner) && /[\w\])]/.test(text[position - 1] ?? ''));
  }

  private until(start: number, closer: string): Token {
    const end = this.text.indexOf(closer, start);
    if (end < 0) this.unclosed ??= this.position;
    return end < 0
      ? this.token('string', '', this.text.length)
      : this.token('string', this.text.slice(start, end), end + closer.length);
  }

  private quoted(kind: 'string' | 'name', open: number, closer: string, hasEscapes: boolean): Token {
    const { text } = this;
    let value = '';
    let from = open + 1;
    for (let at = from; at < text.length; at++) {
      const isEscape = text[at] === '\\' && (hasEscapes || (kind === 'string' && this.seemsToEscape(at)));
      if (!isEscape && text[at] !== closer) continue;
      value += text.slice(from, at);
      if (!isEscape && text[at + 1] !== closer) return this.token(kind, value, at + 1);
      at++;
      value += (isEscape ? ESCAPES[text[at]] : undefined) ?? text[at] ?? '';
      from = at + 1;
    }
    this.unclosed ??= this.position;
    return this.token(kind, '', text.length);
  }

  /** With no dialect to go by, `'it\'s'` has an escape, and `'C:\',` has none. */
  private seemsToEscape(at: number): boolean {
    return (
      this.dialect === 'unknown' &&
      this.text[at - 1] !== '\\' &&
      /^'(?:[\p{L}\p{N}]|'\s*[,;)])/u.test(this.text.slice(at + 1, at + 6))
    );
  }
}

/** A set of tokens' keys, from a list with spaces between them. */
export function words(list: string): Set<string> {
  return new Set(list.split(' '));
}
