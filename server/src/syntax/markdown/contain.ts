import { Finder } from '../characters';
import { applyEdits, insert, replace } from '../edits';
import { isExamplesHeading, readHeading } from './heading';
import { ProseLines } from '../prose/lines';
import type { Edit } from '../problem';

/**
 * Markdown that can stand inside a section of the Markdown form without being taken for its structure, and what had
 * to be changed for that. `examplesMayFollow` is true of an API's description.
 */
export function containMarkdown(text: string, examplesMayFollow: boolean): { text: string; changes: string[] } {
  const edits: Edit[] = [];
  const changes: string[] = [];
  const change = (edit: Edit, what: string): void => {
    edits.push(edit);
    changes.push(what);
  };
  // The line added here shows whether a fence is still open at the end.
  const lines = new ProseLines(`${text}\n\nend`, new Finder(text), 0);
  let fence = '';
  for (let wasCode = false; lines.advance(); wasCode = lines.kind === 'code') {
    const { line, start, kind } = lines;
    if (start > text.length) {
      if (line === 'end' && kind === 'code')
        change(insert(text.length, `\n${fence}`), 'a code fence that is never closed');
      continue;
    }
    if (kind === 'code' && !wasCode) fence = /^\s*(`+|~+)/.exec(line)?.[1] ?? fence;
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
    else if (/^ {0,3}<\/?(?:uses|class|link|synopsis)(?![^\s>/])/.test(line))
      change(insert(start + line.indexOf('<'), '\\'), `the line "${line.trim()}"`);
    lines.passComments();
    if (lines.sawUnclosedComment) {
      lines.sawUnclosedComment = false;
      const open = text.lastIndexOf('<!--', lines.next);
      if (open >= (edits.at(-1)?.end ?? 0)) change(insert(open, '\\'), 'a comment that is never closed');
    }
  }
  return { text: applyEdits(text, edits), changes };
}

/** One HTML block: with no blank line in it, Markdown leaves all of it alone. */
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
