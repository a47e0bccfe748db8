import { matchAt, nameEnd, skipSpace } from '../characters';
import type { Reading } from '../reading';
import type { Entities } from './entities';

const S = '[ \\t\\r\\n]';
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL = `(?:SYSTEM${S}+${LITERAL}|PUBLIC${S}+${LITERAL}${S}+${LITERAL})`;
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
    reading.report('xml-syntax', start, start + 5, message, ({ text }) =>
      skipSpace(text, 0) === start
        ? [{ title: 'Remove the white space before it', edits: [{ start: 0, end: start, text: '' }], safe: true }]
        : [],
    );
  } else if (!DECLARATION.test(declaration)) {
    const message = 'This XML declaration is malformed. Write <?xml version="1.0" encoding="UTF-8"?>.';
    reading.report('xml-syntax', start, end, message);
  }
  entities.standalone = /standalone\s*=\s*["']yes/.test(declaration);
}

/** Reads a DOCTYPE for its entities, and gives its end. Other declarations are stepped over, unchecked. */
export function readDoctype(reading: Reading, entities: Entities, start: number): number {
  const { text, finder } = reading;
  const giveUp = (at: number): number => {
    const place = Math.min(at, text.length - 1);
    reading.report('xml-syntax', place, place + 1, 'The DOCTYPE is malformed here. Mend it, or remove it.');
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

/** Gives the declaration's end, or Infinity if there is none here. */
function readMarkupDeclaration({ text, finder }: Reading, entities: Entities, start: number): number {
  if (text.startsWith('<!--', start)) return finder.next('-->', start + 4) + 3;
  if (text.startsWith('<?', start)) return finder.next('?>', start + 2) + 2;
  if (text[start] === '%') {
    entities.incomplete = true;
    const end = nameEnd(text, start + 1);
    return text[end] === ';' ? end + 1 : Infinity;
  }
  const entity = matchAt(ENTITY, text, start);
  if (entity) {
    if (!entity[1]) entities.declare(entity[2], entity.at(3)?.slice(1, -1));
    return start + entity[0].length;
  }
  if (!matchAt(OTHER_DECLARATION, text, start)) return Infinity;
  for (let position = start + 1; position < text.length && text[position] !== '<'; position++) {
    if (text[position] === '>') return position + 1;
    if (text[position] === '"' || text[position] === "'") position = finder.next(text[position], position + 1);
  }
  return Infinity;
}
