import { nfc } from '../syntax/characters';
import { addAttribute, setValue } from '../syntax/edits';
import { type Code, quote } from '../syntax/problem';
import type { Element } from '../syntax/tree';
import { checkable, type Report } from './rule';
import { removal } from './structure';

/** Reports each child whose `name` an earlier one has, and gives all the names. */
export function checkUniqueNames(children: readonly Element[], code: Code, report: Report): Set<string> {
  const seen = new Set<string>();
  for (const child of children) {
    const name = child.attribute('name');
    if (!name?.value.trim() || seen.size < seen.add(nfc(name.value)).size || child.broken) continue;
    report(
      code,
      name.valueSpan,
      `There is already a ${child.name} named ${quote(name.value)}. Rename or remove one.`,
      (tree) => [{ ...removal(tree, child), unlikely: false }],
    );
  }
  return seen;
}

export function checkColumns(parent: Element, report: Report): void {
  checkUniqueNames(parent.elements('column'), 'duplicate-column', report);
}

export function checkFile(file: Element, report: Report): void {
  const type = checkable(file, 'content-type');
  if (!type?.value.includes(';')) return;
  const message = "A file's content-type takes no parameters. Give the encoding in the charset attribute.";
  report('invalid-value', type.valueSpan, message, (tree) => {
    const edits = [setValue(tree, type, type.value.split(';')[0].trim())];
    const charset = /;\s*charset\s*=\s*"?([^\s;"]+)/i.exec(type.value)?.[1];
    if (!charset || file.attribute('charset')) return [{ title: 'Remove the parameters', edits }];
    return [
      { title: `Move ${charset} to the charset attribute`, edits: [...edits, addAttribute(file, 'charset', charset)] },
    ];
  });
}
