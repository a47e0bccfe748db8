import { isAscii } from 'node:buffer';
import { type SaxesAttributeNS, SaxesParser, type SaxesTagNS } from 'saxes';
import { causeOf } from '../../syntax/problem';
import { decode } from '../../files/encoding';

/** These run a script, or load another document that could. The HTML ones can stand in a `foreignObject`. */
const ACTIVE_ELEMENT = /^(?:script|handler|iframe|frame|object|embed|applet|base|meta)$/i;
/** The attributes that hold an address, and those with which an animation can set one. */
const ADDRESS_ATTRIBUTE = /^(?:href|src|base|action|formaction|to|from|by|values)$/i;
const IMAGE_ELEMENT = /^(?:image|feImage|img|font-face-uri)$/;
/** Encodings that we can check. In others, a browser and our parser could disagree on which bytes are markup. */
const PLAIN_ENCODING = /^(?:utf-?8|utf-?16.*|(?:us-)?ascii|iso-8859-\d+|latin-?1|windows-125\d)$/i;
/** A comment, or a plain-text entity. Illustrator declares its namespaces with such entities. */
const HARMLESS_DECLARATION = /<!--[^]*?-->|<!ENTITY\s+([\w.-]+)\s+(?:"([^"<&%]{0,2000})"|'([^'<&%]{0,2000})')\s*>/g;

class Objection extends Error {}

function runsScript(tag: SaxesTagNS, { prefix, local, value }: SaxesAttributeNS): boolean {
  if (prefix === '' && /^on/i.test(local)) return true;
  if (local === 'attributeName') return /^\s*on/i.test(value);
  if (!ADDRESS_ATTRIBUTE.test(local)) return false;
  // Browsers ignore white space in a URL's scheme.
  const address = value.replace(/\s/g, '');
  if (/(?:^|;)(?:java|vb)script:/i.test(address)) return true;
  return !IMAGE_ELEMENT.test(tag.local) && /(?:^|;)data:(?!image\/(?:png|jpeg|gif|webp)[;,])/i.test(address);
}

/** Declares plain-text entities, and refuses any other declaration, which could hide markup from our parser. */
function declareEntities(doctype: string, entities: Record<string, string>): void {
  const subset = /^(?:[^"'[]|"[^"]*"|'[^']*')*\[([^]*)\]/.exec(doctype)?.[1] ?? '';
  const rest = subset.replace(HARMLESS_DECLARATION, (_, name?: string, double?: string, single?: string) => {
    if (name !== undefined) entities[name] ??= double ?? single!;
    return '';
  });
  if (rest.trim() !== '') throw new Objection('its DOCTYPE declares more than plain text, which could hide a script');
}

/**
 * Returns why an SVG image cannot be published, if it cannot. When opened directly, its scripts would run with the
 * site's rights. We refuse it instead of cleaning it, so that no drawing is altered.
 */
export function objectionToSvg(bytes: Buffer): string | undefined {
  const parser = new SaxesParser({ xmlns: true });
  const refuse = (what: string): never => {
    throw new Objection(`it can run a script (${what}, line ${parser.line})`);
  };
  parser.on('xmldecl', ({ encoding }) => {
    if (encoding && !PLAIN_ENCODING.test(encoding) && !isAscii(bytes))
      throw new Objection(`it cannot be checked for scripts in ${encoding}. Save it as UTF-8`);
  });
  parser.on('doctype', (doctype) => declareEntities(doctype, parser.ENTITIES));
  parser.on('processinginstruction', ({ target, body }) => {
    const isCss = /^(?:\s*(?:type=(?:"text\/css"|'text\/css')|(?!type)\w+=(?:"[^"]*"|'[^']*')))*\s*$/.test(body);
    if (target === 'xml-stylesheet' && !isCss) refuse('a style sheet that is not CSS');
  });
  parser.on('opentag', (tag) => {
    if (ACTIVE_ELEMENT.test(tag.local)) refuse(`<${tag.name}>`);
    for (const attribute of Object.values(tag.attributes)) if (runsScript(tag, attribute)) refuse(attribute.name);
  });
  try {
    parser.write(decode(bytes).text).close();
    return undefined;
  } catch (error) {
    return error instanceof Objection
      ? error.message
      : `it is not well-formed XML (${causeOf(error).replace(/\.$/, '')})`;
  }
}
