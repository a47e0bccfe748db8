import type { Document } from '../catalog/document';
import { declarationIn, type Mention, usesOf } from '../catalog/targets';
import { RULES } from '../rule-table';
import { listOf } from '../syntax/problem';
import type { Span } from '../syntax/tree';
import type { Change, Comparison } from './comparison';
import { parseErrorOf, problemsIn } from './parse-errors';

/** A change that breaks its users, or may, and is not accepted, at its place in a document. */
export interface Break {
  readonly change: Change;
  readonly span: Span;
  readonly users: readonly Mention[];
  readonly message: string;
}

const MAX_NAMED = 4;
const MAX_BREAKS = 100;

/** A field that goes or changes its type is marked too, though a sample cannot prove a break. */
function isMarked({ level, code }: Change): boolean {
  return level === 'breaking' || code === 'field-removed' || code === 'field-retyped';
}

/** True if the block has a new kind of problem that suggests that the author is still typing. */
function isHalfTyped({ before, after }: Change): boolean {
  if (!after) return false;
  const had = before ? problemsIn(before.document, declarationIn(before)) : [];
  return problemsIn(after.document, declarationIn(after)).some(
    ({ code }) => RULES[code].traits.isHalfTyped && !had.some((old) => old.code === code),
  );
}

function namesOf(users: readonly Mention[]): string {
  const all = [...new Set(users.map(({ system }) => system.head.name))];
  const names = all.length > MAX_NAMED + 1 ? [...all.slice(0, MAX_NAMED), `${all.length - MAX_NAMED} more`] : all;
  return listOf(names, 'and');
}

/** If a system's file was deleted, there is no definition to mark. Each `uses` of the system is marked instead. */
function breaksByDeletedFiles(comparison: Comparison, document: Document): Break[] {
  const { old, now } = comparison;
  const breaks: Break[] = [];
  for (const system of document.summary.systems) {
    for (const reference of usesOf(system.head)) {
      const address = { system: reference.system };
      const before = now.resolve(address) ? undefined : old.resolve(address);
      if (!before || now.documentAt(before.document.id) || !now.counts({ document, system })) continue;
      const users = [{ document, system, within: system.head, reference }];
      for (const change of comparison.ofSystem(reference.system))
        if (!comparison.acceptanceOf(change))
          breaks.push({ change, span: reference.span, users, message: messageOf(change, users) });
    }
  }
  return breaks.slice(0, MAX_BREAKS);
}

function messageOf(change: Change, users: readonly Mention[]): string {
  return `${change.level === 'breaking' ? 'Breaks' : 'May break'} ${namesOf(users)}. ${change.message}`;
}

/** Finds a document's breaks. `dependsOnOthers` is true if editing another document may add or remove some. */
export function breaksIn(comparison: Comparison, document: Document): { breaks: Break[]; dependsOnOthers: boolean } {
  const { old, now, cache } = comparison;
  const changes: Change[] = [];
  let dependsOnOthers = false;
  // Comparing two long texts takes time, so it is done once for each old document, not for each system.
  const hasSameText = new Map<Document, boolean>();
  for (const system of document.summary.systems) {
    const { name } = system.head;
    const past = old.resolve({ system: name });
    // Most files are unchanged. Comparing the texts also skips a file that has only moved.
    if (past && !hasSameText.has(past.document)) hasSameText.set(past.document, past.document.text === document.text);
    if (past && hasSameText.get(past.document)) continue;
    const before = past?.system;
    if ((before && cache.compatible.get(system) === before) || now.resolve({ system: name })?.system !== system)
      continue;
    const own = comparison.ofSystem(name);
    const isCompatible =
      before &&
      own.every((change) => !isMarked(change) && change.code !== 'api-renamed' && change.code !== 'api-added');
    const hasAllApis = before?.apis.every((api) => system.apisByName.has(api.name));
    if (isCompatible && hasAllApis && !parseErrorOf(document)) cache.compatible.set(system, before);
    dependsOnOthers ||= !isCompatible || !hasAllApis;
    changes.push(...own);
  }
  for (const { head } of old.documentAt(document.id)?.summary.systems ?? []) {
    if (now.resolve({ system: head.name })?.document === document) continue;
    dependsOnOthers = true;
    if (!now.resolve({ system: head.name })) changes.push(...comparison.ofSystem(head.name));
  }

  const breaks = breaksByDeletedFiles(comparison, document);
  dependsOnOthers ||= breaks.length > 0;
  for (const change of changes) {
    if (breaks.length >= MAX_BREAKS || !isMarked(change) || comparison.acceptanceOf(change) || isHalfTyped(change))
      continue;
    const users = comparison.usersOf(change);
    if (users.length === 0) continue;
    const span =
      change.code === 'system-removed'
        ? (document.summary.systems.at(0)?.head.nameSpan ?? { start: 0, end: 0 })
        : change.place().span;
    breaks.push({ change, span, users, message: messageOf(change, users) });
  }
  return { breaks, dependsOnOthers };
}
