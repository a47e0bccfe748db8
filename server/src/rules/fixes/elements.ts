import { METHODS } from '../../model/http';
import { type ElementType, GRAMMAR, SCHEMA } from '../../model/schema';
import { collapse } from '../../model/text';
import { addAttribute, insertChild, remove, renameElement, replace } from '../../syntax/edits';
import type { Edit, Fix } from '../../syntax/fix';
import { closest, descendants, type Element, Text, textOf, type Tree } from '../../syntax/tree';
import { meantAttribute } from './attributes';
import { absentFrom } from '../attributes';
import { ELEMENT_WORDS, type Guess, guessWord } from './foreign-words';

/** Removes an element. If that would leave its synopsis empty, removes the synopsis too. */
export function removal(tree: Tree, element: Element): Fix {
  const { parent } = element;
  if (parent?.name === 'synopsis' && parent.ending === 'tag') {
    const { start, end } = parent.contentSpan;
    if (tree.text.slice(start, end).trim().length === element.end - element.start)
      return { ...removal(tree, parent), title: `Remove this <${element.name}> and its synopsis` };
  }
  return { title: `Remove this <${element.name}>`, edits: [remove(tree, element)], unlikely: true };
}

/** Removes an element that repeats an earlier one. The fix is preferred only if nothing is lost. */
export function removalOfRepeat(tree: Tree, later: Element, earlier: Element, key: string): Fix {
  const addsNothing =
    [collapse(textOf(earlier)), ''].includes(collapse(textOf(later))) &&
    later.attributes.every(({ name, value }) => name === key || earlier.value(name) === value);
  return { ...removal(tree, later), unlikely: !addsNothing };
}

/** Whether one more `name` may go into the element. */
export function hasRoomFor(parent: Element, name: string): boolean {
  const type = SCHEMA.get(parent.name);
  const count = type?.children.get(name);
  if (!type || !count) return false;
  return (
    count === 'many' ||
    !parent.elements().some((child) => (type.choice ? type.children.has(child.name) : child.name === name))
  );
}

export function meantElement(name: string, parent: ElementType): Guess | undefined {
  return guessWord(name, parent.children.keys(), ELEMENT_WORDS);
}

/** The fixes for a misplaced element that keep its content, likeliest first. */
export function mendOutOfPlace(tree: Tree, child: Element, parent: Element, type: ElementType): Fix[] {
  const fixes = [
    ...unwrap(tree, child, type),
    ...rename(child, parent, type),
    ...asAttribute(tree, child, parent, type),
    ...(GRAMMAR.knows(child.name) ? moveToValidParent(tree, child, parent) : []),
  ];
  return [...fixes.filter(({ unlikely }) => !unlikely), ...fixes.filter(({ unlikely }) => unlikely)];
}

function rename(child: Element, parent: Element, type: ElementType): Fix[] {
  const meant = meantElement(child.name, type);
  if (!meant || !hasRoomFor(parent, meant.word) || (GRAMMAR.knows(child.name) && child.name !== 'examples')) return [];
  const edits = renameElement(child, meant.word);
  const method = child.name.toUpperCase();
  if (METHODS.includes(method) && meant.word === 'httpservice' && !child.attribute('method'))
    edits.push(addAttribute(child, 'method', method));
  return [{ title: `Change to <${meant.word}>`, edits, unlikely: !meant.isLikely }];
}

function tagsOf(element: Element): Edit[] {
  const { start, end } = element.contentSpan;
  return [replace({ start: element.start, end: start }, ''), replace({ start: end, end: element.end }, '')];
}

/** Removes a needless wrapper, such as `<parameters>` around `<param>` elements. */
function unwrap(tree: Tree, list: Element, type: ElementType): Fix[] {
  const items = list.elements();
  const isList =
    list.ending === 'tag' &&
    list.attributes.length === 0 &&
    items.length > 0 &&
    !list.children.some((node) => node instanceof Text && node.value.trim() !== '') &&
    items.every(({ name }) => meantElement(name, type)?.isLikely);
  // `<response><content/></response>` is a response, though a service takes a content too.
  const meant = SCHEMA.get(meantElement(list.name, type)?.word ?? '');
  if (!isList || (meant && items.every(({ name }) => meantElement(name, meant)?.isLikely))) return [];
  // The children of such a list describe the response. Without the list around them, they would describe the request.
  if (
    /response|return|result|output|error/i.test(list.name) &&
    items.some(({ name }) => meantElement(name, type)!.word !== 'httpresponse')
  )
    return [];
  return [
    {
      title: `Remove the tags of <${list.name}>, and keep what it holds`,
      edits: tagsOf(list).map((tag) => remove(tree, tag)),
    },
  ];
}

/** Turns an element such as `<method>POST</method>` into an attribute. */
function asAttribute(tree: Tree, child: Element, parent: Element, type: ElementType): Fix[] {
  const value = collapse(textOf(child));
  const meant = meantAttribute(child.name, value, absentFrom(parent, type));
  const isPlain = value !== '' && child.attributes.length === 0 && child.elements().length === 0;
  if (!meant?.isLikely || !isPlain || parent.broken || parent.ending !== 'tag') return [];
  return [
    {
      title: `Make it the attribute ${meant.word}`,
      edits: [addAttribute(parent, meant.word, value), remove(tree, child)],
    },
  ];
}

/** Moves an element out to the ancestor that takes it, or into the only sibling that does. */
function moveToValidParent(tree: Tree, child: Element, parent: Element): Fix[] {
  const markup = tree.text.slice(child.start, child.end);
  // Some moves change the meaning: a response's header would become the request's, and a service's description the
  // whole API's.
  const unlikely =
    (parent.name === 'httpresponse' && child.name !== 'httpresponse') ||
    (/^(?:abstract|description)$/.test(child.name) && closest(parent.parent, 'synopsis') !== undefined);
  const move = (target: Element, edit: Edit): Fix[] => [
    { title: `Move it into <${target.name}>`, edits: [remove(tree, child), edit], unlikely },
  ];
  for (let inner = parent, target = parent.parent; target?.ending === 'tag'; inner = target, target = target.parent) {
    if (hasRoomFor(target, child.name)) return move(target, insertChild(tree, target, [markup], inner));
  }
  const siblings = parent
    .elements()
    .filter((other) => other !== child && other.ending !== 'missing' && hasRoomFor(other, child.name));
  if (siblings.length === 1)
    return move(siblings[0], insertChild(tree, siblings[0], [markup], siblings[0].elements().at(-1)));
  if (!GRAMMAR.allows('synopsis', child.name) || !hasRoomFor(parent, 'synopsis')) return [];
  return [{ title: 'Wrap it in <synopsis>', edits: [replace(child, `<synopsis>${markup}</synopsis>`)] }];
}

/** Tags that only style a text or wrap it, so that removing them loses no words. */
const STYLING = /^(?:b|i|u|em|strong|code|tt|kbd|var|span|p|description|desc|doc|summary)$/i;

/** Removes styling tags from plain text. CDATA would show them on the page. */
export function stripTags(element: Element): Fix[] {
  const inner = descendants(element);
  const isStyling = inner.every(({ name, ending }) => STYLING.test(name) && ending === 'tag');
  // Two paragraphs would run together.
  if (!isStyling || inner.filter(({ name }) => /^(?:p|d.*|summary)$/i.test(name)).length > 1) return [];
  return [{ title: 'Remove the tags, and keep their text', edits: inner.flatMap(tagsOf) }];
}
