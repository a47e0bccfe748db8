import { matchAt, nameEnd, skipSpace } from '../characters';
import { eolOf, insert, remove, replaceWith } from '../edits';
import type { Fix } from '../fix';
import type { Reading } from '../reading';
import { Element, elementAt, type Span, Text, type Tree } from '../tree';
import type { Entities } from './entities';
import { checkComment } from './trivia';

const S = '[ \\t\\r\\n]';
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const PUBLIC_CHARACTERS = String.raw`\w \r\n()+,./:=?;!*#@$%-`;
const PUBLIC_ID = `(?:"['${PUBLIC_CHARACTERS}]*"|'[${PUBLIC_CHARACTERS}]*')`;
const EXTERNAL = `(?:SYSTEM${S}+${LITERAL}|PUBLIC${S}+${PUBLIC_ID}${S}+${LITERAL})`;
const pair = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;

const DECLARATION = new RegExp(
  `^<\\?xml${pair('version', '1\\.\\d+')}(?:${pair('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pair('standalone', '(?:yes|no)')})?${S}*\\?>$`,
);
const EXTERNAL_ID = new RegExp(EXTERNAL, 'y');
const ENTITY = new RegExp(
  `<!ENTITY${S}+(%${S}+)?([^\\s<>"'%&;]+)${S}+(?:(${LITERAL})|${EXTERNAL}(?:${S}+NDATA${S}+[^\\s<>]+)?)${S}*>`,
  'y',
);
const OTHER_DECLARATION = /<!(?:ELEMENT|ATTLIST|NOTATION)\s/y;
const START_TAG = /<[A-Za-z]/g;

export function checkDeclaration(reading: Reading, entities: Entities, start: number, end: number): void {
  const declaration = reading.text.slice(start, end);
  if (start > 0) {
    const message = 'The XML declaration must be the very first thing in an XML file. Move it there, or remove it.';
    reading.report(
      'xml-syntax',
      start,
      start + 5,
      message,
      (tree) => moveDeclaration(tree, { start, end }),
      'late-declaration',
    );
  } else if (!DECLARATION.test(declaration)) {
    const message = 'This XML declaration is malformed. Write <?xml version="1.0" encoding="UTF-8"?>.';
    reading.report('xml-syntax', start, end, message, () => [replaceWith({ start, end }, rewritten(declaration))]);
  }
  entities.standalone = /standalone\s*=\s*["']yes/.test(declaration);
}

/** Moves a late XML declaration to the start. Removes it if the file has one there, or the root has begun. */
function moveDeclaration(tree: Tree, span: Span): Fix[] {
  const { form, text, root } = tree;
  const beforeRoot =
    form === 'xml' && span.start < (root.children.find((node) => node instanceof Element)?.start ?? Infinity);
  if (!beforeRoot || /^<\?xml\s/i.test(text)) {
    const isInText = elementAt(root, span.start).children.some((node) => node instanceof Text);
    return [{ title: 'Remove the declaration', edits: [remove(tree, span)], unlikely: isInText }];
  }
  if (skipSpace(text, 0) === span.start)
    return [
      { title: 'Remove the white space before it', edits: [{ start: 0, end: span.start, text: '' }], safe: true },
    ];
  const edits = [insert(0, text.slice(span.start, span.end) + eolOf(text)), remove(tree, span)];
  return [{ title: 'Move it to the start of the file', edits, safe: true }];
}

/** Rewrites a malformed declaration, keeping its encoding and `standalone`. */
function rewritten(declaration: string): string {
  const encoding = /(?:encoding|charset)\W{1,9}([A-Za-z][\w.-]*)/i.exec(declaration)?.[1];
  const standalone = /standalone\W{1,9}(yes|no)/i.exec(declaration)?.[1].toLowerCase();
  return `<?xml version="1.0"${encoding ? ` encoding="${encoding}"` : ''}${standalone ? ` standalone="${standalone}"` : ''}?>`;
}

/** Reads a DOCTYPE's entities, and returns its end. Other declarations are skipped unchecked. */
export function readDoctype(reading: Reading, entities: Entities, start: number): number {
  const { text, finder } = reading;
  const giveUp = (at: number): number => {
    const place = Math.min(at, text.length - 1);
    reading.report('xml-syntax', place, place + 1, 'The DOCTYPE is malformed here. Fix it, or remove it.');
    entities.incomplete = true;
    return Math.min(text.length, finder.next(START_TAG, at));
  };
  const keywordEnd = start + '<!DOCTYPE'.length;
  const nameStart = skipSpace(text, keywordEnd);
  if (nameStart === keywordEnd || nameEnd(text, nameStart) === nameStart) return giveUp(nameStart);
  let position = skipSpace(text, nameEnd(text, nameStart));
  const external = matchAt(EXTERNAL_ID, text, position);
  if (external) {
    entities.incomplete = true;
    position = skipSpace(text, position + external[0].length);
  }
  if (text[position] === '[') {
    for (position = skipSpace(text, position + 1); text[position] !== ']';) {
      const end = readMarkupDeclaration(reading, entities, position);
      if (end === Infinity) return giveUp(position);
      position = skipSpace(text, end);
    }
    position = skipSpace(text, position + 1);
  }
  return text[position] === '>' ? position + 1 : giveUp(position);
}

/** Returns the declaration's end, or Infinity if there is none here. */
function readMarkupDeclaration(reading: Reading, entities: Entities, start: number): number {
  const { text, finder } = reading;
  if (text.startsWith('<!--', start)) {
    const close = finder.next('-->', start + 4);
    if (close !== Infinity) checkComment(reading, start, close);
    return close + 3;
  }
  if (text.startsWith('<?', start)) return finder.next('?>', start + 2) + 2;
  if (text[start] === '%') {
    entities.incomplete = true;
    const end = nameEnd(text, start + 1);
    return text[end] === ';' ? end + 1 : Infinity;
  }
  const entity = matchAt(ENTITY, text, start);
  if (entity) {
    const [declaration, isParameter, name] = entity;
    if (nameEnd(name, 0) < name.length || (isParameter && /\sNDATA\s+[^\s"']+\s*>$/.test(declaration))) return Infinity;
    const literal = entity.at(3);
    const valueStart = start + declaration.search(/["']/) + 1;
    const value = literal && entities.readValue(valueStart, valueStart + literal.length - 2);
    if (!isParameter) entities.declare(name, value);
    return start + entity[0].length;
  }
  if (!matchAt(OTHER_DECLARATION, text, start)) return Infinity;
  for (let position = start + 1; position < text.length && text[position] !== '<'; position++) {
    if (text[position] === '>') return position + 1;
    if (text[position] === '"' || text[position] === "'") position = finder.next(text[position], position + 1);
  }
  return Infinity;
}
