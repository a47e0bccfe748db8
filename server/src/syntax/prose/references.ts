import { Finder } from '../characters';
import { codeSpanEnds } from './code-spans';
import { ProseLines } from './lines';
import type { Span } from '../tree';

export const SCHEME = 'apidoc:';

/** The span covers the name, after `apidoc:`. A bare one may be empty, while it is being typed. */
export interface ProseReference extends Span {
  readonly name: string;
  /** `link`: the target of a link, an autolink, a link definition or an `href`. It is percent-decoded. */
  readonly syntax: 'bare' | 'link';
}

const BARE_NAME = /[\p{L}\p{N}\p{M}_./-]*/uy;
const CONTINUES_A_WORD = /(?:[\p{L}\p{N}\p{M}_/@]|[\p{L}\p{N}][-.+:=?&#]|=["'])$/u;
const REST_OF_URL = /[^\s<>"'`\])]*/y;
/** Without any of these, Markdown has no code, comment, link or escape. */
const CODE_OR_LINK = /[`~<\]\\\t]| {4}/;
const PLAIN_TOKEN = /apidoc:|:\/\//g;
const MARKDOWN_TOKEN = /apidoc:|:\/\/|\\[^\w\s]|`+|<!--|<(?:code|pre)(?=[\s>])|\]\(/g;

export function percentDecode(target: string): string {
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}

/** A name as the target of a link: readable, with only what would end or change the target encoded. */
export function percentEncode(name: string): string {
  return name.replace(/[\s%<>()"'\\&`#?[\]|]/g, (character) =>
    character < '\x80'
      ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
      : encodeURIComponent(character),
  );
}

/** Whether a link's label goes on at the offset. */
export function isInLinkLabel(text: string, offset: number): boolean {
  return /^[^[\]\r\n]*\][([]/.test(text.slice(offset, offset + 300));
}

export function canStandBare(name: string): boolean {
  return bareAt(name, 0).name === name;
}

function endOf(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

function bareAt(text: string, start: number): ProseReference {
  let end = endOf(BARE_NAME, text, start);
  while (end > start && './-'.includes(text[end - 1])) end--;
  return { start, end, name: text.slice(start, end), syntax: 'bare' };
}

function startsWord(text: string, offset: number): boolean {
  return text.charCodeAt(offset - 1) === 32 || !CONTINUES_A_WORD.test(text.slice(Math.max(0, offset - 3), offset));
}

/** The bare references in text that has no markup. */
export function referencesInText(text: string): ProseReference[] {
  const found: ProseReference[] = [];
  const token = PLAIN_TOKEN;
  token.lastIndex = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] !== SCHEME) token.lastIndex = endOf(REST_OF_URL, text, token.lastIndex);
    else if (startsWord(text, match.index)) {
      found.push(bareAt(text, token.lastIndex));
      token.lastIndex = found[found.length - 1].end;
    }
  }
  return found;
}

/** The references in Markdown, code and comments aside. Linear in the text, whatever it holds. */
export function referencesInMarkdown(text: string): ProseReference[] {
  if (!text.includes(SCHEME)) return [];
  if (!CODE_OR_LINK.test(text)) return referencesInText(text);
  const found: ProseReference[] = [];
  const finder = new Finder(text);
  let resume = 0;
  for (const paragraph of paragraphsOf(text, finder)) {
    if (paragraph.end > resume)
      resume = scanParagraph(text, Math.max(resume, paragraph.start), paragraph.end, finder, found);
  }
  return found;
}

/** The stretches of text that a code span cannot leave. */
function paragraphsOf(text: string, finder: Finder): Span[] {
  const paragraphs: Span[] = [];
  let start = -1;
  for (const lines = new ProseLines(text, finder, 0); lines.advance();) {
    lines.passComments();
    const isText = lines.kind === 'text';
    if (start >= 0 && (!isText || !lines.kinds.inParagraph || /^\s*(?:[-+*]|\d+[.)])\s/.test(lines.line))) {
      paragraphs.push({ start, end: lines.start });
      start = -1;
    }
    if (isText && !lines.kinds.inParagraph) paragraphs.push({ start: lines.start, end: lines.next });
    else if (isText && start < 0) start = lines.start;
  }
  if (start >= 0) paragraphs.push({ start, end: text.length });
  return paragraphs;
}

/** Gives the offset to go on from, which lies past the paragraph if a comment or a `<pre>` does. */
function scanParagraph(text: string, base: number, end: number, finder: Finder, found: ProseReference[]): number {
  const paragraph = text.slice(base, end);
  const token = MARKDOWN_TOKEN;
  let codeSpans: Map<number, number> | undefined;
  token.lastIndex = 0;
  for (let match = token.exec(paragraph); match; match = token.exec(paragraph)) {
    const [mark] = match;
    if (mark === SCHEME) {
      const reference = referenceAt(paragraph, match.index);
      if (!reference) continue;
      found.push({ ...reference, start: base + reference.start, end: base + reference.end });
      token.lastIndex = reference.end;
    } else if (mark[0] === '`')
      token.lastIndex = (codeSpans ??= codeSpanEnds(paragraph)).get(match.index) ?? token.lastIndex;
    else if (mark[0] === '<') {
      const close = finder.next(mark === '<!--' ? '-->' : `</${mark.slice(1)}`, base + match.index + 2);
      if (close !== Infinity && close >= end) return close;
      if (close !== Infinity) token.lastIndex = close - base;
    } else if (mark[0] !== '\\' && (mark === '://' || !paragraph.startsWith(SCHEME, token.lastIndex))) {
      token.lastIndex = endOf(REST_OF_URL, paragraph, token.lastIndex);
    }
  }
  return end;
}

function referenceAt(text: string, scheme: number): ProseReference | undefined {
  const start = scheme + SCHEME.length;
  const before = text.slice(Math.max(0, scheme - 24), scheme);
  const link = (end: number): ProseReference => {
    const name = percentDecode(text.slice(start, end).replace(/\\([^\w\s])/g, '$1'));
    return { start, end, name, syntax: 'link' };
  };
  if (before.endsWith('<')) {
    const end = endOf(/[^\s<>]*/y, text, start);
    if (text[end] === '>') return link(end);
  }
  if (/\bhref\s*=\s*["']$/.test(before))
    return link(endOf(before.endsWith('"') ? /[^"<>\s]*/y : /[^'<>\s]*/y, text, start));
  if (/\]\(\s*$/.test(before) || isDefinition(text, scheme, before)) return link(destinationEnd(text, start));
  return startsWord(text, scheme) ? bareAt(text, start) : undefined;
}

function isDefinition(text: string, scheme: number, before: string): boolean {
  return (
    /\]:\s*$/.test(before) && /(?:^|[\r\n])[ \t>]*\[[^[\]]+\]:\s*$/.test(text.slice(Math.max(0, scheme - 200), scheme))
  );
}

/** A link's destination ends at white space, or at a `)` that it did not open. */
function destinationEnd(text: string, start: number): number {
  let depth = 0;
  let end = start;
  for (; end < text.length && text[end] > ' '; end++) {
    if (text[end] === '\\' && text[end + 1] > ' ') end++;
    else if (text[end] === '(') depth++;
    else if (text[end] === ')' && depth-- === 0) break;
  }
  return end;
}
