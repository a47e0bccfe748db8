import { type ElementType, SCHEMA } from '../model/schema';
import { addProblem, causeOf, type Problem } from '../syntax/problem';
import { Element, Text } from '../syntax/tree';
import { checkAttributes } from './attributes';
import { ELEMENT_RULES } from './elements';
import type { Report } from './rule';
import { checkText, reportDuplicate, reportOutOfPlace, reportText } from './structure';

/**
 * Checks `apidoc`, a system or an API, without nested blocks. The result depends only on the block, so it is reused
 * when the block is.
 */
export function checkBlock(block: Element): Problem[] {
  const problems: Problem[] = [];
  check(block, (code, span, message, fixes) => addProblem(problems, { code, span, message, fixes }));
  return problems;
}

function check(element: Element, report: Report): void {
  const type = SCHEMA.get(element.name)!;
  if (!element.broken) checkAttributes(element, type, report);
  if (type.holds === 'elements' || type.holds === 'nothing') checkChildren(element, type, report);
  else if (type.holds === 'text' || (type.holds === 'prose' && element.value('format') === 'markdown'))
    checkText(element, report);

  for (const rule of ELEMENT_RULES.get(element.name) ?? []) {
    try {
      rule(element, report);
    } catch (error) {
      report(
        'internal-error',
        element.nameSpan,
        `Checking <${element.name}> failed: ${causeOf(error)}. Please report this.`,
      );
    }
  }
}

function checkChildren(parent: Element, type: ElementType, report: Report): void {
  const { children } = parent;
  const seen: string[] = [];
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (child instanceof Text) {
      const first = index;
      while (children[index + 1] instanceof Text) index++;
      reportText(parent, children.slice(first, index + 1) as Text[], report);
    } else if (child instanceof Element) {
      const count = type.children.get(child.name);
      if (!count) reportOutOfPlace(child, parent, type, report);
      if (!count || child.name === 'api' || child.name === 'system') continue;
      if (count !== 'many') {
        if (type.choice ? seen.length > 0 : seen.includes(child.name)) reportDuplicate(child, parent, type, report);
        else seen.push(child.name);
      }
      check(child, report);
    }
  }
}
