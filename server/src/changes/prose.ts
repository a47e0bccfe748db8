import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { destinationOf, partsOfLink } from '../catalog/links';
import { addressOf } from '../catalog/targets';
import { parentOf, resolvePath } from '../files/paths';
import { type Address, formatReference, parseReference } from '../model/names';
import type { Prose } from '../model/types';
import { htmlBlock } from '../syntax/markdown/contain';
import { createDialect } from '../syntax/prose/dialect';
import { decodeEntities } from '../syntax/prose/escape';
import { isLocal, percentDecode, referencesInText, SCHEME } from '../syntax/prose/references';

/** Where a text stands. `currentName` gives what a system or an API is called in the new state. */
export interface Surroundings {
  readonly catalog: Catalog;
  readonly document: Document;
  currentName(address: Address): Address;
}

const markdown = createDialect();
const AROUND_BLOCK = / ?(<\/?(?:p|div|[uod]l|li|d[td]|h\d|table|t[rdh]|thead|tbody|blockquote|[bh]r)\b[^<>]*>) ?/g;
/** A reference that is shown by its name, any other address in a tag, or the text between tags. */
const MAY_HOLD_LINK = /<a href="(apidoc:[^"]*)">([^<]*)<\/a>|(?<= (?:href|src)=")[^"]*|(?<=>)[^<]+/g;

/** A text as a reader sees it, without its layout and comments, and with the addresses of its links taken out. */
function asSeen({ format, text }: Prose): { markup: string; links: string[] } {
  const links: string[] = [];
  const take = (href: string): string => (links.push(decodeEntities(href)), '\0');
  const env = {};
  const tokens = markdown.parse(format === 'xhtml' ? htmlBlock(text) : text, env);
  // A task's tick and an alert's kind are no text, but a page shows them.
  for (const token of tokens)
    if (token.meta && token.nesting > 0) token.attrSet('data-meta', JSON.stringify(token.meta));
  const markup = markdown.renderer
    .render(tokens, markdown.options, env)
    .replace(/<!--[^]*?-->/g, '')
    .split(/(<pre[\s>][^]*?<\/pre>)/)
    .map((part, index) => {
      if (index % 2 === 1) return part;
      return part
        .replace(/[ \t\r\n]+/g, ' ')
        .replace(AROUND_BLOCK, '$1')
        .trim()
        .replace(MAY_HOLD_LINK, (found, href: string | undefined, label: string, at: number, all: string) => {
          if (href) return take(href) + (percentDecode(href) === SCHEME + label ? '' : `${label}\0`);
          if (all[at - 1] === '"') return take(found);
          let rest = found;
          for (const { start, end, name } of referencesInText(found, false).reverse())
            rest = rest.slice(0, start) + take(SCHEME + name) + rest.slice(end);
          return rest;
        });
    });
  return { markup: markup.join(''), links };
}

/** The ways of saying where a link leads. Two links are the same if they share one. */
function spellingsOf(href: string, place: Surroundings): string[] {
  const named = (address: Address): string => SCHEME + formatReference(place.currentName(address));
  if (href.startsWith(SCHEME)) return [href, named(parseReference(percentDecode(href.slice(SCHEME.length))))];
  if (!isLocal(href)) return [href];
  const found = destinationOf(place.catalog, place.document, href);
  const { path, anchor } = partsOfLink(href);
  const absolute = `${path === '' ? place.document.id : resolvePath(parentOf(place.document.id), path)}#${anchor}`;
  return [href, absolute, ...(found.kind === 'heading' ? [`${named(addressOf(found.target))} ${found.id}`] : [])];
}

/** True also if the link has only followed a rename or a move. */
export function isSameLink(before: string, after: string, old: Surroundings, now: Surroundings): boolean {
  return before === after || spellingsOf(before, old).some((each) => spellingsOf(after, now).includes(each));
}

/** Whether two texts read the same. Their form, their line breaks and their comments do not count. */
export function isSameProse(
  before: Prose | undefined,
  after: Prose | undefined,
  old: Surroundings,
  now: Surroundings,
): boolean {
  if (before?.text === after?.text && before?.format === after?.format) return true;
  const [was, is] = [before, after].map((prose) => asSeen(prose ?? { format: 'markdown', text: '' }));
  return was.markup === is.markup && was.links.every((href, index) => isSameLink(href, is.links[index], old, now));
}
