import { GRAMMAR } from '../model/schema';
import { RULES } from '../rule-table';
import { Finder, skipSpace } from '../syntax/characters';
import { asSeen } from '../syntax/invisible';
import { type Heading, sectionHeading } from '../syntax/markdown/heading';
import { ANY_MARKUP, FORM_TAGS, MARKUP_LINE, tagNamePattern } from '../syntax/markdown/tags';
import { afterFrontMatter, ProseLines } from '../syntax/prose/prose-lines';
import { referencesInMarkdown } from '../syntax/prose/scan';
import { read } from '../syntax/read';
import { descendants, type Form } from '../syntax/tree';
import { summarize } from './summary';

/** Whether a file is apidoc. `reason` is shown to its author. */
export interface Verdict {
  readonly kind: 'apidoc' | 'quiet' | 'other';
  readonly reason: string;
}

const apidoc = (reason: string): Verdict => ({ kind: 'apidoc', reason });
const NO_ROOT: Verdict = { kind: 'other', reason: 'Its root element is not <apidoc>.' };
const NO_HEADING: Verdict = { kind: 'other', reason: 'Its first heading is not "# refname -- abstract".' };
const HAS_ROOT = apidoc('Its root element is <apidoc>.');

export function formOfName(name: string): Form | undefined {
  return /\.xml$/i.test(name) ? 'xml' : /\.(?:md|markdown)$/i.test(name) ? 'markdown' : undefined;
}

export function isNamedApidoc(name: string): boolean {
  return /\.apidoc\.(?:xml|md|markdown)$/i.test(name);
}

/** Judges a file by its content alone. Most files are not apidoc, and are rejected without being parsed. */
export function verdictOf(text: string, form: Form): Verdict {
  return form === 'xml' ? verdictOfXml(text) : verdictOfMarkdown(text);
}

/** Where the first element starts, and the comments before it. */
export function prologOf(text: string): { end: number; comments: string[] } {
  const comments: string[] = [];
  let finder: Finder | undefined;
  for (let position = text.indexOf('<'); position >= 0; position = text.indexOf('<', position + 1)) {
    const next = text[position + 1];
    if (next === undefined || (next !== '?' && next !== '!' && !/[\s</]/.test(next)))
      return { end: position, comments };
    if (next === '?') continue;
    finder ??= new Finder(text);
    const isComment = text.startsWith('<!--', position);
    const hasSubset = text.startsWith('<!DOCTYPE', position) && finder.next('[', position) < finder.next('>', position);
    const close = isComment ? finder.next('-->', position) : hasSubset ? finder.next(SUBSET_END, position) : Infinity;
    if (close === Infinity) continue;
    if (isComment) comments.push(text.slice(position + 4, close).trim());
    position = close;
  }
  return { end: text.length, comments };
}

const SUBSET_END = /\]\s*>/g;

/** The PATH of `<!-- Generated from PATH -->`. */
export function generatedFrom(text: string): string | undefined {
  const marker = prologOf(text).comments.find((comment) => comment.startsWith('Generated from '));
  return marker?.slice('Generated from '.length);
}

function verdictOfXml(text: string): Verdict {
  const start = prologOf(text).end;
  if (!/^<apidoc(?![^\s></])/.test(text.slice(start, start + 8))) return NO_ROOT;
  if (text.startsWith('<system ', skipSpace(text, text.indexOf('>', start) + 1))) return HAS_ROOT;

  const tree = read(text, 'xml', GRAMMAR);
  const root = tree.root.child('apidoc');
  if (!root) return /<system[\s>]|\srefname\s*=/.test(text) ? HAS_ROOT : NO_ROOT;
  const hasChild = root.elements().some((child) => !child.broken && child.ending !== 'missing');
  if (!hasChild || root.child('system') || [root, ...descendants(root)].some((element) => element.attribute('refname')))
    return HAS_ROOT;
  return { kind: 'other', reason: "Its <apidoc> holds no <system>, so it is another tool's file." };
}

/** Matches a title without a dash, which cannot name a system. Nearly every README starts that way. */
const PLAIN_TITLE = /^# [^-–—\r\n]*[\r\n]/;

function verdictOfMarkdown(text: string): Verdict {
  const mayHaveMarkup = ANY_MARKUP.test(text);
  if (!mayHaveMarkup && PLAIN_TITLE.test(text)) return NO_HEADING;
  const finder = new Finder(text);
  const lines = new ProseLines(text, finder, afterFrontMatter(text, finder));
  let first: Heading | false | undefined;
  while (lines.advance()) {
    const { line, kind } = lines;
    if (kind === 'underline') first ??= false;
    if (kind === 'text') {
      if (mayHaveMarkup && MARKUP_LINE.test(line))
        return apidoc(`It has a line that starts with ${/^<\w+/.exec(line)![0]}>.`);
      const heading = sectionHeading(line, true);
      if (first === undefined && (heading || /^#{3,6}\s/.test(line))) {
        first =
          heading?.level === 1 &&
          namesSection(heading, line) &&
          /^\p{L}/u.test(asSeen(line.slice(heading.name.start))) &&
          heading;
        if (first && first.cmdb) return apidoc('Its first heading names a system with a [cmdb].');
      } else if (first && heading?.level === 2 && heading.separator === '--' && namesSection(heading, line)) {
        return apidoc('Its headings name a system and an API.');
      }
      lines.passComments();
    }
    if (first === false && !mayHaveMarkup) break;
  }
  if (!first) return NO_HEADING;
  if (referencesInMarkdown(text).some(({ name }) => name !== ''))
    return apidoc('Its first heading names a system, and it has an apidoc: reference.');
  if (first.separator !== '--') return NO_HEADING;
  if (hasIndentedMarkup(text)) return apidoc('Its first heading names a system, and an indented API or tag follows.');
  return {
    kind: 'quiet',
    reason: 'Only its first heading looks like apidoc.',
  };
}

const INDENTED_API_OR_TAG = new RegExp(String.raw`^[ \t]+(?:##[ \t]+\S+[ \t]+--|<${tagNamePattern(FORM_TAGS)})`, 'm');

/**
 * True if the file would clearly be apidoc without its indentation. A README that only shows apidoc as an example
 * usually has other errors too.
 */
function hasIndentedMarkup(text: string): boolean {
  if (!INDENTED_API_OR_TAG.test(text)) return false;
  const codes = summarize(read(text, 'markdown', GRAMMAR, { isFinal: true })).problems.map(({ code }) => code);
  return (
    codes.some((code) => code === 'indented-markup' || code === 'ignored-markup') &&
    !codes.some((code) => RULES[code].traits.level === 'error' || code === 'unclosed-fence')
  );
}

/**
 * True if a Markdown file is still recognised as apidoc after its first system gets this name. A heading identifies a
 * file only if its name starts with a letter.
 */
export function staysApidoc(fileName: string, text: string, name: string): boolean {
  return /^\p{L}/u.test(name) || isNamedApidoc(fileName) || text.split(/[\r\n]/).some((line) => MARKUP_LINE.test(line));
}

/** True if the heading is one word and a dash, with or without text after it: `hr -- staff`. */
function namesSection({ name, separator }: Heading, line: string): boolean {
  return (
    name.start < name.end && /^\S+\s+(?:--?|[–—])(?:\s|$)/.test(asSeen(line.slice(name.start))) && separator !== ''
  );
}
