import type { Document } from '../catalog/document';
import { declarationIn, type Target } from '../catalog/targets';
import type { Declaration } from '../model/declaration';
import { RULES } from '../rule-table';
import type { Problem } from '../syntax/problem';
import { withLf } from '../syntax/tree';

export function hidesContent({ code }: Problem): boolean {
  return RULES[code].traits.hidesContent;
}

/** The first problem that may have kept a part of the document from being read. */
export function parseErrorOf({ failure, quiet, summary }: Document): Problem | undefined {
  const problems = quiet ? summary.problems.filter(({ code }) => code === 'merge-conflict') : summary.problems;
  return failure ?? problems.find(hidesContent);
}

/** Line ends do not count, as git may change them on checkout. */
export function isSameText(document: Document, other: Document | undefined): boolean {
  return other !== undefined && (document.text === other.text || withLf(document.text) === withLf(other.text));
}

/** The problems from a block's start up to the next block's. */
export function problemsIn({ summary, quiet }: Document, block: Declaration): Problem[] {
  if (quiet || summary.problems.length === 0) return [];
  // A problem of the start tag may begin at its "<".
  const start = block.headSpan.start - 1;
  const later = summary.problems.filter(({ span }) => span.start >= start);
  if (later.length === 0) return later;
  let end = Infinity;
  for (const { head, apis } of summary.systems)
    for (const { headSpan } of [head, ...apis]) if (headSpan.start - 1 > start) end = Math.min(end, headSpan.start - 1);
  return later.filter(({ span }) => span.start < end);
}

/** True if the whole block could be read and, for an API, no other API of its system has its name. */
export function isComparable(target: Target): boolean {
  const block = declarationIn(target);
  const hasTwin = target.api && target.system.apis.some((api) => api !== block && api.name === block.name);
  return !block.tentative && !hasTwin && !problemsIn(target.document, block).some(hidesContent);
}

/** Guesses whether a text with parse errors defines a system: the name must follow `refname=` or `#`. */
export function seemsToDefine(text: string, name: string): boolean {
  return text
    .normalize()
    .split(name)
    .slice(0, -1)
    .some((before) => /(?:refname\W{0,9}|#\s{0,9})$/.test(before.slice(-20)));
}
