/** The syntax of references in prose, shared by the scanner and the renderer. */
import type { Span } from '../tree';

export const SCHEME = 'apidoc:';

/** The span covers the name, after `apidoc:`. A bare one may be empty, while it is being typed. */
export interface ProseReference extends Span {
  readonly name: string;
  /** `link`: the target of a link, an autolink, a link definition or an `href`. It is percent-decoded. */
  readonly syntax: 'bare' | 'link';
}

const NAME = /[\p{L}\p{N}\p{M}_./-]*/uy;
const ESCAPED_NAME = /(?:[\p{L}\p{N}\p{M}_./-]+|\\[_./-]){0,200}/uy;
/** The start of a name, up to any underscores that could close an emphasis. */
const BEFORE_EMPHASIS = /(?:[\p{L}\p{N}\p{M}./-]+(?![\p{L}\p{N}\p{M}./-])|_+(?=[\p{L}\p{N}\p{M}])){0,200}/uy;
const CONTINUES_A_WORD = /(?:[\p{L}\p{N}\p{M}_/@]|[\p{L}\p{N}][-.+:=?&#]|=["'])$/u;
const REST_OF_URL = /[^\s<>"'`\])]*/y;
const SCHEME_OR_URL = /apidoc:|:\/\//g;

export function percentDecode(target: string): string {
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}

/** Encodes a name as a link target. Only characters that would end or change the target are encoded. */
export function percentEncode(name: string): string {
  return name.replace(/[\s%<>()"'\\&`#?[\]|]/g, (character) =>
    character < '\x80'
      ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
      : encodeURIComponent(character),
  );
}

/** Whether the offset is inside a link's `[label]`. */
export function isInLinkLabel(text: string, offset: number): boolean {
  return /^[^[\]\r\n]*\][([]/.test(text.slice(offset, offset + 300));
}

export function canStandBare(name: string): boolean {
  return bareAt(name, 0, false).name === name;
}

function endOf(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Underscores before this offset are part of the name that starts at `start`, as in `__init__`, and open no emphasis. */
export function endOfPlainName(text: string, start: number): number {
  return endOf(BEFORE_EMPHASIS, text, start);
}

/** The end of a URL, given the offset after its `://`. */
export function endOfUrl(text: string, offset: number): number {
  return endOf(REST_OF_URL, text, offset);
}

/** As on GitHub, a URL does not end in punctuation, nor in the marks that close an emphasis around it. */
export function withoutFinalMarks(url: string): string {
  let end = url.length;
  while (end > 0 && '*_~.,;:!?'.includes(url[end - 1])) end--;
  return url.slice(0, end);
}

function bareAt(text: string, start: number, hasEscapes: boolean): ProseReference {
  let end = endOf(hasEscapes ? ESCAPED_NAME : NAME, text, start);
  while (end > start && './-\\'.includes(text[end - 1])) end--;
  const written = text.slice(start, end);
  return { start, end, name: hasEscapes ? written.replaceAll('\\', '') : written, syntax: 'bare' };
}

function startsWord(text: string, offset: number): boolean {
  return text.charCodeAt(offset - 1) === 32 || !CONTINUES_A_WORD.test(text.slice(Math.max(0, offset - 3), offset));
}

/** The bare references in text that has no markup, or none but Markdown's backslash escapes. */
export function referencesInText(text: string, hasEscapes: boolean = false): ProseReference[] {
  const found: ProseReference[] = [];
  const token = SCHEME_OR_URL;
  token.lastIndex = 0;
  while (token.test(text)) {
    const end = token.lastIndex;
    if (text[end - 1] === '/') token.lastIndex = endOfUrl(text, end);
    else if (startsWord(text, end - SCHEME.length)) {
      const reference = bareAt(text, end, hasEscapes);
      found.push(reference);
      token.lastIndex = reference.end;
    }
  }
  return found;
}

/** Whether a link is a file path or an anchor, with no scheme or host. */
export function isLocal(href: string): boolean {
  return !/^(?:[^/?#]*:|[/\\]{2}|\?|$)/.test(href);
}
