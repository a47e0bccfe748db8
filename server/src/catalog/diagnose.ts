import { RULES, type Severity } from '../rule-table';
import { conflictAt } from '../syntax/conflicts';
import type { Problem } from '../syntax/problem';
import type { Catalog } from './catalog';
import type { Config } from './config';
import type { Dependencies } from './dependents';
import type { Document } from './document';
import { deadLinks } from './links';
import { type CatalogProblem, deprecatedUses, duplicateSystems, unresolvedReferences } from './name-rules';

export interface Diagnostic extends CatalogProblem {
  readonly severity: Severity;
}

export interface DiagnoseOptions {
  /** Skips the rules that need the whole catalog. It is used while the catalog is still being read. */
  readonly localOnly?: boolean;
  readonly withFixes?: boolean;
  /** Receives what the diagnostics depend on outside the document. */
  readonly onDependencies?: (dependencies: Dependencies) => void;
}

/** A document's problems in the order of its text, at the levels that its catalog sets. */
export function diagnose(catalog: Catalog, document: Document, options: DiagnoseOptions = {}): Diagnostic[] {
  if (document.quiet) return [];
  if (document.failure) return rate([document.failure], catalog.config);
  const local = options.withFixes ? document.fixableProblems : document.summary.problems;
  if (options.localOnly) return rate(local, catalog.config);
  const unresolved = catalog.config.rules['unresolved-ref'] === 'off' ? [] : unresolvedReferences(catalog, document);
  const { problems: dead, linked } = deadLinks(catalog, document);
  // A dead link such as `hr.html` starts to work when the system `hr` is added, so it depends on all names too.
  options.onDependencies?.({ linked, onAllNames: unresolved.length + dead.length > 0 });
  const { conflicts = [] } = document.summary;
  const ofNames = unresolved.concat(duplicateSystems(catalog, document), deprecatedUses(catalog, document), dead);
  const all = local.concat(ofNames.filter(({ span }) => !conflictAt(conflicts, span)));
  return rate(unresolved.length > 0 ? withInvisibleCauses(all) : all, catalog.config);
}

/**
 * If an invisible character keeps a reference from resolving, two rules report it. This merges them into one
 * `unresolved-ref` whose message names the character.
 */
function withInvisibleCauses(problems: readonly Problem[]): readonly Problem[] {
  if (!problems.some(({ code }) => code === 'invisible-character')) return problems;
  const merged: Problem[] = [];
  const isReference = ({ code }: Problem): number => Number(code === 'unresolved-ref');
  for (const problem of problems.toSorted((a, b) => a.span.start - b.span.start || isReference(b) - isReference(a))) {
    const last = merged.at(-1);
    if (
      problem.code === 'invisible-character' &&
      last?.code === 'unresolved-ref' &&
      problem.span.start <= last.span.end
    )
      merged[merged.length - 1] = { ...problem, code: last.code, span: last.span };
    else merged.push(problem);
  }
  return merged;
}

export function rate(problems: readonly Problem[], config: Config): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const problem of problems) {
    const severity = config.rules[problem.code] ?? RULES[problem.code].traits.level;
    if (severity !== 'off') diagnostics.push({ ...problem, severity });
  }
  return diagnostics.sort((a, b) => a.span.start - b.span.start || (a.code < b.code ? -1 : a.code > b.code ? 1 : 0));
}
