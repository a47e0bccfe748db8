import { eolOf, insert } from '../edits';
import type { Fix } from '../fix';
import type { ProseLines } from '../prose/prose-lines';
import type { Reading } from '../reading';
import type { Tree } from '../tree';
import { isAmongCode, type Line, lineAt, type Markup, markupOf } from './indented-lines';
import { moveMarkup } from './repairs';
import { fenceAfter, unindentFrom, unindentTextAbove } from './unindent';

export interface SectionState {
  /** Whether `### Examples` would start the examples here. */
  takesExamples(): boolean;
  /** Whether the tag would count here, at the start of a line. */
  takesTag(name: string): boolean;
}

const STARTS = { system: 'a system', api: 'an API', examples: 'the examples' };

/** Reports the headings and tags of one section that are read as code or text because they are indented. */
export class IndentedMarkup {
  /** The end of the last reported run of lines. A run is reported only once. */
  reportedTo = -1;
  /** The open indented fence. Markdown does not see it as a fence, but the author means its content as code. */
  private fence: string | undefined = undefined;

  constructor(
    private readonly reading: Reading,
    private readonly section: SectionState,
  ) {}

  /** Call this for each line that is not blank and was not read as markup. */
  check({ line: source, start, kind, kinds }: ProseLines): void {
    if (source[0] !== ' ' && source[0] !== '\t') {
      this.fence = undefined;
      return;
    }
    const isVerbatim = kind === 'code' && kinds.leaf !== 'none';
    if (isVerbatim || start < this.reportedTo) return;
    const line = lineAt(this.reading.text, start);
    this.fence = fenceAfter(line, this.fence);
    const markup = this.fence === undefined ? markupOf(line) : undefined;
    if (!markup || (markup.kind === 'examples' && !this.section.takesExamples())) return;
    if (!isAmongCode(this.reading.text, line, markup)) this.report(line, markup, kinds.nested);
  }

  private report(line: Line, { kind, name }: Markup, isNested: boolean): void {
    const { text, grammar } = this.reading;
    const start = line.end - line.content.length;
    const { last, edits } = unindentFrom(text, line);
    this.reportedTo = last.end;
    const isMisplaced = name !== undefined && !this.section.takesTag(name.toLowerCase());
    const fixes = (tree: Tree): Fix[] => {
      const moves = isMisplaced ? moveMarkup(name, start, grammar, tree) : [];
      // In a list, the text above is indented with good reason.
      const above = isNested ? [] : unindentTextAbove(text, line);
      return [
        ...(moves.length > 0 ? moves : [{ title: 'Remove the indentation', edits: [...above, ...edits] }]),
        ...(isNested ? [] : [inFence(text, line, last)]),
      ];
    };
    const what =
      kind === 'tag'
        ? `<${name}> counts only at the start of a line`
        : `This heading starts ${STARTS[kind]} only at the start of a line`;
    const end = start + (name ? name.length + 1 : line.content.trimEnd().length);
    const message = `${what}. Remove the indentation, or put it in a code fence if it is only shown.`;
    this.reading.report('indented-markup', start, end, message, fixes);
  }
}

function inFence(text: string, first: Line, last: Line): Fix {
  const eol = eolOf(text);
  const marks = text.slice(first.start, last.end).includes('```') ? '~~~~' : '```';
  const edits = [insert(first.start, marks + eol), insert(last.end, eol + marks)];
  return { title: 'Put it in a code fence', edits, unlikely: true };
}
