import type { Code } from '../rule-table';
import type { Fix } from './fix';
import { revealed } from './invisible';
import { LIMITS } from './limits';
import type { Span, Tree } from './tree';

/** Decodes HTML entities. It is passed in by callers that want fixes, so `check` never loads the large table. */
export type DecodeHtml = (text: string) => string;

/** Makes a problem's fixes, likeliest first. It is a function so that fixes cost nothing until requested. */
export type Fixes = (tree: Tree, decodeHtml: DecodeHtml) => Fix[];

/** The errors in XML that are common in real files, and after which all of the text is still read. */
export type RecoverableError =
  'second-root' | 'bare-ampersand' | 'undeclared-entity' | 'late-declaration' | 'hyphens-in-comment';

export interface Problem {
  readonly code: Code;
  readonly span: Span;
  readonly message: string;
  readonly fixes?: Fixes;
  readonly recoverable?: RecoverableError;
}

/** Adds to a file's problems. Past the limit it says so once, and drops the rest. */
export function addProblem<Kind extends Problem>(problems: (Kind | Problem)[], problem: Kind): void {
  if (problems.length < LIMITS.problems) problems.push(problem);
  else if (problems.length === LIMITS.problems) {
    const message = 'This file has more than 250,000 problems, and the rest are not listed. Fix these first.';
    problems.push({ code: 'limit-exceeded', span: problem.span, message });
  }
}

/** Quotes an author's text for a message: on one line, shortened, and with invisible characters spelt out. */
export function quote(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${revealed(short.replace(/[\p{Cc}\u2028\u2029]+/gu, ' '))}"`;
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** For example "a, b or c". */
export function listOf(words: Iterable<string>, conjunction: 'or' | 'nor' | 'and' = 'or'): string {
  const all = [...words];
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} ${conjunction} ${all.at(-1)}`;
}
