import { parseDocument } from 'htmlparser2';
import type { Prose } from '../../model/types';
import { unsafeHtmlOf } from '../../render/prose-markup';

/** A stretch of text in one style. A line feed in it is a line break. */
export interface Run {
  readonly text: string;
  readonly style?: 'code' | 'strong' | 'emphasis';
  readonly href?: string;
}

/** The blocks that DocBook and man share, so that their writers need not know Markdown or XHTML. */
export type PrintBlock =
  | { readonly kind: 'paragraph' | 'heading'; readonly runs: readonly Run[] }
  | { readonly kind: 'code'; readonly text: string }
  | { readonly kind: 'quote'; readonly blocks: readonly PrintBlock[] }
  | { readonly kind: 'list'; readonly start?: number; readonly items: readonly (readonly PrintBlock[])[] }
  | {
      readonly kind: 'table';
      readonly head?: readonly (readonly Run[])[];
      readonly rows: readonly (readonly (readonly Run[])[])[];
    };

type HtmlNode = ReturnType<typeof parseDocument>['children'][number];
type HtmlElement = Extract<HtmlNode, { attribs: unknown }>;

const STYLES = new Map<string, Run['style']>([
  ...['code', 'kbd', 'samp', 'tt'].map((name) => [name, 'code'] as const),
  ...['b', 'strong'].map((name) => [name, 'strong'] as const),
  ...['i', 'em', 'var', 'cite'].map((name) => [name, 'emphasis'] as const),
]);
const MARKS = new Map([
  ['sup', ['^(', ')']],
  ['sub', ['_(', ')']],
  ...['s', 'del', 'strike'].map((name): [string, string[]] => [name, ['[deleted: ', ']']]),
]);
const BLOCK =
  /^(?:p|div|center|section|figure|figcaption|details|summary|dl|dt|dd|hr|li|h[1-6]|pre|blockquote|ul|ol|table|caption)$/;

function isElement(node: HtmlNode): node is HtmlElement {
  return 'attribs' in node;
}

function rawRuns(nodes: readonly HtmlNode[], outer: Omit<Run, 'text'>, verbatim: boolean): Run[] {
  return nodes.flatMap((node): Run[] => {
    if (!isElement(node))
      return node.nodeType === 3
        ? [{ ...outer, text: verbatim ? node.data : node.data.replace(/[ \t\r\n]+/g, ' ') }]
        : [];
    const { name, attribs, children } = node;
    if (name === 'br') return [{ text: '\n' }];
    if (name === 'input') return [{ text: 'checked' in attribs ? '[x]' : '[ ]' }];
    // In print, a footnote's link is its number in brackets, and the link back is dropped.
    if (/^footnote\b/.test(attribs.class ?? ''))
      return attribs.class === 'footnote' ? rawRuns(children, outer, verbatim) : [];
    if (name === 'img') return [{ text: attribs.alt || 'image', href: attribs.src }];
    const inner = rawRuns(
      children,
      { style: STYLES.get(name) ?? outer.style, href: (name === 'a' && attribs.href) || outer.href },
      verbatim,
    );
    // Plain text cannot be raised or struck out, so add marks to keep the meaning.
    const marks = MARKS.get(name);
    if (marks) return [{ text: marks[0] }, ...inner, { text: marks[1] }];
    return BLOCK.test(name) ? [...inner, { text: ' ' }] : inner;
  });
}

function runsOf(nodes: readonly HtmlNode[]): Run[] {
  const runs = rawRuns(nodes, {}, false);
  const [first, last] = [
    runs.findIndex(({ text }) => text.trim() !== ''),
    runs.findLastIndex(({ text }) => text.trim() !== ''),
  ];
  return runs.slice(Math.max(first, 0), last + 1).map((run, index, kept) => {
    const text = index === 0 ? run.text.trimStart() : run.text;
    return { ...run, text: index === kept.length - 1 ? text.trimEnd() : text };
  });
}

function tableOf(table: HtmlElement): PrintBlock[] {
  const parts = table.children
    .filter(isElement)
    .flatMap((part) => (/^t(?:head|body|foot)$/.test(part.name) ? part.children.filter(isElement) : [part]));
  const cells = parts
    .filter(({ name }) => name === 'tr')
    .map((row) => row.children.filter(isElement))
    .filter((row) => row.length > 0);
  const rows = cells.map((row) => row.map((cell) => runsOf(cell.children)));
  const hasHead = cells.length > 1 && cells[0].every(({ name }) => name === 'th');
  const rest = blocksOf(parts.filter(({ name }) => name === 'caption'));
  return rows.length === 0
    ? rest
    : [...rest, { kind: 'table', head: hasHead ? rows[0] : undefined, rows: rows.slice(hasHead ? 1 : 0) }];
}

function blockOf(element: HtmlElement): PrintBlock[] {
  const { name, children } = element;
  if (name === 'table') return tableOf(element);
  if (name === 'pre') {
    const text = rawRuns(children, {}, true)
      .map((run) => run.text)
      .join('')
      .replace(/^\n+/, '')
      .trimEnd();
    return text === '' ? [] : [{ kind: 'code', text }];
  }
  if (name === 'ul' || name === 'ol') {
    const items = children.map((item) => blocksOf([item])).filter((item) => item.length > 0);
    return items.length === 0
      ? []
      : [
          {
            kind: 'list',
            start: name === 'ol' ? Number(/^\d{1,9}$/.exec(element.attribs.start)?.[0] ?? 1) : undefined,
            items,
          },
        ];
  }
  const inner = blocksOf(children);
  if (/^(?:h\d|dt|summary)$/.test(name)) return inner.length === 0 ? [] : [{ kind: 'heading', runs: runsOf(children) }];
  return (name === 'blockquote' || name === 'dd') && inner.length > 0 ? [{ kind: 'quote', blocks: inner }] : inner;
}

function blocksOf(nodes: readonly HtmlNode[]): PrintBlock[] {
  const blocks: PrintBlock[] = [];
  let inline: HtmlNode[] = [];
  const flush = (): void => {
    const runs = runsOf(inline);
    if (runs.length > 0) blocks.push({ kind: 'paragraph', runs });
    inline = [];
  };
  for (const node of nodes) {
    if (isElement(node) && BLOCK.test(node.name)) {
      flush();
      for (const block of blockOf(node)) blocks.push(block);
    } else inline.push(node);
  }
  flush();
  return blocks;
}

export function blocksOfProse(prose: Prose | undefined): PrintBlock[] {
  if (!prose) return [];
  return blocksOf(parseDocument(unsafeHtmlOf(prose), { recognizeSelfClosing: true }).children);
}
