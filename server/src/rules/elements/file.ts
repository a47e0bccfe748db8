import { nfc } from '../../syntax/characters';
import { addAttribute, setValue } from '../../syntax/edits';
import { type Code, quote } from '../../syntax/problem';
import { Element } from '../../syntax/tree';
import { removalOfRepeat } from '../fixes/elements';
import { checkable, type Report } from '../rule';

/** Reports each child of a kind whose `name` an earlier one has, and gives all the names. */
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

export function checkColumns(parent: Element, report: Report): void {
  checkUniqueNames(parent, 'column', 'duplicate-column', report);
}

export function checkFile(file: Element, report: Report): void {
  const type = checkable(file, 'content-type');
  if (!type?.value.includes(';')) return;
  const message = "A file's content-type takes no parameters. Give the encoding in the charset attribute.";
  report('invalid-value', type.valueSpan, message, (tree) => {
    const edits = [setValue(tree, type, type.value.split(';')[0].trim())];
    const charset = /;\s*charset\s*=\s*"?([^\s;"]+)/i.exec(type.value)?.[1];
    const stated = file.value('charset');
    const parameters = type.value.split(';').filter((part, index) => index > 0 && part.trim() !== '');
    const isKept = charset !== undefined && (stated ?? charset).toLowerCase() === charset.toLowerCase();
    const unlikely = parameters.length > (isKept ? 1 : 0);
    if (!charset || stated !== undefined) return [{ title: 'Remove the parameters', edits, unlikely }];
    edits.push(addAttribute(file, 'charset', charset));
    return [{ title: `Move ${charset} to the charset attribute`, edits, unlikely }];
  });
}
