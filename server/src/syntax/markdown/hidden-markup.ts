import { replace } from '../edits';
import {
  asSeen,
  invisibleFixTitle,
  invisibleMessage,
  invisiblesIn,
  mayHoldInvisible,
  offsetBehind,
} from '../invisible';
import type { Reading } from '../reading';
import { FORM_TAGS, tagNamePattern } from './tags';

/** Matches the examples' heading, the marks of any other heading, or the start of one of the form's tags. */
const MARKUP = new RegExp(
  String.raw`^( *)(?:###[ \t]+examples?[ \t]*$|#{1,6}[ \t]|<(/?${tagNamePattern(FORM_TAGS)}))`,
  'i',
);

/** Reports an invisible character that breaks a tag or heading in a section. Returns the tag's name, if any. */
export function checkHiddenMarkup(reading: Reading, line: string, lineStart: number): string | undefined {
  const first = line.charCodeAt(0);
  const mayBeMarkup = first > 127 || line[0] === '#' || line[0] === '<' || line[0] === ' ';
  if (!mayBeMarkup || !mayHoldInvisible(line)) return undefined;
  const markup = MARKUP.exec(asSeen(line));
  if (!markup) return undefined;
  const invisibles = invisiblesIn(line);
  const tag = markup.at(2);
  const end = tag ? offsetBehind(invisibles, markup[0].length) : offsetBehind(invisibles, markup[0].length - 1) + 1;
  const invisible = invisibles.at(0);
  if (!invisible || invisible.start >= end) return undefined;

  const message = invisibleMessage(tag ? "This tag's line" : 'This heading', invisible);
  const edits = [replace({ start: lineStart, end: lineStart + end }, markup[0].trimStart())];
  reading.report('invisible-character', lineStart + invisible.start, lineStart + invisible.end, message, () => [
    { title: invisibleFixTitle(invisible), edits },
  ]);
  return tag;
}
