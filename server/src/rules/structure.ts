import { nearestWord } from '../model/nearest';
import { type ElementType, GRAMMAR, parentsOf, SCHEMA } from '../model/schema';
import { skipSpace, skipSpaceBack } from '../syntax/characters';
import { insertChild, remove, renameElement, replace } from '../syntax/edits';
import type { Edit, Fix } from '../syntax/problem';
import { Element, Text, type Tree } from '../syntax/tree';
import { wrapInCdata } from './cdata';
import { didYouMean, listOf, type Report } from './rule';

export function removal(tree: Tree, element: Element): Fix {
  return { title: `Remove this <${element.name}>`, edits: [remove(tree, element)], unlikely: true };
}

/** Whether one more `name` may go into the element. */
function hasRoomFor(parent: Element, name: string): boolean {
  const type = SCHEMA.get(parent.name);
  const count = type?.children.get(name);
  if (!type || !count) return false;
  return (
    count === 'many' ||
    !parent.elements().some((child) => (type.choice ? type.children.has(child.name) : child.name === name))
  );
}

export function checkRoot(root: Element, report: Report): void {
  if (root.name === 'apidoc' || root.broken) return;
  const known = GRAMMAR.knows(root.name);
  report(
    known ? 'misplaced-element' : 'unknown-element',
    root.nameSpan,
    `The root element must be <apidoc>, not <${root.name}>.`,
    ({ text }) => {
      if (!known) return [{ title: 'Change to <apidoc>', edits: renameElement(root, 'apidoc') }];
      const wrapped = `<apidoc>${text.slice(root.start, root.end)}</apidoc>`;
      return root.name === 'system' ? [{ title: 'Wrap it in <apidoc>', edits: [replace(root, wrapped)] }] : [];
    },
  );
}

export function reportOutOfPlace(child: Element, parent: Element, type: ElementType, report: Report): void {
  if (child.broken) return;
  const { name } = child;
  if (GRAMMAR.knows(name)) {
    const homes = listOf(parentsOf(name).map((home) => `<${home}>`));
    const advice = homes ? `Move it into ${homes}.` : 'It is the root element.';
    return report(
      'misplaced-element',
      child.nameSpan,
      `<${name}> cannot stand in <${parent.name}>. ${advice}`,
      (tree) => [...moveHome(tree, child, parent), removal(tree, child)],
    );
  }
  const meant = nearestWord(name, type.children.keys());
  const fixes = (tree: Tree): Fix[] => [
    ...(meant && hasRoomFor(parent, meant)
      ? [{ title: `Change to <${meant}>`, edits: renameElement(child, meant) }]
      : []),
    removal(tree, child),
  ];
  const allowed = type.children.size > 0 ? `<${parent.name}> holds ${listOf(type.children.keys())}.` : 'Remove it.';
  if (parent.name === 'synopsis') {
    report(
      'unknown-synopsis',
      child.nameSpan,
      `<${name}> is no known kind of synopsis, so it is not checked. ${didYouMean(meant, allowed)}`,
      fixes,
    );
  } else
    report('unknown-element', child.nameSpan, `There is no element <${name}>. ${didYouMean(meant, allowed)}`, fixes);
}

/** Moves an element out to the ancestor that takes it, or into the only sibling that does. */
function moveHome(tree: Tree, child: Element, parent: Element): Fix[] {
  const markup = tree.text.slice(child.start, child.end);
  const move = (home: Element, edit: Edit): Fix[] => [
    { title: `Move it into <${home.name}>`, edits: [remove(tree, child), edit] },
  ];
  for (let inner = parent, home = parent.parent; home?.ending === 'tag'; inner = home, home = home.parent) {
    if (hasRoomFor(home, child.name)) return move(home, insertChild(tree, home, [markup], inner));
  }
  const homes = parent
    .elements()
    .filter((other) => other !== child && other.ending !== 'missing' && hasRoomFor(other, child.name));
  if (homes.length === 1) return move(homes[0], insertChild(tree, homes[0], [markup], homes[0].elements().at(-1)));
  if (!GRAMMAR.allows('synopsis', child.name) || !hasRoomFor(parent, 'synopsis')) return [];
  return [{ title: 'Wrap it in <synopsis>', edits: [replace(child, `<synopsis>${markup}</synopsis>`)] }];
}

export function reportDuplicate(later: Element, parent: Element, type: ElementType, report: Report): void {
  if (later.broken) return;
  const rule = `only one ${listOf((type.choice ? type.singles : [later.name]).map((name) => `<${name}>`))}`;
  report(
    'duplicate-element',
    later.nameSpan,
    `<${parent.name}> may hold ${rule}. Merge them, or remove one.`,
    (tree) => {
      const earlier = parent.child(later.name)!;
      const parts = later.elements().map((part) => tree.text.slice(part.start, part.end));
      const mergeable = later.name === 'synopsis' && earlier.ending === 'tag' && parts.length > 0;
      if (!mergeable) return [removal(tree, later)];
      const edits = [insertChild(tree, earlier, parts, earlier.elements().at(-1)), remove(tree, later)];
      return [{ title: 'Merge it into the first <synopsis>', edits }, removal(tree, later)];
    },
  );
}

/** `texts` is one run of character data, where there should be none. */
export function reportText(parent: Element, texts: readonly Text[], report: Report): void {
  const written = texts.filter(({ value }) => skipSpace(value, 0) < value.length);
  // After a broken or unclosed tag, stray text is that mistake over again.
  if (written.length === 0 || parent.broken || parent.ending === 'missing') return;
  const [first, last] = [written[0], written[written.length - 1]];
  const start = first.start + (first.kind === 'plain' ? skipSpace(first.value, 0) : 0);
  const end = last.kind === 'plain' ? last.start + skipSpaceBack(last.value, last.value.length) : last.end;
  const span = first.place(start, end);
  const message = `Text cannot stand in <${parent.name}>, and is ignored. Put it in an element that holds text, or remove it.`;
  report('unexpected-text', span, message, (tree) => {
    const source = tree.text.slice(span.start, span.end);
    const home = ['abstract', 'description', 'content'].find((name) => hasRoomFor(parent, name));
    return [
      ...(home ? [{ title: `Wrap it in <${home}>`, edits: [replace(span, `<${home}>${source}</${home}>`)] }] : []),
      { title: 'Make it a comment', edits: [replace(span, `<!-- ${source.replace(/-(?=-)/g, '- ')} -->`)] },
      { title: 'Remove the text', edits: [remove(tree, span)], unlikely: true },
    ];
  });
}

export function checkText(element: Element, report: Report): void {
  let first: Element | undefined;
  for (const node of element.children) if (node instanceof Element) first ??= node;
  if (!first || first.broken || first.ending === 'missing' || element.ending === 'missing') return;
  const format = element.attribute('format');
  const message = format
    ? 'Markdown cannot hold elements. Wrap the text in CDATA, or write format="xhtml".'
    : `<${element.name}> holds only text. Wrap the markup in CDATA.`;
  report('markup-in-text', first.nameSpan, message, (tree) => [
    wrapInCdata(tree, element),
    ...(format ? [{ title: 'Change the format to xhtml', edits: [replace(format.valueSpan, 'xhtml')] }] : []),
  ]);
}
