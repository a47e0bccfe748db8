import { replace } from '../edits';
import type { Edit } from '../fix';
import { fenceAt } from '../prose/fences';
import { offsetOfColumn } from '../prose/line-kinds';
import { filledLineBefore, type Line, lineAfter, looksLikeProse, looksLikeShell, markupOf } from './indented-lines';

/** The lines that were indented together, and the edits that undo it. */
export interface Unindenting {
  readonly last: Line;
  readonly edits: Edit[];
}

function unindent(text: string, { start, end }: Line, columns: number): Edit {
  const indentation = /^[ \t]*/.exec(text.slice(start, end))![0];
  return replace({ start, end: start + offsetOfColumn(indentation, columns) }, '');
}

/** The marks of the fence that is open after a line, given those of the one that was open before it. */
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

/** If some of its lines were not indented with it, only its tags move, so that a sample keeps its shape. */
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

/** For a line of markup, and all that follows it at the same depth or deeper. */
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
    // A block of code that had been indented along with the markup would stand deeper.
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

/** For the text right above a line of markup that is indented just as far. */
export function unindentTextAbove(text: string, markup: Line): Edit[] {
  const edits: Edit[] = [];
  let line = filledLineBefore(text, markup);
  for (; line?.indent === markup.indent && looksLikeProse(line); line = filledLineBefore(text, line))
    edits.push(unindent(text, line, line.indent));
  // If it goes on with other lines, it is the end of a block of code.
  return line && line.indent >= markup.indent && line.content[0] !== '<' ? [] : edits;
}
