import { nameFault, validName } from '../../model/names';
import { keyOfUses, referenceOfUses } from '../../model/references';
import { skipSpace } from '../../syntax/characters';
import { insertChild, replace, setValue } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { asSeen } from '../../syntax/invisible';
import { quote } from '../../syntax/problem';
import { type Attribute, Element, type Node, Text, textOf, type Tree } from '../../syntax/tree';
import { removalOfRepeat } from '../fixes/elements';
import { ELEMENT_WORDS, guessWord } from '../fixes/foreign-words';
import { checkable, type Report } from '../rule';

function checkName(kind: 'system' | 'api' | 'class', attribute: Attribute | undefined, report: Report): void {
  const fault = attribute && nameFault(kind, attribute.value);
  if (!fault || attribute.value.trim() === '') return;
  const valid = validName(kind, attribute.value);
  const advice = valid ? `Write ${quote(valid)}.` : 'Choose another.';
  report('invalid-value', attribute.valueSpan, `The name ${quote(attribute.value)} ${fault}. ${advice}`, (tree) =>
    valid ? [{ title: `Change to ${quote(valid)}`, edits: [setValue(tree, attribute, valid)] }] : [],
  );
}

export function checkClass(element: Element, report: Report): void {
  checkName('class', checkable(element, 'name'), report);
}

/** Checks the refname and the abstract of a system or an API. */
export function checkBlockName(block: Element, report: Report): void {
  if (block.broken) return;
  const refname = block.attribute('refname');
  checkName(block.name === 'system' ? 'system' : 'api', refname, report);

  const abstract = block.child('abstract');
  if (abstract) {
    const text = textOf(abstract);
    if (abstract.broken || abstract.ending === 'missing' || skipSpace(text, 0) < text.length) return;
  } else if (block.children.some(isMeantAsAbstract) || block.attributes.some(({ name }) => namesAbstract(name))) return;
  const message = `This ${block.name === 'system' ? 'system' : 'API'} has no abstract. Say in a line what it is for.`;
  report('missing-abstract', refname?.valueSpan ?? block.nameSpan, message, (tree) => [
    addAbstract(tree, block, abstract),
  ]);
}

function namesAbstract(name: string): boolean {
  return guessWord(name, ['abstract'], ELEMENT_WORDS) !== undefined;
}

/** True for a misspelt `<abstract>` or untagged text. Each has its own error, so no missing abstract is reported. */
function isMeantAsAbstract(node: Node): boolean {
  return node instanceof Element ? namesAbstract(node.name) : node instanceof Text && asSeen(node.value).trim() !== '';
}

function addAbstract(tree: Tree, block: Element, empty: Element | undefined): Fix {
  const markup = '<abstract>TODO</abstract>';
  if (!empty) return { title: 'Add an abstract', edits: [insertChild(tree, block, [markup])] };
  const inHeading = tree.text[empty.start - 1] === '-' ? ' TODO' : 'TODO';
  return { title: 'Add an abstract', edits: [replace(empty, empty.ending === 'implied' ? inHeading : markup)] };
}

export function checkUses(system: Element, report: Report): void {
  const seen = new Map<string, Element>();
  for (const uses of system.elements('uses')) {
    const name = uses.broken ? undefined : keyOfUses(uses);
    if (name === undefined) continue;
    const earlier = seen.get(name);
    if (!earlier) seen.set(name, uses);
    else {
      report(
        'duplicate-uses',
        referenceOfUses(uses)!.span,
        `This system already uses ${quote(name)}. Remove one of the two.`,
        (tree) => {
          const fix = removalOfRepeat(tree, uses, earlier, 'ref');
          return [{ ...fix, safe: !fix.unlikely && uses.value('dataflow') === earlier.value('dataflow') }];
        },
      );
    }
  }
}
