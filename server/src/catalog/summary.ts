import { type Declaration, declarationOf } from '../model/declaration';
import { checkBlock } from '../rules/check';
import { freeName } from '../rules/rule';
import { checkRoot } from '../rules/structure';
import { setValue } from '../syntax/edits';
import { addProblem, type Problem, quote } from '../syntax/problem';
import type { ReadTree } from '../syntax/reading';
import { Element } from '../syntax/tree';

export interface SystemSummary {
  readonly head: Declaration;
  readonly apis: readonly Declaration[];
  /** The first of each name. */
  readonly apisByName: ReadonlyMap<string, Declaration>;
}

/** All that the catalog needs of a document, and the problems that need no catalog to find. */
export interface Summary {
  readonly systems: readonly SystemSummary[];
  readonly problems: readonly Problem[];
}

export type BlockCache = WeakMap<Element, { declaration: Declaration; problems: Problem[] }>;

/** With a cache, only the blocks that are new to it are looked into. */
export function summarize(tree: ReadTree, cache?: BlockCache): Summary {
  const problems = [...tree.problems];
  const systems: SystemSummary[] = [];
  const declare = (block: Element): Declaration => {
    let known = cache?.get(block);
    if (!known) {
      known = { declaration: declarationOf(block), problems: checkBlock(block) };
      cache?.set(block, known);
    }
    for (const problem of known.problems) addProblem(problems, problem);
    return known.declaration;
  };

  const roots = tree.root.elements();
  const apidocs = roots.filter(({ name }) => name === 'apidoc');
  if (roots.length > 0 && apidocs.length === 0)
    checkRoot(roots[0], (code, span, message, fixes) => problems.push({ code, span, message, fixes }));
  for (const apidoc of apidocs) {
    for (const problem of checkBlock(apidoc)) addProblem(problems, problem);
    for (const system of apidoc.elements('system')) {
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
      systems.push({ head, apis, apisByName });
    }
  }
  return { systems, problems };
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
