/** The XML tags that the Markdown form knows. Every list of them, and every pattern for them, is made from these. */

/** The tags that count directly below a system's heading. */
export const SYSTEM_TAGS: readonly string[] = ['uses', 'class'];
/** The tags that count in an API's section, once each. */
export const API_TAGS: readonly string[] = ['synopsis'];
/** The tags that are read as XML. */
export const FORM_TAGS: readonly string[] = [...SYSTEM_TAGS, ...API_TAGS];
/** `link` has no Markdown form. The reader looks for it all the same, in order to tell the author so. */
export const RECOGNISED_TAGS: readonly string[] = [...FORM_TAGS, 'link'];

/** Regex source that matches any of the names in full: `uses`, but not `usesX`. It captures nothing. */
export function tagNamePattern(names: readonly string[]): string {
  return String.raw`(?:${names.join('|')})(?![^\s>/])`;
}

/** Matches a line whose tag shows that its file is apidoc. A system's tags have attributes, and an API's have none. */
export const MARKUP_LINE = new RegExp(
  String.raw`^<(?:(?:${API_TAGS.join('|')})>|(?:${SYSTEM_TAGS.join('|')})(?:\s|$))`,
);
/** Matches such a tag anywhere in a text, so that most files are ruled out without a look at each line. */
export const ANY_MARKUP = new RegExp(String.raw`<(?:(?:${API_TAGS.join('|')})>|(?:${SYSTEM_TAGS.join('|')})\s)`);

/** The comment in which an import notes the checksums of what it wrote. Below a system's heading it is no part of the text. */
export const CHECKSUM_COMMENT = /^<!--\s*imported(?:\s+[\w.]+=\w+)*\s*-->(?=\s*$)/;
