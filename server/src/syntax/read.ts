import { LimitExceeded, LIMITS, TOO_LARGE } from './limits';
import { readMarkdown } from './markdown/reader';
import { SCHEME } from './prose/references';
import { type Previous, Reading, type ReadTree } from './reading';
import { Element, type Form, type Grammar } from './tree';
import { XmlReader } from './xml/reader';

export interface ReadOptions {
  previous?: Previous;
  /** Markdown only: everything after the first heading is that system's description. */
  quiet?: boolean;
  /** No edit will follow, so the tree must never serve as `previous`. It then takes less memory. */
  isFinal?: boolean;
}

export function read(text: string, form: Form, grammar: Grammar, options: ReadOptions = {}): ReadTree {
  const reading = new Reading(text, grammar, options.previous, options.isFinal);
  const root = new Element(reading.blockOffset, 0, '#document');
  root.ending = 'implied';
  root.to = root.contentTo = text.length;
  try {
    if (text.length > LIMITS.fileBytes) throw new LimitExceeded(TOO_LARGE, 0);
    checkReferenceCount(text);
    if (form === 'xml') new XmlReader(reading).readDocument(root);
    else readMarkdown(reading, root, options.quiet ?? false);
    return { form, text, root, problems: reading.problems, blocks: reading.blocks };
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    root.children = [];
    const span = { start: error.offset, end: Math.min(text.length, error.offset + 1) };
    return { form, text, root, problems: [{ code: 'limit-exceeded', span, message: error.message }], blocks: [] };
  }
}

function checkReferenceCount(text: string): void {
  if (text.length <= LIMITS.references * SCHEME.length) return;
  for (let count = 1, at = text.indexOf(SCHEME); at >= 0; count++, at = text.indexOf(SCHEME, at + 1)) {
    if (count > LIMITS.references)
      throw new LimitExceeded('This file has more than 1 million references. Split it into several files.', at);
  }
}
