import { afterLineEnd, lineEnd, lineStart, skipSpaceBack } from '../characters';
import { eolOf, indentAt, insert, remove, replace, replaceWith } from '../edits';
import type { Edit, Fix } from '../fix';
import { Reading } from '../reading';
import { closest, type Element, elementAt, type Grammar, type Span, type Tree } from '../tree';
import { XmlReader } from '../xml/reader';
import { endTagOfIgnored, limitOfXml } from './embedded-xml';
import { type Heading, isExamplesHeading } from './heading';
import { FORM_TAGS, SYSTEM_TAGS } from './tags';

export function mendHeading(heading: Heading, line: Span, section: Element, { text, root }: Tree): Fix[] {
  const source = text.slice(line.start, line.end);
  const marks = '#'.repeat(heading.level);
  if (heading.mended) {
    const fix = replaceWith(line, heading.mended);
    // `#12 -- done` starts with the number of a ticket.
    if (/^#\d/.test(source)) return [{ title: 'Make it text', edits: [insert(line.start, '\\')] }, fix];
    return [{ ...fix, safe: heading.separator === '--' && heading.abstract.start < heading.abstract.end }];
  }
  const cmdb = heading.cmdb ? `[${source.slice(heading.cmdb.start, heading.cmdb.end)}]` : '';
  const firstWord = source.slice(heading.name.start, heading.name.end).replace(/[-:–—]{1,3}$/, '');
  if (firstWord === '') return [];
  // A dash later in the line, or one without spaces, still shows where the name ends.
  const split =
    heading.separator || cmdb ? null : /^(.{1,80}?)(?: [-–—] |--|[–—])(.+)$/.exec(source.slice(heading.name.start));
  const name = split ? split[1].trim().replace(/\s+/g, '-') : firstWord;
  const abstract = split ? split[2].trim() : source.slice(heading.abstract.start, heading.abstract.end);
  const asSection = replaceWith(line, `${marks} ${name}${cmdb} -- ${abstract || 'TODO'}`);
  if (heading.separator) return [{ ...asSection, unlikely: true }];

  const asProse = {
    title: 'Make it a heading in the text (###)',
    edits: [replace(line, source.replace(/^ *#+ */, '### '))],
  };
  const hasParts = section.elements().some((child) => FORM_TAGS.includes(child.name));
  const isFirst = section === root.child('apidoc')?.child('system');
  const looksLikeProse = /^\p{Lu}/u.test(name) || isExamplesHeading(asProse.edits[0].text);
  return looksLikeProse && !hasParts && !isFirst && !cmdb ? [asProse, asSection] : [asSection, asProse];
}

export function mendUnderlined(title: Span, underlineEnd: number, { text }: Tree): Fix[] {
  const written = text.slice(title.start, title.end);
  const words = written.replace(/\s+/g, ' ');
  const span = { start: lineStart(text, title.start), end: underlineEnd };
  const level = text[skipSpaceBack(text, underlineEnd) - 1] === '=' ? '#' : '##';
  const asHeading = replaceWith(span, `${/^\S+ -- \S/.test(words) ? level : '###'} ${words}`);
  // Hyphens under a sentence were probably meant as a horizontal rule.
  const isSentence = /[\r\n]|\.$/.test(written) && !/^\S+ -- \S/.test(words);
  if (!isSentence || !text.slice(title.end, underlineEnd).includes('---')) return [asHeading];
  return [{ title: 'Make it a rule, with a blank line above', edits: [insert(title.end, eolOf(text))] }, asHeading];
}

/** Inserts a `<uses>` or `<class>` after the system's last such tag, or else after its heading. */
function addToHead({ text }: Tree, system: Element, markup: string): Edit {
  const last = system.elements().findLast((child) => SYSTEM_TAGS.includes(child.name));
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

/** The fix for `<Uses>` and the like: it puts the start tag at `start`, and its end tag, in lower case. */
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

/** Fixes an unmatched `</synopsis>`. If a synopsis's content is above it, the start tag is fixed or added. */
export function mendUnmatchedEndTag(start: number, tree: Tree): Fix[] {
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

/** The fix for a tag that is ignored where it stands: it moves the element to where it is read. */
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
    if (!href) return [];
    // The content is already Markdown. Only brackets need escaping, as they would end the label.
    const inner = text.slice(element.contentSpan.start, element.contentSpan.end);
    const label = (inner.trim().replace(/\s+/g, ' ') || href).replace(/(?<!\\)[[\]]/g, '\\$&');
    const target = href.replace(/[ ()<>]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
    return [{ title: 'Write it as a Markdown link', edits: [replace(element, `[${label}](${target})`)] }];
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
