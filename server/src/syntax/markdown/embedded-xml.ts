import { afterLineEnd, lineEnd } from '../characters';
import type { Reading } from '../reading';
import { sectionHeading } from './heading';
import { FORM_TAGS, RECOGNISED_TAGS, tagNamePattern } from './tags';

const SYNOPSIS_START = /[\r\n]<synopsis(?![^\s>/])/g;
const HEADING_OR_TAG = new RegExp(String.raw`[\r\n](?:##?[ \t]|<${tagNamePattern(FORM_TAGS)})`, 'g');
const BLANK_LINE = /(?:\r\n|\n|\r(?!\n))[ \t]*[\r\n]/g;
const SYNOPSIS_END = /<\/synopsis(?![^\s>])/g;
const SYNOPSIS_END_LINE = /[\r\n]<\/synopsis(?![^\s>])/g;

/** The offset at which an XML element embedded in Markdown must end at the latest. */
export function limitOfXml(reading: Reading, name: string, start: number): number {
  return name === 'synopsis' ? limitOfSynopsis(reading, start) : limitOfTag(reading, name, start);
}

function limitOfSynopsis({ text, finder }: Reading, start: number): number {
  const nextStart = finder.next(SYNOPSIS_START, start);
  // An end tag on its own line wins, since one inside a line may be part of a sample.
  const ownLine = finder.next(SYNOPSIS_END_LINE, start) + 1;
  const close = ownLine < nextStart ? ownLine : finder.next(SYNOPSIS_END, start);
  if (close < nextStart) return Math.min(lineEnd(text, close), finder.next('>', close) + 1);

  return Math.min(text.length, nextStart + 1, finder.next(soundHeading, start));
}

export function soundHeading(text: string, from: number): number {
  for (let line = afterLineEnd(text, lineEnd(text, from)); line < text.length;) {
    const end = lineEnd(text, line);
    const heading = sectionHeading(text.slice(line, end), true);
    if (heading && !heading.fault) return line;
    line = afterLineEnd(text, end);
  }
  return -1;
}

function limitOfTag({ text, finder }: Reading, name: string, start: number): number {
  const next = finder.next(HEADING_OR_TAG, start);
  const limit = next === Infinity ? text.length : text[next - 1] === '\r' && text[next] === '\n' ? next - 1 : next;
  return finder.next(`</${name}`, start) < limit ? limit : Math.min(limit, finder.next(BLANK_LINE, start));
}

const END_TAGS = new Map(RECOGNISED_TAGS.map((name) => [name, new RegExp(`</${name}`, 'gi')]));

/** Finds the end tag of an ignored element, in any letter case. Returns Infinity if there is none. */
export function endTagOfIgnored(reading: Reading, written: string, start: number): number {
  const { text, finder } = reading;
  const name = written.toLowerCase();
  // A tag that is misspelt, or has something before it, is only text. So a heading after it still starts a section.
  const isOnlyText = !text.startsWith(`<${name}`, start);
  const limit = Math.min(limitOfXml(reading, name, start), isOnlyText ? finder.next(soundHeading, start) : Infinity);
  const endTag = finder.next(END_TAGS.get(name)!, start);
  return endTag < limit ? endTag : Infinity;
}
