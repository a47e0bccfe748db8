import { replace } from '../edits';
import type { Edit } from '../fix';
import { fenceAt } from '../prose/fences';
import { offsetOfColumn } from '../prose/line-kinds';
import { filledLineBefore, type Line, lineAfter, looksLikeProse, looksLikeShell, markupOf } from './indented-lines';

/** The edits that unindent a run of lines, and the run's last line. */
export interface Unindenting {
  readonly last: Line;
  readonly edits: Edit[];
}

function unindent(text: string, { start, end }: Line, columns: number): Edit {
  const indentation = /^[ \t]*/.exec(text.slice(start, end))![0];
  return replace({ start, end: start + offsetOfColumn(indentation, columns) }, '');
}

/** Tracks code fences: takes the marks of the fence open before this line, and returns those open after it. */
export function fenceAfter({ content }: Line, open: string | undefined): string | undefined {
  if (open === undefined) return fenceAt(content, 0);
  return content.startsWith(open) && /^[`~]+\s*$/.test(content) ? undefined : open;
}

/** The lines of a synopsis after its first, up to its end tag. There are none if it has no end tag on a later line. */
function restOfSynopsis(text: string, first: Line): Line[] {
  const lines: Line[] = [];
  if (/<\/synopsis|^<synopsis\s*\/>/i.test(first.content)) return lines;
  for (let line = lineAfter(text, first); line; line = lineAfter(text, line)) {
    lines.push(line);
    if (/<\/synopsis/i.test(line.content)) return lines;
    if (markupOf(line)?.name?.toLowerCase() === 'synopsis') break;
  }
  return [];
}

/** Unindents a synopsis. If a line is indented less than its start tag, only the tags move, so samples keep shape. */
function unindentSynopsis(text: string, first: Line): Unindenting {
  const rest = restOfSynopsis(text, first);
  const last = rest.at(-1) ?? first;
  const isWhole = rest.every(({ indent, content }) => content === '' || indent >= first.indent);
  const edits = [first, ...rest].map((line) => {
    const isTag = line === first || /^<\/synopsis/i.test(line.content);
    return unindent(text, line, isTag ? line.indent : isWhole ? first.indent : 0);
  });
  return { last, edits };
}

/** Unindents a line of markup, and the lines after it that are indented at least as far. */
export function unindentFrom(text: string, first: Line): Unindenting {
  const edits: Edit[] = [];
  let last = first;
  let fence: string | undefined;
  for (let line: Line | undefined = first; line; line = lineAfter(text, line)) {
    if (line.content === '') {
      edits.push(unindent(text, line, first.indent));
      continue;
    }
    const markup = fence === undefined ? markupOf(line) : undefined;
    if (line.indent < (markup ? 1 : first.indent)) break;
    // Stop at real code. If it had been indented along with the markup, it would be four columns deeper.
    const startsBlock = fence === undefined && lineAfter(text, last)?.content === '';
    if (startsBlock && line.indent >= 4 && line.indent < first.indent + 4 && looksLikeShell(line)) break;
    if (markup?.name?.toLowerCase() === 'synopsis') {
      const synopsis = unindentSynopsis(text, line);
      for (const edit of synopsis.edits) edits.push(edit);
      line = synopsis.last;
    } else {
      // Four columns deeper, a "#" is a comment in code.
      const isMarkup = markup && (markup.kind !== 'system' || line.indent < first.indent + 4);
      if (isMarkup && markup.mended) edits.push(replace(line, markup.mended));
      else edits.push(unindent(text, line, isMarkup ? line.indent : first.indent));
      fence = fenceAfter(line, fence);
    }
    last = line;
  }
  return { last, edits: edits.filter(({ start, end }) => start < end && start <= last.start) };
}

/** Unindents the prose right above a line of markup, if both are indented equally. */
export function unindentTextAbove(text: string, markup: Line): Edit[] {
  const edits: Edit[] = [];
  let line = filledLineBefore(text, markup);
  for (; line?.indent === markup.indent && looksLikeProse(line); line = filledLineBefore(text, line))
    edits.push(unindent(text, line, line.indent));
  // If indented lines that are not prose come before it, this is the end of a code block.
  return line && line.indent >= markup.indent && line.content[0] !== '<' ? [] : edits;
}
