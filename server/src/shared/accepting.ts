import { modify } from 'jsonc-parser';
import { eolOf } from '../syntax/edits';
import type { Edit } from '../syntax/fix';

/** A break that is intended. */
export interface Acceptance {
  readonly code: string;
  readonly ref: string;
  readonly name?: string;
  readonly reason?: string;
}

/** The edits that add an entry to a configuration's `accept`, with an empty reason to fill in. */
export function acceptanceEdits(config: string, entry: Acceptance): Edit[] {
  return appendingEdits(config, 'accept', { ...entry, reason: '' });
}

/** The edits that add an entry to one of a configuration's lists. */
export function appendingEdits(config: string, list: 'accept' | 'sources', entry: object): Edit[] {
  const formattingOptions = {
    insertSpaces: !/^\t/m.test(config),
    tabSize: /^ +/m.exec(config)?.[0].length ?? 2,
    eol: eolOf(config),
  };
  return modify(config, [list, -1], entry, { formattingOptions }).map(({ offset, length, content }) => ({
    start: offset,
    end: offset + length,
    text: content,
  }));
}
