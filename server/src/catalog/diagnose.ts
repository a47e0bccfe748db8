import { RULES, type Severity } from '../rules/codes';
import { conflictAt } from '../syntax/conflicts';
import type { Problem } from '../syntax/problem';
import type { Catalog } from './catalog';
import type { Config } from './config';
import type { Document } from './document';
import { type CatalogProblem, duplicateSystems, unresolvedReferences } from './name-rules';

export interface Diagnostic extends CatalogProblem {
  readonly severity: Severity;
}

export interface DiagnoseOptions {
  /** Leaves out the rules that need the whole catalog, while it is still being read. */
  readonly localOnly?: boolean;
  readonly withFixes?: boolean;
}

/** A document's problems in the order of its text, at the levels that its catalog sets. */
export function diagnose(catalog: Catalog, document: Document, options: DiagnoseOptions = {}): Diagnostic[] {
  if (document.quiet) return [];
  if (document.failure) return rate([document.failure], catalog.config);
  const local = options.withFixes ? document.fixableProblems : document.summary.problems;
  if (options.localOnly) return rate(local, catalog.config);
  const unresolved = catalog.config.rules['unresolved-ref'] === 'off' ? [] : unresolvedReferences(catalog, document);
  catalog.setUnsettled(document, unresolved.length > 0);
  const { conflicts = [] } = document.summary;
  const ofNames = unresolved
    .concat(duplicateSystems(catalog, document))
    .filter(({ span }) => !conflictAt(conflicts, span));
  return rate(local.concat(ofNames), catalog.config);
}

export function rate(problems: readonly Problem[], config: Config): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const problem of problems) {
    const severity = config.rules[problem.code] ?? RULES[problem.code].level;
    if (severity !== 'off') diagnostics.push({ ...problem, severity });
  }
  return diagnostics.sort((a, b) => a.span.start - b.span.start || (a.code < b.code ? -1 : a.code > b.code ? 1 : 0));
}
