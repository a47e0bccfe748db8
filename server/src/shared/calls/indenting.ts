import { format, visit } from 'jsonc-parser';
import { applyEdits } from '../../syntax/edits';

/** Only white space changes, so every digit of a large number stays. */
function indentedJson(text: string): string | undefined {
  let isBroken = false;
  visit(text, { onError: () => (isBroken = true) }, { disallowComments: true });
  if (isBroken) return undefined;
  const edits = format(text, undefined, { insertSpaces: true, tabSize: 2, eol: '\n' });
  return applyEdits(
    text,
    edits.map(({ offset, length, content }) => ({ start: offset, end: offset + length, text: content })),
  );
}

const XML_TOKEN = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:[^<>"']|"[^<"]*"|'[^<']*')*>|[^<]+|</g;
const MAX_DEPTH = 100;

interface XmlNode {
  readonly start: string;
  readonly children?: XmlNode[];
  end?: string;
}

/** An element that holds text stays as it is, since white space may count there. */
function indentedXml(text: string): string | undefined {
  const open: XmlNode[] = [{ start: '', children: [] }];
  for (const [token] of text.matchAll(XML_TOKEN)) {
    const isStart = /^<[^/!?]/.test(token) && !token.endsWith('/>');
    const node = { start: token, children: isStart ? [] : undefined };
    if (token.startsWith('</')) open.pop()!.end = token;
    else open.at(-1)!.children!.push(node);
    if ((isStart && open.push(node) > MAX_DEPTH) || open.length === 0) return undefined;
  }
  const written = ({ start, children = [], end = '' }: XmlNode): string => start + children.map(written).join('') + end;
  const linesOf = (node: XmlNode, indent: string): string[] => {
    const children = node.children?.filter(({ start }) => start.trim() !== '') ?? [];
    if (children.length === 0 || children.some(({ start }) => !/^<(?!!\[)/.test(start)))
      return [indent + written(node)];
    const inner = children.flatMap((child) => linesOf(child, node.end ? `${indent}  ` : ''));
    return node.end ? [indent + node.start, ...inner, indent + node.end] : inner;
  };
  return open.length === 1 ? linesOf(open[0], '').join('\n') : undefined;
}

/** JSON or XML laid out for reading. Nothing for another language, or for a text that is broken or cut short. */
export function indented(text: string, language: string | undefined): string | undefined {
  try {
    return language === 'json' ? indentedJson(text) : language === 'xml' ? indentedXml(text) : undefined;
  } catch {
    // It nests too deeply for the stack.
    return undefined;
  }
}
