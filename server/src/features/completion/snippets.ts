import markdown from '../../../../snippets/markdown.json';
import synopses from '../../../../snippets/synopses.json';
import xml from '../../../../snippets/xml.json';
import type { Form } from '../../syntax/tree';
import type { Completions, Item } from './item';

interface Snippet {
  readonly prefix: string;
  readonly description: string;
  readonly body: readonly string[];
}

/** Every snippet's name starts with this, so that ordinary words do not bring up the snippets. */
export const SNIPPET_PREFIX = 'apidoc-';

const BLOCKS = { xml, markdown };

function itemOf({ prefix, description }: Snippet, lines: readonly string[]): Item {
  return { label: prefix, kind: 'snippet', detail: description, insert: lines.join('\n'), isSnippet: true };
}

export function blockSnippet(form: Form, name: 'apidoc document' | 'apidoc system' | 'apidoc API'): Item {
  return itemOf(BLOCKS[form][name], BLOCKS[form][name].body);
}

/** The snippets for a synopsis. Inside a `<synopsis>`, they come without that element's own tags. */
export function synopsisSnippets(inSynopsis: boolean): Item[] {
  return Object.values(synopses).map((snippet) =>
    itemOf(snippet, inSynopsis ? snippet.body.slice(1, -1).map((line) => line.slice(1)) : snippet.body),
  );
}

/**
 * Offers the start of a document in a file that is empty but for the word being typed. It is the only completion in a
 * file that is not apidoc.
 */
export function completeEmpty(
  text: string,
  form: Form,
  offset: number,
  invoked: boolean = true,
): Completions | undefined {
  if (text.length > 100) return undefined;
  const typed = text.trim();
  const item = blockSnippet(form, 'apidoc document');
  const filter = form === 'xml' && typed.startsWith('<') ? `<${item.label}` : item.label;
  // A Markdown file may well start with "a" or "api", so there the whole of "apidoc" must be typed.
  const isMeant = invoked || typed.length >= (form === 'xml' ? 1 : 'apidoc'.length);
  const start = typed === '' ? offset : text.indexOf(typed);
  const end = start + typed.length;
  if (!isMeant || !filter.startsWith(typed) || offset < start || offset > end) return undefined;
  return { span: { start, end }, items: [{ ...item, filter }] };
}
