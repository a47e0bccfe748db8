import { Finder } from './characters';
import { ProseLines } from './prose/prose-lines';
import { descendants, type Span, Text, type Tree } from './tree';

/** A git merge conflict, from the first marker to the end of the last. */
export interface Conflict extends Span {
  readonly firstMarker: Span;
  /** True if it starts in code, where an author may be showing what a conflict looks like. */
  readonly inCode: boolean;
}

/** A marker has seven characters, or more if git is configured so. `|` starts the common ancestor's version. */
const MARKER = /^(?:<{7,}|\|{7,}|={7,}|>{7,})(?: .*)?$/;
const CODE_ELEMENTS = ['content', 'command', 'pre', 'code'];

export function isConflictMarker(line: string): boolean {
  return MARKER.test(line);
}

const LONG_MARKER = /<<<<<<< |>>>>>>> /;

function mayHoldConflict(text: string): boolean {
  return LONG_MARKER.test(text);
}

/** Lists the conflicts in text order. A lone leftover marker counts as a one-line conflict. */
export function conflictsIn(tree: Tree): Conflict[] {
  if (!mayHoldConflict(tree.text)) return [];
  const code = codeIn(tree);
  const conflicts: Conflict[] = [];
  let nextCode = 0;
  // The length of the open conflict's markers, or 0. A conflict inside another has longer ones.
  let openSize = 0;
  for (const { 0: line, index: start } of tree.text.matchAll(new RegExp(MARKER, 'gm'))) {
    const end = start + line.length;
    const size = line.includes(' ') ? line.indexOf(' ') : line.length;
    if (openSize === size && line[0] !== '<') {
      conflicts.push({ ...conflicts.pop()!, end });
      if (line[0] === '>') openSize = 0;
    } else if ((openSize === 0 || openSize === size) && /^(?:<+|>{7}) /.test(line)) {
      while (nextCode < code.length && code[nextCode].end <= start) nextCode++;
      const inCode = nextCode < code.length && code[nextCode].start <= start;
      conflicts.push({ start, end, firstMarker: { start, end }, inCode });
      openSize = line[0] === '<' ? size : 0;
    }
  }
  return conflicts;
}

/** The samples and Markdown code lines, sorted by start. A marker in them may be only an example. */
function codeIn({ form, text, root }: Tree): Span[] {
  const code: Span[] = [];
  const addCodeLines = (markdown: string, offset: number): void => {
    if (!mayHoldConflict(markdown)) return;
    for (const lines = new ProseLines(markdown, new Finder(markdown), 0); lines.advance(); lines.passComments())
      if (lines.kind === 'code') code.push({ start: offset + lines.start, end: offset + lines.end });
  };
  if (form === 'markdown') addCodeLines(text.slice(0, root.child('apidoc')?.child('system')?.start), 0);
  for (const element of descendants(root)) {
    if (CODE_ELEMENTS.includes(element.name)) code.push(element);
    else if (element.name === 'description' || element.name === 'examples')
      for (const node of element.children) if (node instanceof Text) addCodeLines(node.value, node.valueStart);
  }
  return code.sort((a, b) => a.start - b.start);
}

/** Finds the first conflict that overlaps the span. `conflicts` must be in text order. */
export function conflictAt<Kind extends Span>(conflicts: readonly Kind[], span: Span): Kind | undefined {
  let [low, high] = [0, conflicts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (conflicts[middle].end < span.start) low = middle + 1;
    else high = middle;
  }
  const conflict = conflicts.at(low);
  return conflict && (conflict.start < span.end || conflict.start === span.start) ? conflict : undefined;
}
