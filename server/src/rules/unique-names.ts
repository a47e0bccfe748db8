import type { Code } from '../rule-table';
import { nfc } from '../syntax/characters';
import { quote } from '../syntax/problem';
import { Element } from '../syntax/tree';
import { removalOfRepeat } from './fixes/elements';
import type { Report } from './rule';

/** Reports each `kind` child that repeats an earlier one's `name`. Returns all the names. */
export function checkUniqueNames(parent: Element, kind: string, code: Code, report: Report): Set<string> {
  const seen = new Set<string>();
  // Made only when a fix is asked for.
  let firsts: Map<string, Element> | undefined;
  for (const child of parent.children) {
    if (!(child instanceof Element) || child.name !== kind) continue;
    const name = child.attribute('name');
    if (!name?.value.trim() || seen.size < seen.add(nfc(name.value)).size || child.broken) continue;
    const message = `There is already a ${child.name} named ${quote(name.value)}. Rename or remove one.`;
    report(code, name.valueSpan, message, (tree) => {
      firsts ??= new Map(
        parent
          .elements(kind)
          .reverse()
          .map((each) => [nfc(each.value('name') ?? ''), each]),
      );
      return [removalOfRepeat(tree, child, firsts.get(nfc(name.value))!, 'name')];
    });
  }
  return seen;
}
