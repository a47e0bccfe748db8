import { FewNames } from '../model/few-names';
import { type ElementType, SCHEMA } from '../model/schema';
import { addProblem, causeOf, type Problem } from '../syntax/problem';
import { Element, Text } from '../syntax/tree';
import { type AttributePlan, attributePlansOf, checkAttributes } from './attributes';
import { ELEMENT_RULES } from './elements';
import type { Report, Rule } from './rule';
import { checkText, reportDuplicate, reportOutOfPlace, reportText } from './structure';

/** All that is needed to check one kind of element, so that a child takes a single look-up. */
interface Plan {
  readonly type: ElementType;
  readonly attributes: FewNames<AttributePlan>;
  readonly rules: readonly Rule[];
  /** `bit` is 0 for a child that may stand many times. Children that exclude each other share theirs. */
  readonly children: FewNames<{ readonly plan: Plan; readonly bit: number }>;
}

const PLANS = new Map<string, Plan>(
  [...SCHEMA].map(([name, type]) => [
    name,
    { type, attributes: attributePlansOf(type), rules: ELEMENT_RULES.get(name) ?? [], children: new FewNames() },
  ]),
);
for (const { type, children } of PLANS.values())
  for (const [name, count] of type.children)
    children.add(name, {
      plan: PLANS.get(name)!,
      bit: count === 'many' ? 0 : type.choice ? 1 : 1 << type.singles.indexOf(name),
    });

/**
 * Checks `apidoc`, a system or an API, but not the blocks inside it. The result depends on nothing outside the block,
 * so it can be reused with it.
 */
export function checkBlock(block: Element): Problem[] {
  const problems: Problem[] = [];
  check(block, PLANS.get(block.name)!, (code, span, message, fixes) =>
    addProblem(problems, { code, span, message, fixes }),
  );
  return problems;
}

function check(element: Element, plan: Plan, report: Report): void {
  const { type, rules } = plan;
  if (!element.broken) checkAttributes(element, type, plan.attributes, report);
  if (type.holds === 'elements' || type.holds === 'nothing') checkChildren(element, plan, report);
  else if (type.holds === 'text' || (type.holds === 'prose' && element.value('format') === 'markdown'))
    checkText(element, report);

  for (let i = 0; i < rules.length; i++) {
    try {
      rules[i](element, report);
    } catch (error) {
      report(
        'internal-error',
        element.nameSpan,
        `Checking <${element.name}> failed: ${causeOf(error)}. Please report this.`,
      );
    }
  }
}

function checkChildren(parent: Element, plan: Plan, report: Report): void {
  const { children } = parent;
  // One bit for each kind of child that may stand only once.
  let seen = 0;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (child instanceof Text) {
      const first = index;
      while (children[index + 1] instanceof Text) index++;
      reportText(parent, children.slice(first, index + 1) as Text[], report);
    } else if (child instanceof Element) {
      const allowed = plan.children.get(child.name);
      if (!allowed) reportOutOfPlace(child, parent, plan.type, report);
      if (!allowed || child.name === 'api' || child.name === 'system') continue;
      if (seen & allowed.bit) reportDuplicate(child, parent, plan.type, report);
      seen |= allowed.bit;
      check(child, allowed.plan, report);
    }
  }
}
