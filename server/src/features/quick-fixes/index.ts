import { decodeHTML } from 'entities/decode';
import { diagnose, type Diagnostic } from '../../catalog/diagnose';
import { Document } from '../../catalog/document';
import type { CatalogProblem } from '../../catalog/name-rules';
import { elementOf } from '../../catalog/targets';
import { type Address, formatReference } from '../../model/names';
import { isTypoOf } from '../../model/nearest';
import { repairsInText } from '../../rules/fixes/text';
import { conflictAt } from '../../syntax/conflicts';
import { applyEdits, isWrittenOut, setValue } from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { asSeen, invisiblesIn } from '../../syntax/invisible';
import { quote } from '../../syntax/problem';
import type { Span, Tree } from '../../syntax/tree';
import type { Context } from '../common/context';
import { rewriteReference } from '../common/rewrite-reference';
import { creationsOf, type DocumentFix } from './create-missing';

export interface QuickFix extends DocumentFix {
  readonly diagnostic: Diagnostic;
  readonly preferred: boolean;
}

/** The most problems that get fixes at once. With a whole file selected, more would make a menu that nobody reads. */
const MAX_PROBLEMS = 50;
/** Trying a fix out parses the whole text again. It is skipped above this many problems, or this length of text. */
const MAX_TRIED = 3;
const MAX_TRIED_LENGTH = 200_000;

export function quickFixesIn(context: Context, span: Span): QuickFix[] {
  const { catalog, document } = context;
  const here = diagnose(catalog, document, { withFixes: true }).filter(
    (each) => each.span.start <= span.end && span.start <= each.span.end,
  );
  return here.slice(0, MAX_PROBLEMS).flatMap((diagnostic) => {
    const own = repairsOf(document.tree, diagnostic).map((fix) => ({ ...fix, document }));
    const fixes = [...own, ...referenceFixes(context, diagnostic)].filter((fix) => !touchesConflict(fix.document, fix));
    // If some fix causes no new problem, the fixes that do cause one are not offered.
    const clean = fixes.length > 1 && here.length <= MAX_TRIED ? fixes.filter(addsNoProblem) : fixes;
    const offered = clean.some(({ unlikely }) => !unlikely) ? clean : fixes;
    return offered.map((fix, index) => ({ ...fix, diagnostic, preferred: index === 0 && !fix.unlikely }));
  });
}

function touchesConflict({ summary: { conflicts = [] } }: Document, { edits }: Fix): boolean {
  return edits.some((edit) => conflictAt(conflicts, edit));
}

/** Whether the fix brings no new kind of problem. */
function addsNoProblem({ document, edits }: DocumentFix): boolean {
  if (document.text.length > MAX_TRIED_LENGTH) return true;
  const codes = ({ summary }: Document): string[] => summary.problems.map(({ code }) => code);
  const before = new Set(codes(document));
  return codes(new Document(applyEdits(document.text, edits), document)).every((code) => before.has(code));
}

/** The fixes of a problem that need nothing but its own document. */
function repairsOf(tree: Tree, { code, span, fixes }: Diagnostic): Fix[] {
  const repairs = fixes?.(tree, decodeHTML) ?? [];
  return code === 'xml-syntax' ? repairsInText(tree, span, repairs) : repairs;
}

/**
 * For a reference that fails because the declared name has invisible characters. It removes them there, rather than
 * copy them into the reference.
 */
function fixDefinition({ catalog, document }: Context, meant: Address): DocumentFix[] {
  const target = catalog.resolve(meant, document);
  if (!target) return [];
  const declaration = invisiblesIn(meant.system).length > 0 ? target.system.head : target.api!;
  const defining = target.document;
  const name = asSeen(declaration.name).trim();
  const edits = [setValue(defining.tree, elementOf(defining, declaration).attribute('refname')!, name)];
  return [
    { title: `Change ${quote(declaration.name)} to ${quote(name)} where it is defined`, edits, document: defining },
  ];
}

function isTypoInReference(written: Address, meant: Address): boolean {
  if (written.api === undefined || meant.api === undefined)
    return isTypoOf(formatReference(written), formatReference(meant));
  return isTypoOf(written.system, meant.system) && isTypoOf(written.api, meant.api);
}

function referenceFixes({ catalog, document }: Context, { unresolved }: CatalogProblem): DocumentFix[] {
  if (!unresolved) return [];
  const { reference, suggestion } = unresolved;
  if (suggestion && invisiblesIn(formatReference(suggestion)).length > 0)
    return fixDefinition({ catalog, document }, suggestion);
  const fixes: DocumentFix[] = [];
  if (suggestion && isWrittenOut(document, reference.span))
    fixes.push({
      title: `Change to ${quote(formatReference(suggestion))}`,
      edits: [rewriteReference(document, reference, suggestion)],
      unlikely: !isTypoInReference(reference, suggestion),
      document,
    });
  return [...fixes, ...creationsOf({ catalog, document }, reference)];
}

/** The safe fixes of one round. A fix that overlaps an earlier one waits for the next round. */
function safeEdits({ catalog, document }: Context): Edit[] {
  const edits: Edit[] = [];
  let reached = -1;
  for (const diagnostic of diagnose(catalog, document, { localOnly: true, withFixes: true })) {
    const fix = diagnostic.fixes?.(document.tree, decodeHTML).at(0);
    if (!fix?.safe || touchesConflict(document, fix) || fix.edits.some(({ start }) => start < reached)) continue;
    edits.push(...fix.edits);
    reached = Math.max(...fix.edits.map(({ end }) => end));
  }
  return edits;
}

const MAX_ROUNDS = 5;

/** Applies every safe fix. The edits lead from the document's text to `text`. */
export function fixAll({ catalog, document }: Context): { text: string; edits: Edit[]; count: number } {
  const first = safeEdits({ catalog, document });
  let text = applyEdits(document.text, first);
  let count = first.length;
  for (let round = 1, more = first; more.length > 0 && round < MAX_ROUNDS; round++) {
    more = safeEdits({ catalog, document: new Document(text, { id: document.id, form: document.form }) });
    text = applyEdits(text, more);
    count += more.length;
  }
  return { text, count, edits: count === first.length ? first : [{ start: 0, end: document.text.length, text }] };
}
