import { type ElementType, SCHEMA } from '../model/schema';
import { addProblem, causeOf, type Problem } from '../syntax/problem';
import { Element, Text } from '../syntax/tree';
import { checkAttributes } from './attributes';
import { checkColumns, checkFile } from './data';
import { checkFences } from './fences';
import { checkHttpService, checkResponse } from './http';
import { checkInvisibleInProse } from './invisible';
import { checkParam } from './params';
import type { Report, Rule } from './rule';
import { checkBlockName, checkClass, checkUses } from './sections';
import { checkText, reportDuplicate, reportOutOfPlace, reportText } from './structure';

/** What each element is checked for, beyond what the schema says of it. */
export const ELEMENT_RULES = new Map<string, Rule[]>([
  ['system', [checkBlockName, checkUses]],
  ['api', [checkBlockName]],
  ['class', [checkClass]],
  ['description', [checkInvisibleInProse, checkFences]],
  ['examples', [checkInvisibleInProse, checkFences]],
  ['httpservice', [checkHttpService]],
  ['httpresponse', [checkResponse]],
  ['param', [checkParam]],
  ['file', [checkFile]],
  ['csv-file', [checkColumns]],
  ['dbtable', [checkColumns]],
  ['dbview', [checkColumns]],
]);

/**
 * Checks `apidoc`, a system or an API, but not the blocks inside it. The result depends on nothing outside the block,
 * so it can be reused with it.
 */
export function checkBlock(block: Element): Problem[] {
  const problems: Problem[] = [];
  check(block, SCHEMA.get(block.name)!, (code, span, message, fixes) =>
    addProblem(problems, { code, span, message, fixes }),
  );
  return problems;
}

function check(element: Element, type: ElementType, report: Report): void {
  if (!element.broken) checkAttributes(element, type, report);
  if (type.holds === 'elements' || type.holds === 'nothing') checkChildren(element, type, report);
  else if (type.holds === 'text' || (type.holds === 'prose' && element.value('format') === 'markdown'))
    checkText(element, report);

  const rules = ELEMENT_RULES.get(type.name);
  if (!rules) return;
  for (const rule of rules) {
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
  // One bit for each kind of child that may stand only once.
  let seen = 0;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (child instanceof Text) {
      const first = index;
      while (children[index + 1] instanceof Text) index++;
      reportText(parent, children.slice(first, index + 1) as Text[], report);
    } else if (child instanceof Element) {
      const count = type.children.get(child.name);
      if (!count) {
        reportOutOfPlace(child, parent, type, report);
        continue;
      }
      if (child.name === 'api' || child.name === 'system') continue;
      if (count !== 'many') {
        const bit = type.choice ? 1 : 1 << type.singles.indexOf(child.name);
        if (seen & bit) reportDuplicate(child, parent, type, report);
        seen |= bit;
      }
      check(child, SCHEMA.get(child.name)!, report);
    }
  }
}
