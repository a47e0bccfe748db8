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

/** Every snippet's name starts so. No word of prose does. */
export const SNIPPET_PREFIX = 'apidoc-';

const BLOCKS = { xml, markdown };

function itemOf({ prefix, description }: Snippet, lines: readonly string[]): Item {
  return { label: prefix, kind: 'snippet', detail: description, insert: lines.join('\n'), isSnippet: true };
}

export function blockSnippet(form: Form, name: 'apidoc document' | 'apidoc system' | 'apidoc API'): Item {
  return itemOf(BLOCKS[form][name], BLOCKS[form][name].body);
}

/** Where a `<synopsis>` stands around the cursor already, the snippets come without theirs. */
export function synopsisSnippets(inSynopsis: boolean): Item[] {
  return Object.values(synopses).map((snippet) =>
    itemOf(snippet, inSynopsis ? snippet.body.slice(1, -1).map((line) => line.slice(1)) : snippet.body),
  );
}

/** The one thing that we offer in a file that is not ours: a start, if it is empty but for the word being typed. */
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
  // The first word of a Markdown file may well be "a" or "api".
  const isMeant = invoked || typed.length >= (form === 'xml' ? 1 : 'apidoc'.length);
  const start = typed === '' ? offset : text.indexOf(typed);
  const end = start + typed.length;
  if (!isMeant || !filter.startsWith(typed) || offset < start || offset > end) return undefined;
  return { span: { start, end }, items: [{ ...item, filter }] };
}
