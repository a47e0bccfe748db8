import type { Plan } from '.';
import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { declarationIn } from '../catalog/targets';
import { Comparison } from '../changes/comparison';
import { reportOf } from '../changes/report';
import { type Address, formatReference } from '../model/names';
import type { FileLine, Report } from '../shared/change-report';

const ORDER = ['note', 'todo', 'error'];

/**
 * Reports a plan as `diff` would. `isApplied` says whether the lines are those of the new texts. `fallback` is the
 * place of a note about something that the catalog lacks.
 */
export function reportOfPlan(
  old: Catalog,
  plan: Plan,
  nameOf: (document: Document) => string,
  isApplied: boolean,
  fallback: string,
): Report {
  const placeOf = (address: Address): FileLine => {
    const catalog = isApplied ? plan.catalog : old;
    const target = catalog.resolve(address) ?? catalog.resolve({ system: address.system });
    if (!target) return { file: fallback, line: 1 };
    return {
      file: nameOf(target.document),
      line: target.document.lines.lineOf(declarationIn(target).nameSpan.start) + 1,
    };
  };
  const report = reportOf([new Comparison(old, plan.catalog)], (document, offset) => {
    if (isApplied || old.documentAt(document.id) === document)
      return { file: nameOf(document), line: document.lines.lineOf(offset) + 1 };
    // The file does not have the new text, so the line of the API is the nearest that exists.
    const system =
      document.summary.systems.findLast(({ head }) => head.headSpan.start <= offset) ?? document.summary.systems[0];
    return placeOf({
      system: system.head.name,
      api: system.apis.findLast(({ headSpan }) => headSpan.start <= offset)?.name,
    });
  });
  const notes = plan.notes
    .toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
    .map(({ kind, message, about }) => ({ kind, ref: formatReference(about), ...placeOf(about), message }));
  return { ...report, notes, remarks: plan.remarks };
}
