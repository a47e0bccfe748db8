import type { Document } from '../catalog/document';
import type { Declaration } from '../model/declaration';
import { RULES } from '../rules/codes';
import type { Problem } from '../syntax/problem';

/** Whether the model lacks some of the text. An open fence swallows the systems and APIs after it. */
export function losesContent({ code }: Problem): boolean {
  return RULES[code].losesContent || code === 'unclosed-fence';
}

/** The first reason why the document may hold more than we could read of it. */
export function damageOf({ failure, quiet, summary }: Document): Problem | undefined {
  const problems = quiet ? summary.problems.filter(({ code }) => code === 'merge-conflict') : summary.problems;
  return failure ?? problems.find(losesContent);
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
