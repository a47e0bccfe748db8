import { lineEnd, lineStart, skipSpace } from '../../syntax/characters';
import { API_TAGS, SYSTEM_TAGS } from '../../syntax/markdown/tags';
import { holdsOnlyComments, isInCode } from '../../syntax/prose/prose-lines';
import { closest, type Element } from '../../syntax/tree';
import type { Context } from '../common/context';
import type { Completions, Item } from './item';
import { elementItem } from './markup';
import { blockSnippet, SNIPPET_PREFIX, synopsisSnippets } from './snippets';

/** The tags that count in a Markdown section. `self` is the one being typed. */
export function markdownTags(section: Element, self: Element | undefined): string[] {
  if (section.name === 'system') return [...SYSTEM_TAGS];
  return section.name === 'api'
    ? API_TAGS.filter((name) => section.elements(name).every((other) => other === self))
    : [];
}

/** At the start of a line of Markdown: the form's tags after a `<`, and the snippets on a line of their own. */
export function completeLineStart(
  context: Context,
  element: Element,
  offset: number,
  invoked: boolean,
): Completions | undefined {
  const { text } = context.document;
  const section = closest(element, 'system', 'api');
  const start = lineStart(text, offset);
  const typed = text.slice(start, offset);
  const isTag = /^<[a-z]*$/.test(typed);
  const isSnippet = /^apidoc-[a-z]*$/.test(typed) || (invoked && SNIPPET_PREFIX.startsWith(typed));
  if (!section || start <= section.start || !(isTag || isSnippet) || isInCode(text, section.start, start))
    return undefined;

  const description = section.child('description');
  const before = description ? text.slice(Math.min(start, description.start), start) : '';
  const tags = section.name === 'api' || holdsOnlyComments(before) ? markdownTags(section, undefined) : [];
  if (isTag) {
    const span = { start: start + 1, end: text[offset] === '>' ? offset + 1 : offset };
    return { span, items: tags.map((name) => elementItem(name, '', false)) };
  }
  if (skipSpace(text, offset) < lineEnd(text, offset)) return undefined;
  const elements = typed === '' ? tags.map((name) => elementItem(name, '<', false)) : [];
  return {
    span: { start, end: offset },
    items: [
      ...elements,
      ...(tags.includes('synopsis') ? synopsisSnippets(false) : []),
      ...headings(context, section, offset),
    ],
  };
}

/**
 * The snippets for a new system or API. Whatever follows a new heading becomes part of it, so they are offered only at
 * the end of a section.
 */
function headings({ document }: Context, section: Element, offset: number): Item[] {
  const next = skipSpace(document.text, offset);
  if (document.looksLikeReadme || next < section.contentSpan.end) return [];
  const api = blockSnippet('markdown', 'apidoc API');
  return next < closest(section, 'system')!.end ? [api] : [api, blockSnippet('markdown', 'apidoc system')];
}
