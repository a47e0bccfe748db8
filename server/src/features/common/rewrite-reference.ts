import type { Document } from '../../catalog/document';
import { type Address, formatReference } from '../../model/names';
import type { Reference } from '../../model/references';
import { formatOf } from '../../model/text';
import { escapeAttribute, escapeText, replace } from '../../syntax/edits';
import type { Edit } from '../../syntax/fix';
import { escapeMarkdown } from '../../syntax/prose/escape';
import { canStandBare, isInLinkLabel, percentEncode, SCHEME } from '../../syntax/prose/references';
import { closest, elementAt, Text } from '../../syntax/tree';
import { withScheme } from './subject';

/** The edit that points a reference at another name. A part that does not change keeps its spelling. */
export function rewriteReference(document: Document, reference: Reference, to: Address): Edit {
  const { span, syntax } = reference;
  const name = formatReference(to);
  // In Markdown, an underscore at the end of a bare name could close an emphasis that began earlier, so such a name
  // needs a link.
  if (syntax === 'bare' && (!canStandBare(name) || /_(?![\p{L}\p{N}\p{M}_])/u.test(name)))
    return asLink(document, reference, name);
  const write = (part: string): string =>
    syntax === 'link'
      ? percentEncode(part)
      : syntax === 'uses'
        ? escapeAttribute(part).replaceAll("'", '&apos;')
        : part;
  const slash = document.text.slice(span.start, span.end).indexOf('/');
  const sameShape =
    slash >= 0 &&
    reference.api !== undefined &&
    to.api !== undefined &&
    !/%2f|&#/i.test(document.text.slice(span.start, span.start + slash));
  if (sameShape && to.api === reference.api)
    return replace({ start: span.start, end: span.start + slash }, write(to.system));
  if (sameShape && to.system === reference.system)
    return replace({ start: span.start + slash + 1, end: span.end }, write(to.api));
  return replace(span, write(name));
}

/** A name with other characters than a bare reference can hold needs a link. */
function asLink(document: Document, { span }: Reference, name: string): Edit {
  const element = elementAt(document.tree.root, span.start);
  const prose = closest(element, 'description', 'examples')!;
  const target = SCHEME + percentEncode(name);
  const whole = withScheme(document, span);
  const node = element.children.find(({ start, end }) => start <= span.start && span.start < end);
  const inCdata = node instanceof Text && node.kind === 'cdata';
  if (formatOf(prose) === 'xhtml') {
    const link = `<a href="${target}">${escapeText(name)}</a>`;
    return replace(whole, inCdata ? `]]>${link}<![CDATA[` : link);
  }
  // A link's own label cannot hold another link, and after a "!" it would be an image.
  const label = escapeMarkdown(name);
  const link = isInLinkLabel(document.text, span.end)
    ? label
    : `${document.text[whole.start - 1] === '!' ? ' ' : ''}[${label}](${target})`;
  return replace(whole, prose.ending === 'implied' || inCdata ? link : escapeText(link));
}
