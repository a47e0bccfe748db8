import { afterLineEnd, lineEnd, lineStart, skipSpaceBack } from '../characters';
import { eolOf, indentAt, insert, remove, replace, replaceWith } from '../edits';
import type { Edit, Fix } from '../problem';
import { Reading } from '../reading';
import { closest, type Element, elementAt, type Grammar, type Span, type Tree } from '../tree';
import { XmlReader } from '../xml/reader';
import { endTagOfIgnored, limitOfXml } from './embedded-xml';
import type { Heading } from './heading';

export function mendHeading(heading: Heading, line: Span, { text }: Tree): Fix[] {
  if (heading.mended) {
    const safe = heading.separator === '--' && heading.abstract.start < heading.abstract.end;
    return [{ ...replaceWith(line, heading.mended), safe }];
  }
  const source = text.slice(line.start, line.end);
  const name = source.slice(heading.name.start, heading.name.end).replace(/[-:–—]{1,3}$/, '');
  const abstract = source.slice(heading.abstract.start, heading.abstract.end);
  const cmdb = heading.cmdb ? `[${source.slice(heading.cmdb.start, heading.cmdb.end)}]` : '';
  const asSection = replaceWith(line, `${'#'.repeat(heading.level)} ${name}${cmdb} -- ${abstract || 'TODO'}`);
  const asProse = {
    title: 'Make it a heading in the text (###)',
    edits: [replace(line, source.replace(/^ *#+ */, '### '))],
  };
  if (name === '') return [];
  if (heading.separator) return [{ ...asSection, unlikely: true }];
  return heading.level === 2 && /^\p{Lu}/u.test(name) ? [asProse, asSection] : [asSection, asProse];
}

export function mendUnderlined(title: Span, underlineEnd: number, { text }: Tree): Fix[] {
  const words = text.slice(title.start, title.end).replace(/\s+/g, ' ');
  const span = { start: lineStart(text, title.start), end: underlineEnd };
  const level = text[skipSpaceBack(text, underlineEnd) - 1] === '=' ? '#' : '##';
  return [replaceWith(span, `${/^\S+ -- \S/.test(words) ? level : '###'} ${words}`)];
}

/** Where `<uses>` and `<class>` go: after the last one that counts, or else after the heading. */
function addToHead({ text }: Tree, system: Element, markup: string): Edit {
  const last = system.elements().findLast((child) => child.name === 'uses' || child.name === 'class');
  const eol = eolOf(text);
  if (last)
    return text.slice(last.end, lineEnd(text, last.end)).trim() === ''
      ? insert(last.end, eol + markup)
      : insert(last.start, markup + eol);
  const headingEnd = system.nameSpan.end;
  const next = afterLineEnd(text, headingEnd);
  const blankFollows = text.slice(next, lineEnd(text, next)).trim() === '';
  return insert(headingEnd, eol + eol + markup + (blankFollows ? '' : eol));
}

/** For `<Uses>` and the like: the start tag at `start`, and its end tag. */
export function lowerCaseTags(written: string, start: number, grammar: Grammar, { text }: Tree): Fix[] {
  const name = written.toLowerCase();
  const reading = new Reading(text, grammar);
  const isEmpty = text[text.indexOf('>', start) - 1] === '/';
  const endTag = isEmpty ? Infinity : endTagOfIgnored(reading, written, start);
  const names = endTag === Infinity ? [start + 1] : [start + 1, endTag + 2];
  return [
    { title: `Change to <${name}>`, edits: names.map((at) => replace({ start: at, end: at + name.length }, name)) },
  ];
}

/** For a `</synopsis>` that closes nothing. Where a synopsis stands above it, the start tag is what is wrong. */
export function mendStrayEndTag(start: number, tree: Tree): Fix[] {
  const { text } = tree;
  const tag = /^<\/synopsis>/i.exec(text.slice(start, start + '</synopsis>'.length));
  if (!tag) return [];
  const removal = { title: 'Remove the end tag', edits: [remove(tree, { start, end: start + tag[0].length })] };
  const api = closest(elementAt(tree.root, start), 'api');
  if (!api) return [removal];
  const from = api.elements('synopsis').findLast(({ end }) => end <= start)?.end ?? api.start;
  const above = text.slice(from, start);
  const inLine = /(?<!`)<synopsis>/.exec(above);
  const part = /^[ \t]*<(?:httpservice|file|dbtable|dbview|command|funcsynopsis)[\s/>]/m.exec(above);
  const eol = eolOf(text);
  const otherwise = { ...removal, unlikely: true };
  if (inLine) {
    const gap = { start: skipSpaceBack(text, from + inLine.index), end: from + inLine.index };
    return [{ title: 'Move <synopsis> to the start of a line', edits: [replace(gap, eol + eol)] }, otherwise];
  }
  return part
    ? [{ title: 'Add <synopsis>', edits: [insert(from + part.index, `<synopsis>${eol}`)] }, otherwise]
    : [removal];
}

/** Moves markup that does not count to where it does. */
export function moveMarkup(name: string, start: number, grammar: Grammar, tree: Tree): Fix[] {
  const { text } = tree;
  const reading = new Reading(text, grammar);
  const element = new XmlReader(reading).readElement(start, limitOfXml(reading, name, start));
  if (reading.problems.length > 0) return [];
  const markup = text.slice(start, element.end);
  const here = elementAt(tree.root, start);
  const eol = eolOf(text);

  if (name === 'link') {
    const href = element.value('href');
    const label = text.slice(element.contentSpan.start, element.contentSpan.end).trim() || href;
    return href ? [{ title: 'Write it as a Markdown link', edits: [replace(element, `[${label}](${href})`)] }] : [];
  }
  if (name === 'synopsis') {
    const block =
      element.ending === 'tag'
        ? `${text.slice(start, skipSpaceBack(text, element.contentSpan.end))}${eol}</synopsis>`
        : markup;
    const api = closest(here, 'api');
    if (api?.child('synopsis')) return [];
    if (api)
      return [
        { title: 'Remove the indentation', edits: [{ start: lineStart(text, start), end: element.end, text: block }] },
      ];
    const next = closest(here, 'system')?.child('api');
    if (!next || next.child('synopsis')) return [];
    const edits = [remove(tree, element), insert(next.nameSpan.end, eol + eol + block)];
    return [{ title: `Move it to the API ${next.value('refname')}`, edits }];
  }
  const system = closest(here, 'system') ?? tree.root.child('apidoc')?.child('system');
  if (!system) return [];
  const removal =
    indentAt(text, start) === undefined
      ? { start: skipSpaceBack(text, start), end: element.end, text: '' }
      : remove(tree, element);
  return [
    {
      title: `Move it below the heading of ${system.value('refname')}`,
      edits: [addToHead(tree, system, markup), removal],
    },
  ];
}
