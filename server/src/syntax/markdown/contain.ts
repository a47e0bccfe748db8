import { Finder } from '../characters';
import { applyEdits, insert, replace } from '../edits';
import type { Edit } from '../fix';
import { ProseLines } from '../prose/prose-lines';
import { type Scan, scanMarkdown } from '../prose/scan';
import { isExamplesHeading, readHeading } from './heading';
import { RECOGNISED_TAGS, tagNamePattern } from './tags';

const TAG_LINE = new RegExp(`^ {0,3}</?${tagNamePattern(RECOGNISED_TAGS)}`);

/**
 * Escapes Markdown so that none of it reads as a system, an API or one of our tags, and lists the changes.
 * `examplesMayFollow` is true for an API's description.
 */
export function containMarkdown(text: string, examplesMayFollow: boolean): { text: string; changes: string[] } {
  const edits: Edit[] = [];
  const changes: string[] = [];
  const change = (edit: Edit, what: string): void => {
    edits.push(edit);
    changes.push(what);
  };
  const { openFence } = /```|~~~/.test(text) ? scanMarkdown(text) : {};
  for (const lines = new ProseLines(text, new Finder(text), 0); lines.advance();) {
    const { line, start, kind } = lines;
    // A fence in a list or a quote needs no closing line, since the next heading ends it.
    if (start <= (openFence?.start ?? -1) && openFence!.start < lines.next && !lines.kinds.nested)
      change(
        insert(text.length, `\n${text.slice(openFence!.start, openFence!.end)}`),
        'a code fence that is never closed',
      );
    if (kind !== 'text') continue;
    const marks = line.indexOf('#');
    if (readHeading(line) && (marks === 0 || !lines.kinds.nested)) {
      const hashes = line[marks + 1] === '#' ? 2 : 1;
      const title = line.slice(marks + hashes).trim();
      change(
        replace(
          { start, end: lines.end },
          `${hashes === 1 && !isExamplesHeading(`### ${title}`) ? '###' : '####'} ${title}`,
        ),
        `the heading "${line.trim()}"`,
      );
    } else if (examplesMayFollow && isExamplesHeading(line)) change(insert(start, '#'), `the heading "${line.trim()}"`);
    else if (TAG_LINE.test(line)) change(insert(start + line.indexOf('<'), '\\'), `the line "${line.trim()}"`);
    lines.passComments();
    if (lines.sawUnclosedComment) {
      lines.sawUnclosedComment = false;
      const open = text.lastIndexOf('<!--', lines.next);
      if (open >= (edits.at(-1)?.end ?? 0)) change(insert(open, '\\'), 'a comment that is never closed');
    }
  }
  return { text: applyEdits(text, edits), changes };
}

/**
 * Escapes `[label]` if only another text of the file defines it, as it would otherwise become a link. `keys` are all
 * the labels that the file defines.
 */
export function keepBrackets(text: string, { labels, definitions }: Scan, keys: ReadonlySet<string>): string {
  const own = new Set(definitions.map(({ key }) => key));
  const caught = labels.filter(({ key, end }, index) => {
    const isTextOfLink = labels[index + 1]?.start === end + 2 && own.has(labels[index + 1].key);
    return keys.has(key) && !own.has(key) && !isTextOfLink;
  });
  return applyEdits(
    text,
    caught.map(({ start }) => insert(start - 1, '\\')),
  );
}

/** Wraps XHTML as one block of HTML. It has no blank line, since Markdown would take over again after one. */
export function htmlBlock(markup: string): string {
  const pieces = markup.split(/(<pre[\s>][^]*?<\/pre>)/i);
  const tight = pieces.map((piece, index) =>
    index % 2 === 1
      ? piece.replace(/\r?\n/g, '&#10;')
      : piece
          .split('\n')
          .map((line) => line.trim())
          .filter(Boolean)
          .join('\n'),
  );
  const safe = tight.join('').replace(/`|^[#~=-]/gm, (character) => `&#${character.charCodeAt(0)};`);
  return `<div>\n${safe}\n</div>`;
}
