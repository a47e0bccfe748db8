import { LIMITS } from '../../syntax/limits';
import { isEllipsis, type Sample, SampleShape } from './shape';

/** A comment, a string, a placeholder such as `<id>`, a mark, or a bare word. */
const TOKEN =
  /\/\/.*|#.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\]|\\.)*"|'(?:[^'\\\n]|\\.)*'|<[^<>\n]*>|[{}[\]:,]|\.{3,}|…|(?:[^\s{}[\]:,"'/]|\/(?![/*]))+|\S/g;

class Unreadable extends Error {}

/**
 * Reads JSON as people write it in samples: with `...`, comments, bare names, single quotes, and commas that are missing
 * or too many. No library takes those. Returns undefined if the brackets or the pairs are wrong.
 */
export function readJsonSample(text: string): Sample | undefined {
  const all: { text: string; line: number }[] = [];
  let [line, counted] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    if (token !== ',') all.push({ text: token, line });
  }
  const tokens = all.filter((token) => !/^(?:\/[/*]|#)/.test(token.text));
  let position = 0;
  const next = (): (typeof tokens)[number] => {
    if (position === tokens.length) throw new Unreadable();
    return tokens[position++];
  };
  const skip = (mark: string): boolean => tokens.at(position)?.text === mark && ++position > 0;

  const readValue = (shape: SampleShape, depth: number): void => {
    const token = next().text;
    if (/^[}\]:"']$/.test(token) || depth > LIMITS.depth) throw new Unreadable();
    if (token === '{') readFields(shape, depth);
    else if (token !== '[') shape.add(typeOf(token), token);
    else if (skip(']')) shape.add(undefined, '[]');
    else {
      shape.add('array');
      while (!skip(']')) readValue((shape.items ??= new SampleShape()), depth + 1);
    }
  };
  const readFields = (shape: SampleShape, depth: number): void => {
    shape.add('object');
    while (!skip('}')) {
      const key = next();
      const name = unquoted(key.text);
      if (isEllipsis(name)) {
        shape.isElided = true;
        if (skip(':')) readValue(new SampleShape(), depth + 1);
      } else if (/^[{[\]:]$/.test(key.text) || !skip(':')) throw new Unreadable();
      else readValue(shape.field(name.normalize(), key.line), depth + 1);
    }
  };

  const shape = new SampleShape();
  try {
    // Several values are taken as lines of one stream.
    do {
      if (position > 0 && isEllipsis(tokens[position].text)) position++;
      else if (/^[{[]$/.test(tokens.at(position)?.text ?? '')) readValue(shape, 0);
      else return undefined;
    } while (position < tokens.length);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
  return {
    shape,
    words: all
      .map((token) => token.text)
      .sort()
      .join(' '),
  };
}

/** `null`, `"..."` and a placeholder say nothing of the type. */
function typeOf(token: string): string | undefined {
  if (/^["']/.test(token)) return isEllipsis(unquoted(token)) ? undefined : 'string';
  if (token === 'true' || token === 'false') return 'boolean';
  return /^[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?$/i.test(token) ? 'number' : undefined;
}

function unquoted(token: string): string {
  if (!/^["']./.test(token)) return token;
  try {
    return JSON.parse(token) as string;
  } catch {
    return token.slice(1, -1);
  }
}
