import type { Prose, System } from '../model/types';
import { applyEdits, replace } from '../syntax/edits';
import { scanMarkdown } from '../syntax/prose/scan';

const INLINE_LINK = /(?<![\\!])\[((?:[^[\]\\]|\\.)*)\]\(([^()\s]+)\)/g;

/**
 * Gives a new address to each inline link that leads to an anchor, a file or an entry. If `rewrite` gives none, only the
 * link's text stays. Code is left alone.
 */
export function rewriteLinks(markdown: string, rewrite: (href: string) => string | undefined): string {
  if (!markdown.includes('](')) return markdown;
  const { links, references } = scanMarkdown(markdown);
  const ends = new Set([...links, ...references].map(({ end }) => end));
  const edits = Array.from(markdown.matchAll(INLINE_LINK)).flatMap(({ 0: link, 1: label, 2: href, index }) => {
    const end = index + link.length;
    const to = ends.has(end - 1) ? rewrite(href) : href;
    return to === href ? [] : replace({ start: index, end }, to === undefined ? label : `[${label}](${to})`);
  });
  return applyEdits(markdown, edits);
}

/** The same for all the texts of a system. */
export function withLinks(system: System, rewrite: (href: string) => string | undefined): System {
  const prose = (text: Prose | undefined): Prose | undefined =>
    text && { ...text, text: rewriteLinks(text.text, rewrite) };
  const apis = system.apis.map((api) => ({
    ...api,
    description: prose(api.description),
    examples: prose(api.examples),
  }));
  return { ...system, description: prose(system.description), apis };
}
