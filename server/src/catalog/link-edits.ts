import type { LocalLink } from '../model/references';
import { nfc } from '../syntax/characters';
import { isWrittenOut, replace } from '../syntax/edits';
import type { Edit } from '../syntax/fix';
import { percentDecode, percentEncode } from '../syntax/prose/references';
import type { Document } from './document';

/** Matches a written destination up to its query or anchor. The `#` in `&#38;` does not start an anchor. */
const WRITTEN_PATH = /^(?:&#\w+;|\\[^?#]|[^?#\\])*/;
const BEFORE_ANCHOR = /^(?:&#\w+;|[^#])*#/;

/**
 * Encodes one segment of a path, so that it needs no escapes in XML or Markdown. A colon is encoded too, or `a:b` would
 * be read as a URL.
 */
function encodeName(name: string): string {
  return percentEncode(nfc(name)).replaceAll(':', '%3A');
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeName).join('/');
}

/** Percent-encodes all that is not ASCII. */
export function inAscii(destination: string): string {
  return destination.replace(/[\x80-\u{10FFFF}]+/gu, encodeURIComponent);
}

/** Gives `path` a leading `./` and a final `/` if `model` has them. An empty path becomes `.`. */
export function inStyleOf(model: string, path: string): string {
  const start = model.startsWith('./') && path !== '' && !/^\.\.(?:\/|$)/.test(path) ? './' : '';
  return start + (path || '.') + (model.endsWith('/') ? '/' : '');
}

/**
 * The edit that changes a link's path. The query, the anchor and the unchanged segments keep their spelling. There is
 * no edit for a link that comes out of an entity or is split by CDATA.
 */
export function setLinkPath(document: Document, { href, span }: LocalLink, path: string): Edit | undefined {
  const { text } = document;
  const written = WRITTEN_PATH.exec(text.slice(span.start, span.end))![0];
  const end = span.start + written.length;
  const own = { start: span.start, end };
  if (!isWrittenOut(document, own) || /[?#]/.test(href) !== end < span.end) return undefined;
  const [names, spellings] = [href.replace(/[?#].*/s, '').split('/'), written.split('/')];
  const isInBrackets = text[span.start - 1] === '<' && text[span.end] === '>';
  const spell = (name: string): string => {
    const index =
      names.length === spellings.length ? names.findIndex((old) => nfc(percentDecode(old)) === nfc(name)) : -1;
    const kept = spellings[index] as string | undefined;
    // Elsewhere in the path, a colon or a lone parenthesis may mean something else.
    if (kept !== undefined && /^(?:[^:()]|\([^:()]*\))*$/.test(kept)) return kept;
    const encoded = isInBrackets ? encodeName(name).replace(/(?<=.)%20(?=.)/g, ' ') : encodeName(name);
    return /%[c-f][\da-f]/i.test(written) ? inAscii(encoded) : encoded;
  };
  return replace(own, path.split('/').map(spell).join('/'));
}

/** The edit that changes a link's anchor. There is none if it has no anchor, or an entity or CDATA is in the way. */
export function setLinkAnchor(document: Document, { span }: LocalLink, anchor: string): Edit | undefined {
  const before = BEFORE_ANCHOR.exec(document.text.slice(span.start, span.end))?.[0];
  const own = { start: span.start + (before?.length ?? 0), end: span.end };
  return before?.endsWith('#') && isWrittenOut(document, own) ? replace(own, percentEncode(anchor)) : undefined;
}
