import { LIMITS } from '../../../syntax/limits';
import type { Dialect } from './dialect';
import { type Token, Tokenizer, words } from './tokens';

/** A script's statements, each with its parentheses as groups. Rows and the bodies of routines are left out. */
export interface Script {
  readonly statements: readonly Token[][];
  /** Where something starts that the text ends in the middle of. */
  readonly unclosed: number | undefined;
  readonly includes: readonly number[];
}

const ROUTINES = words('PROCEDURE PROC FUNCTION TRIGGER PACKAGE EVENT BODY');
/** Once one of these has come, the statement creates no routine. */
const OTHER_OBJECTS = words('TABLE VIEW INDEX SCHEMA DATABASE SEQUENCE EXTENSION DEFAULT USER ROLE RULE');
const HOLDS_ROWS = words('INSERT REPLACE MERGE');
/** SQL Server needs no terminator. These words start its next statement, where they start a line. */
const STARTS_OTHER = words('UPDATE DELETE SELECT DECLARE PRINT IF ELSE END BEGIN COMMIT TRUNCATE RAISERROR');
/** After one of these, the statement must go on. */
const GOES_ON = words(
  ', . = ON OR AND FOR AS GRANT REVOKE DENY SHOW AFTER BEFORE TABLE VIEW COLUMN CONSTRAINT ADD DROP UNION ALL',
);

/** Whether `next` starts a statement, though no terminator has ended the one before. */
function startsStatement(statement: readonly Token[], next: Token, following: Token | undefined): boolean {
  const [first, last, after] = [statement[0].key, statement.at(-1)!, following?.key ?? ''];
  const isCondition = ['IF', 'ELSE', 'BEGIN', 'END'].includes(first) || last.key === 'ELSE';
  if (GOES_ON.has(last.key) || !(next.startsLine || isCondition || last.kind === 'group')) return false;
  switch (next.key) {
    case 'CREATE':
    case 'EXEC':
      return true;
    case 'EXECUTE':
    case 'INSERT':
    case 'GRANT':
    case 'USE':
      return (
        next.startsLine && !['FUNCTION', 'PROCEDURE', 'INDEX', 'AS'].includes(after) && following?.kind !== 'group'
      );
    case 'ALTER':
    case 'DROP':
    case 'RENAME':
      return (
        ['TABLE', 'VIEW', 'MATERIALIZED', 'PROCEDURE', 'PROC'].includes(after) &&
        !['PUBLICATION', 'EXTENSION'].includes(statement[1]?.key)
      );
    case 'COMMENT':
      return after === 'ON';
    case 'SET':
      return /^(?:@|ANSI_|QUOTED_|NOCOUNT|IDENTITY_)/.test(after);
    default: {
      if (
        !next.startsLine ||
        !STARTS_OTHER.has(next.key) ||
        !['ALTER', 'DROP', 'EXEC', 'EXECUTE', 'USE'].includes(first)
      )
        return false;
      const isInCase =
        statement.filter(({ key }) => key === 'CASE').length > statement.filter(({ key }) => key === 'END').length;
      const isQuery = statement.some(({ key }) => key === 'AS' || key === 'SELECT');
      return !isInCase && !isQuery;
    }
  }
}

function createsRoutine(statement: readonly Token[]): boolean {
  const last = statement.at(-1)!;
  return (
    ROUTINES.has(last.key) &&
    ['CREATE', 'ALTER'].includes(statement[0].key) &&
    statement.length < 12 &&
    !statement.some(({ key }) => OTHER_OBJECTS.has(key))
  );
}

class StatementReader {
  readonly statements: Token[][] = [];
  unclosed: number | undefined = undefined;
  private token: Token | undefined;
  private following: Token | undefined = undefined;

