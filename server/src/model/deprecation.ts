import { type Element, Text, textOf } from '../syntax/tree';
import type { Api, System } from './types';

export const DEPRECATED_CLASS = 'deprecated';

/** Matches "deprecated" at the start, after any white space, emphasis or tags. */
const STARTS_DEPRECATED = /^(?:[\s*_]|<[a-z][^<>]*>)*deprecated(?![\p{L}\p{N}])/iu;

/** Whether a description starts with the word "Deprecated". */
export function saysDeprecated(description: Element): boolean {
  const { children } = description;
  return STARTS_DEPRECATED.test(
    children.length === 1 && children[0] instanceof Text ? children[0].value : textOf(description),
  );
}

/** A deprecated system's APIs are deprecated too. */
export function isDeprecatedInModel(system: System, api: Api): boolean {
  return (
    system.classes.includes(DEPRECATED_CLASS) ||
    [system, api].some(({ description }) => STARTS_DEPRECATED.test(description?.text ?? ''))
  );
}
