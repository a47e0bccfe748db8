/**
 * Configures markdown-it for our dialect: CommonMark, GitHub's additions and references. Only pages and exports load
 * this. `scan.ts` reads the same dialect at every keystroke, and a test checks that they agree.
 */
import MarkdownIt, { type StateBlock, type StateCore, type StateInline, type Token } from 'markdown-it';
import footnote from 'markdown-it-footnote';
import { Finder } from '../characters';
import { openCommentIn } from './code-spans';
import {
  alerts,
  keepSurplusCells,
  lengthAfterWww,
  matchFootnotes,
  singleTilde,
  strikeBetweenTildes,
  taskLists,
} from './github';
import { codeAmong, HtmlBlock, isPreClosed, tagAt } from './html';
import { ProseLines } from './prose-lines';
import { endOfPlainName, percentEncode, referencesInText, SCHEME, withoutFinalMarks } from './references';

const finders = new WeakMap<StateBlock, Finder>();

/** Replaces markdown-it's rule, so that only `HtmlBlock` defines an HTML block. */
function htmlBlock(state: StateBlock, first: number, limit: number, silent: boolean): boolean {
  const startOf = (line: number): number => state.bMarks[line] + state.tShift[line];
  const indentOf = (line: number): number => state.sCount[line] - state.blkIndent;
  if ((state.src[startOf(first)] !== '<' && state.src[state.eMarks[first] - 1] !== '>') || indentOf(first) >= 4)
    return false;
  if (!finders.has(state)) finders.set(state, new Finder(state.src));
  const finder = finders.get(state)!;
  let line = first;
  const text = (): string => state.src.slice(startOf(line), state.eMarks[line]);
  const closesPre = (): boolean => isPreClosed(finder, state.eMarks[line]);
  // With `silent`, markdown-it only asks whether this line would interrupt a paragraph.
  const block = HtmlBlock.startedBy(text(), silent, closesPre);
  if (!block || silent) return Boolean(block);

  do {
    const open = block.inPre ? -1 : openCommentIn(text());
    const close = open < 0 ? Infinity : finder.next('-->', startOf(line) + open + 2);
    while (close !== Infinity && line + 1 < limit && state.eMarks[line] < close) line++;
    line++;
  } while (
    line < limit &&
    (indentOf(line) >= 0 || state.isEmpty(line)) &&
    block.takes(text(), indentOf(line), closesPre)
  );
  const token = state.push('html_block', '', 0);
  token.map = [first, line];
  token.content = state.getLines(first, line, state.blkIndent, true);
  state.line = line;
  return true;
}

/** Replaces a multi-line comment's lines with dots, so its blank lines and headings do not end the paragraph. */
function longComments(state: StateCore): void {
  const { src } = state;
  if (!src.includes('<!--')) return;
  let [result, position] = ['', 0];
  for (const lines = new ProseLines(src, new Finder(src), 0); lines.advance();) {
    lines.passComments();
    if (lines.next <= lines.end + 1 || lines.kinds.leaf !== 'paragraph') continue;
    const open = lines.start + openCommentIn(lines.line);
    const comments = src
      .slice(open, lines.next)
      .replace(/<!--[^]*?-->/g, (comment) => `<!--${comment.replace(/[^\n]+/g, '').replaceAll('\n', '\n.')} -->`);
    result += src.slice(position, open) + comments;
    position = lines.next;
  }
  state.src = result + src.slice(position);
}

/** Takes the start of a bare reference as text, before its underscores can open an emphasis. */
function plainName(state: StateInline, silent: boolean): boolean {
  const start = state.pos + 1;
  if (state.src[state.pos] !== ':' || !state.src.startsWith(SCHEME, start - SCHEME.length)) return false;
  const end = Math.min(state.posMax, endOfPlainName(state.src, start));
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

/** Makes links of the bare references in one stretch of text. Escapes are still tokens of their own here. */
function linked(state: StateCore, run: readonly Token[]): readonly Token[] {
  const written = run.map(({ type, content, markup }) => (type === 'text' ? content : markup)).join('');
  const references = referencesInText(written, true).filter(({ name }) => name !== '');
  if (references.length === 0) return run;
  const token = (type: string, content: string): Token => Object.assign(new state.Token(type, '', 0), { content });
  const text = (start: number, end?: number): Token =>
    token('text', state.md.utils.unescapeAll(written.slice(start, end)));
  let position = 0;
  const tokens = references.flatMap(({ start, end, name }) => {
    const before = text(position, start - SCHEME.length);
    const open = new state.Token('link_open', 'a', 1);
    open.attrs = [['href', SCHEME + percentEncode(name)]];
    position = end;
    return [before, open, token('text', name), new state.Token('link_close', 'a', -1)];
  });
  return [...tokens, text(position)];
}

function bareReferences(state: StateCore): void {
  for (const inline of state.tokens) {
    if (inline.type !== 'inline' || !inline.content.includes(SCHEME)) continue;
    const children = inline.children!;
    const tags = children.flatMap(({ type, content }, index) => {
      const tag = type === 'html_inline' ? tagAt(content, 0) : undefined;
      return tag ? [{ ...tag, start: index, end: index }] : [];
    });
    const isCode = new Uint8Array(children.length);
    for (const { start, end } of codeAmong(tags)) isCode.fill(1, start, end);
    const result: Token[] = [];
    let run: Token[] = [];
    let inLink = false;
    const flush = (): void => {
      for (const token of linked(state, run)) result.push(token);
      run = [];
    };
    children.forEach((token, index) => {
      if ((token.type === 'text' || token.type === 'text_special') && !inLink && !isCode[index])
        return void run.push(token);
      flush();
      result.push(token);
      const tag = token.type === 'html_inline' ? tagAt(token.content, 0) : undefined;
      if (token.tag === 'a' || tag?.name === 'a')
        inLink = tag ? !tag.isEnd && !token.content.endsWith('/>') : token.nesting > 0;
    });
    flush();
    inline.children = result;
  }
}

export function createDialect(highlight?: (code: string, language: string) => string): InstanceType<typeof MarkdownIt> {
  const markdown = new MarkdownIt({ html: true, linkify: true, highlight }).use(footnote);
  markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  markdown.linkify.add('www.', {
    validate: lengthAfterWww,
    normalize: (match) => void (match.url = `http://${match.url}`),
  });
  const matchAtStart = markdown.linkify.matchAtStart.bind(markdown.linkify);
  markdown.linkify.matchAtStart = (text) => {
    const match = matchAtStart(text);
    return match && Object.assign(match, { url: withoutFinalMarks(match.url) });
  };
  // GitHub has no `^[inline footnotes]`.
  markdown.inline.ruler.disable('footnote_inline');
  markdown.block.ruler.at('html_block', htmlBlock, { alt: ['paragraph', 'reference', 'blockquote'] });
  markdown.inline.ruler.before('linkify', 'plain_name', plainName);
  markdown.inline.ruler.before('strikethrough', 'single_tilde', singleTilde);
  markdown.inline.ruler2.before('strikethrough', 'single_tilde', strikeBetweenTildes);
  markdown.core.ruler.before('block', 'long_comments', longComments);
  markdown.core.ruler.after('block', 'surplus_cells', keepSurplusCells);
  markdown.core.ruler.before('inline', 'match_footnotes', matchFootnotes);
  markdown.core.ruler.before('inline', 'alerts', alerts);
  markdown.core.ruler.before('inline', 'task_lists', taskLists);
  markdown.core.ruler.before('text_join', 'bare_references', bareReferences);
  return markdown;
}