  constructor(
    readonly tokenizer: Tokenizer,
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {
    this.token = tokenizer.next();
  }

  readAll(): void {
    while (this.token) {
      const statement = this.readStatement();
      const first = statement.at(0)?.key ?? '';
      if (first === 'COPY' && statement.some(({ key }) => key === 'STDIN')) this.tokenizer.skipRows();
      else if (statement.length > 0 && !HOLDS_ROWS.has(first)) this.statements.push(statement);
      if (this.isAtEnd()) this.advance(true);
    }
  }

  private isAtEnd(): boolean {
    return !this.token || this.token.kind === 'end' || this.token.kind === 'batch';
  }

  private advance(isBetweenStatements: boolean = false): Token {
    const passed = this.token!;
    this.tokenizer.isBetweenStatements = isBetweenStatements;
    [this.token, this.following] = [this.following ?? this.tokenizer.next(), undefined];
    return passed;
  }

  private peek(): Token | undefined {
    return (this.following ??= this.tokenizer.next());
  }

  private readStatement(): Token[] {
    const statement: Token[] = [];
    while (!this.isAtEnd()) {
      const next = this.token!;
      if (statement.length > 0 && next.kind === 'word' && startsStatement(statement, next, this.peek())) break;
      const holdsRows = HOLDS_ROWS.has(statement.at(0)?.key ?? '');
      // SQL*Plus's settings have no terminator, and its remarks may follow them.
      const item =
        next.key === '('
          ? this.readGroup(!holdsRows)
          : this.advance(statement.at(0)?.key === 'SET' && this.dialect === 'oracle');
      if (holdsRows) statement[1] = item;
      else statement.push(item);
      if (createsRoutine(statement)) return this.skipRoutine(statement[0]);
    }
    return statement;
  }

  private readGroup(keepsTokens: boolean): Token {
    const open: Token[] = [];
    const { start, startsLine } = this.token!;
    const group: Token = { kind: 'group', text: '', key: '', start, end: start, startsLine, inner: [] };
    for (let depth = 0; !this.isAtEnd() || this.isNameGo();) {
      const passed = this.advance();
      const token = passed.kind === 'batch' ? this.asWord(passed) : passed;
      group.end = token.end;
      if (token.key === ')') {
        if (depth-- <= LIMITS.depth) open.pop()!.end = token.end;
        if (depth === 0) return group;
      } else if (token.key === '(' && ++depth <= LIMITS.depth) {
        const inner = depth === 1 ? group : { ...token, kind: 'group' as const, key: '', inner: [] };
        if (keepsTokens) open.at(-1)?.inner!.push(inner);
        open.push(inner);
      } else if (keepsTokens) open.at(-1)!.inner!.push(token);
    }
    if (!this.token) this.unclosed ??= start;
    // A group that is never closed is no group, so nothing takes its list for complete.
    return { ...group, kind: 'symbol', key: '(', inner: undefined };
  }

  /** Within parentheses, a line with only `go` or `/` is a column or a division. */
  private isNameGo(): boolean {
    return this.token?.kind === 'batch' && !['CREATE', 'ALTER', 'INSERT'].includes(this.peek()?.key ?? 'CREATE');
  }

  private asWord(token: Token): Token {
    const text = /\w+|\//.exec(this.text.slice(token.start, token.end))![0];
    return { ...token, kind: text === '/' ? 'symbol' : 'word', text, key: text.toUpperCase() };
  }

  /** A routine's body does not run when it is created, and has terminators of its own. */
  private skipRoutine(first: Token): Token[] {
    const endsAtBatch = this.dialect === 'sqlserver' || this.dialect === 'oracle';
    let [depth, hasBody, last] = [0, false, ''];
    while (this.token && this.token.kind !== 'batch') {
      const { kind, key } = this.token;
      if (kind === 'end') {
        const isPlain = this.tokenizer.delimiter !== ';' || (depth <= 0 && !(endsAtBatch && hasBody));
        if (isPlain) return [];
        this.advance();
        // Some scripts have no `GO` or `/` after the last END.
        if (depth <= 0 && this.token?.key === 'CREATE' && /[\r\n]/.test(this.text[this.token.start - 1])) return [];
        continue;
      }
      const next = key === 'BEGIN' || key === 'END' ? (this.peek()?.key ?? '') : '';
      if ((key === 'BEGIN' && !next.startsWith('TRAN')) || (key === 'CASE' && last !== 'END')) depth++;
      if (key === 'END' && !['IF', 'LOOP', 'WHILE', 'REPEAT', 'FOR'].includes(next)) depth--;
      hasBody ||= ['BEGIN', 'AS', 'IS', 'DECLARE'].includes(key);
      last = this.advance().key;
    }
    if (!this.token && depth > 0) this.unclosed ??= first.start;
    return [];
  }
}

export function scriptOf(text: string, dialect: Dialect): Script {
  const reader = new StatementReader(new Tokenizer(text, dialect), text, dialect);
  reader.readAll();
  const { statements, tokenizer } = reader;
  return { statements, unclosed: tokenizer.unclosed ?? reader.unclosed, includes: tokenizer.includes };
}
