import { type ElementType, GRAMMAR, parentsOf, SCHEMA } from '../model/schema';
import { matchAt, skipSpace, skipSpaceBack } from '../syntax/characters';
import { insertChild, remove, renameElement, replace } from '../syntax/edits';
import type { Fix } from '../syntax/fix';
import { invisibleSpacing } from '../syntax/invisible';
import { listOf } from '../syntax/problem';
import { Element, type Span, Text, type Tree } from '../syntax/tree';
import { reopenElement } from '../syntax/xml/end-tag-repairs';
import { textAsAttribute } from './fixes/attributes';
import { wrapInCdata } from './fixes/cdata';
import { hasRoomFor, meantElement, mendOutOfPlace, removal, stripTags } from './fixes/elements';
import { didYouMean, type Report } from './rule';

export function checkRoot(root: Element, report: Report): void {
  if (root.name === 'apidoc' || root.broken) return;
  const known = GRAMMAR.knows(root.name);
  report(
    known ? 'misplaced-element' : 'unknown-element',
    root.nameSpan,
    `The root element must be <apidoc>, not <${root.name}>.`,
    ({ text }) => {
      if (!known)
        return [
          {
            title: 'Change to <apidoc>',
            edits: renameElement(root, 'apidoc'),
            unlikely: !root.child('system') && root.elements().length > 0,
          },
        ];
      const wrapped = `<apidoc>${text.slice(root.start, root.end)}</apidoc>`;
      return root.name === 'system' ? [{ title: 'Wrap it in <apidoc>', edits: [replace(root, wrapped)] }] : [];
    },
  );
}

export function reportOutOfPlace(child: Element, parent: Element, type: ElementType, report: Report): void {
  if (child.broken) return;
  const { name } = child;
  const fixes = (tree: Tree): Fix[] => [...mendOutOfPlace(tree, child, parent, type), removal(tree, child)];
  if (GRAMMAR.knows(name)) {
    const parents = listOf(parentsOf(name).map((each) => `<${each}>`));
    const advice = parents ? `Move it into ${parents}.` : 'It is the root element.';
    return report('misplaced-element', child.nameSpan, `<${name}> cannot stand in <${parent.name}>. ${advice}`, fixes);
  }
  const meant = meantElement(name, type)?.word;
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

/** Reports text in an element that may hold none. `texts` are the adjacent pieces of that text. */
export function reportText(parent: Element, texts: readonly Text[], report: Report): void {
  const written = texts.filter(({ value }) => skipSpace(value, 0) < value.length);
  // Text after a broken or unclosed tag is a result of that mistake, which is reported already.
  if (written.length === 0 || parent.broken || parent.ending === 'missing') return;
  const [first, last] = [written[0], written[written.length - 1]];
  const start = first.start + (first.kind === 'plain' ? skipSpace(first.value, 0) : 0);
  const end = last.kind === 'plain' ? last.start + skipSpaceBack(last.value, last.value.length) : last.end;
  const span = first.place(start, end);
  const whole = texts.map(({ value }) => value).join('');
  const spacing = invisibleSpacing(whole.slice(skipSpace(whole, 0), skipSpaceBack(whole, whole.length)));
  if (spacing) return report('unexpected-text', span, spacing.message, () => [spacing.fix(span)]);
  const message = `Text cannot stand in <${parent.name}>, and is ignored. Put it in an element that holds text, or remove it.`;
  report('unexpected-text', span, message, (tree) => mendUnexpectedText(tree, parent, span));
}

function mendUnexpectedText(tree: Tree, parent: Element, span: Span): Fix[] {
  const source = tree.text.slice(span.start, span.end);
  const deletion = { title: 'Remove the text', edits: [remove(tree, span)] };
  if (/^[>/,;.]+$/.test(source) && !source.includes('..')) return [deletion];
  const endTag = matchAt(/\s*<\/([\w-]+)>/y, tree.text, span.end)?.[1];
  const wrapper = ['abstract', 'description', 'content'].find((name) => hasRoomFor(parent, name));
  const wrap = wrapper
    ? [{ title: `Wrap it in <${wrapper}>`, edits: [replace(span, `<${wrapper}>${source}</${wrapper}>`)] }]
    : [];
  const comment = { title: 'Make it a comment', edits: [replace(span, `<!-- ${source.replace(/-(?=-)/g, '- ')} -->`)] };
  // Words in a service are seldom the body of its request.
  const isRemark = /^(?:\/[/*]|# )/.test(source) || (parent.name === 'httpservice' && !/^(?:[{[<&]|\w+=)/.test(source));
  return [
    ...(endTag ? reopenElement(tree, endTag, span.end) : []),
    ...(parent.name === 'class' ? textAsAttribute(parent, 'name') : []),
    ...(isRemark ? [comment, ...wrap] : [...wrap, comment]),
    { ...deletion, unlikely: true },
  ];
}

export function checkText(element: Element, report: Report): void {
  let first: Element | undefined;
  for (const node of element.children) if (node instanceof Element) first ??= node;
  if (!first || first.broken || first.ending === 'missing' || element.ending === 'missing') return;
  const format = element.attribute('format');
  const message = format
    ? 'Markdown cannot hold elements. Wrap the text in CDATA, or write format="xhtml".'
    : `<${element.name}> holds only text. Wrap the markup in CDATA.`;
  report('markup-in-text', first.nameSpan, message, (tree) => {
    const asCdata = wrapInCdata(tree, element);
    if (format) return [asCdata, { title: 'Change the format to xhtml', edits: [replace(format.valueSpan, 'xhtml')] }];
    if (element.name === 'content') return [asCdata];
    // `<param><default>1</default></param>` is meant as structure, and not as text with brackets in it.
    const { attributes } = SCHEMA.get(element.name)!;
    const isStructure = element.elements().some(({ name }) => GRAMMAR.knows(name) || attributes.has(name));
    return [...stripTags(element), { ...asCdata, unlikely: isStructure }];
  });
}
