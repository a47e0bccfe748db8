import type { Code } from '../rule-table';
import type { Fixes } from '../syntax/problem';
import type { Attribute, Element, Span } from '../syntax/tree';

export type Report = (code: Code, span: Span, message: string, fixes?: Fixes) => void;

/** A check of one element. It is run only on an element whose parent allows it. */
export type Rule = (element: Element, report: Report) => void;

/** Returns the attribute, unless its tag has a syntax error. More errors in that tag would only be noise. */
export function checkable(element: Element, name: string): Attribute | undefined {
  return element.broken ? undefined : element.attribute(name);
}

export function didYouMean(suggestion: string | undefined, otherwise: string): string {
  return suggestion === undefined ? otherwise : `Did you mean "${suggestion}"?`;
}

/** The first of `name-2`, `name-3`... that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let number = 2;
  while (isTaken(`${name}-${number}`)) number++;
  return `${name}-${number}`;
}
