import { Declaration, declarationOf, isWritten } from '../model/declaration';
import { pointersInProse } from '../model/references';
import { checkBlock } from '../rules/check';
import { withConflicts } from '../rules/conflicts';
import { freeName } from '../rules/rule';
import { checkRoot } from '../rules/structure';
import { setValue } from '../syntax/edits';
import { addProblem, type Problem, quote } from '../syntax/problem';
import type { ReadTree } from '../syntax/reading';
import { Element, type Node, type Span } from '../syntax/tree';

export interface SystemSummary {
  readonly head: Declaration;
  readonly apis: readonly Declaration[];
  /** If a name is used twice, this has the first API whose tag or heading has no syntax error. */
  readonly apisByName: ReadonlyMap<string, Declaration>;
  /** Whether it or one of its APIs has a link to a file or an anchor. */
  readonly hasLinks: boolean;
}

/** All that the catalog needs of a document, and the problems that need no catalog to find. */
export interface Summary {
  readonly systems: readonly SystemSummary[];
  readonly problems: readonly Problem[];
  /** Its merge conflicts, in order. Nothing else is reported in them, and no fix may touch them. */
  readonly conflicts?: readonly Span[];
}

interface Checked<Result> {
  readonly result: Result;
  readonly problems: readonly Problem[];
}

interface CheckedSystem extends Checked<SystemSummary> {
  readonly children: readonly Node[];
}

/** Keeps the results for an open document's blocks and systems, so that an edit checks only what it has changed. */
export class SummaryCache {
  readonly blocks = new WeakMap<Element, Checked<Declaration>>();
  readonly systems = new WeakMap<Element, CheckedSystem>();
}

/** Summarizes and checks a tree. With a cache, only the blocks that it lacks are checked. */
export function summarize(tree: ReadTree, cache?: SummaryCache): Summary {
  const problems = [...tree.problems];
  const systems: SystemSummary[] = [];
  const roots = tree.root.elements();
  const apidocs = roots.filter(({ name }) => name === 'apidoc');
  if (roots.length > 0 && apidocs.length === 0)
    checkRoot(roots[0], (code, span, message, fixes) => problems.push({ code, span, message, fixes }));
  for (const apidoc of apidocs) {
    for (const problem of checkBlock(apidoc)) addProblem(problems, problem);
    for (const system of apidoc.elements('system')) {
      let known = cache?.systems.get(system);
      if (!known || !areSame(known.children, system.children)) {
        known = summarizeSystem(system, cache);
        cache?.systems.set(system, known);
      }
      systems.push(known.result);
      for (const problem of known.problems) addProblem(problems, problem);
    }
  }
  const preamble = tree.form === 'markdown' ? tree.root.child('description') : undefined;
  if (preamble && systems.length > 0) systems[0] = withPreamble(systems[0], apidocs[0].child('system')!, preamble);
  return { systems, ...withConflicts(tree, problems) };
}

function areSame(a: readonly Node[], b: readonly Node[]): boolean {
  return a === b || (a.length === b.length && a.every((node, index) => node === b[index]));
}

function summarizeSystem(system: Element, cache: SummaryCache | undefined): CheckedSystem {
  const problems: Problem[] = [];
  let hasLinks = false;
  const declare = (block: Element): Declaration => {
    let known = cache?.blocks.get(block);
    if (!known) {
      known = { result: declarationOf(block), problems: checkBlock(block) };
      cache?.blocks.set(block, known);
    }
    for (const problem of known.problems) addProblem(problems, problem);
    hasLinks ||= known.result.links.length > 0;
    return known.result;
  };
  const head = declare(system);
  const apis: Declaration[] = [];
  const apisByName = new Map<string, Declaration>();
  for (const child of system.children) {
    if (!(child instanceof Element) || child.name !== 'api') continue;
    const api = declare(child);
    apis.push(api);
    if (api.name === '') continue;
    const earlier = apisByName.get(api.name);
    if (!earlier || (earlier.tentative && !api.tentative)) apisByName.set(api.name, api);
    else if (!api.tentative) addProblem(problems, duplicateApi(child, api, apisByName));
  }
  return {
    result: { head, apis, apisByName, hasLinks },
    problems,
    children: system.children,
  };
}

/** The link definitions before a Markdown file's first heading count as part of its first system. */
function withPreamble(system: SystemSummary, block: Element, preamble: Element): SystemSummary {
  const { references, links } = pointersInProse(preamble);
  const { head } = system;
  return {
    ...system,
    head: new Declaration(
      block,
      head.abstract,
      head.deprecated,
      [...references.filter(isWritten), ...head.references],
      [...links, ...head.links],
      head.labels,
    ),
    hasLinks: system.hasLinks || links.length > 0,
  };
}

function duplicateApi(element: Element, api: Declaration, taken: ReadonlyMap<string, Declaration>): Problem {
  return {
    code: 'duplicate-api',
    span: api.nameSpan,
    message: `This system already has an API named ${quote(api.name)}. Rename or remove one.`,
    fixes: (tree) => {
      const name = freeName(api.name, (candidate) => taken.has(candidate));
      return [
        {
          title: `Rename it to ${quote(name)}`,
          edits: [setValue(tree, element.attribute('refname')!, name)],
          unlikely: true,
        },
      ];
    },
  };
}
