import { cdata, escapeAttribute, escapeText } from '../syntax/edits';

/** Lines of XML, not yet indented for their parent. A line break inside an item gets no indentation. */
export type XmlLines = readonly string[];
export type Attributes = Readonly<Record<string, string | undefined>>;
type Child = XmlLines | false | undefined | '';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

function startTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeAttribute(value)}"`,
  );
  return `<${name}${written.join('')}`;
}

function indented(lines: XmlLines): XmlLines {
  return lines.map((line) => line && `  ${line}`);
}

export function parent(name: string, attributes: Attributes, children: readonly Child[]): XmlLines {
  const inner = children.flatMap((child) => child || []);
  return inner.length === 0
    ? [`${startTag(name, attributes)}/>`]
    : [`${startTag(name, attributes)}>`, ...indented(inner), `</${name}>`];
}

/** An element around markup that is already serialised. */
export function around(name: string, attributes: Attributes, markup: string): XmlLines {
  return [markup === '' ? `${startTag(name, attributes)}/>` : `${startTag(name, attributes)}>${markup}</${name}>`];
}

export function leaf(name: string, attributes: Attributes, text: string = ''): XmlLines {
  return around(name, attributes, escapeText(text));
}

/** An element with text. Multi-line text starts on a new line, so that reading removes just our indentation. */
export function block(name: string, text: string): XmlLines {
  // In the Markdown form, a synopsis tag at the start of a line counts even inside CDATA.
  const wrap = /[<&]/.test(text) && !/<\/?synopsis/.test(text);
  if (!text.includes('\n')) return around(name, {}, wrap ? cdata(text) : escapeText(text));
  const body = wrap ? cdata(text).slice('<![CDATA['.length, -']]>'.length) : escapeText(text);
  return [`<${name}>${wrap ? '<![CDATA[' : ''}`, ...indented(body.split('\n')), `${wrap ? ']]>' : ''}</${name}>`];
}
