import { formatOf } from '../../model/text';
import type { Surroundings } from '../../shared/protocol';
import { lineStart } from '../../syntax/characters';
import { isInCode } from '../../syntax/prose/prose-lines';
import { closest, elementAt, Text, Trivia } from '../../syntax/tree';
import type { Context } from '../common/context';

export function surroundingsAt({ document }: Context, offset: number): Surroundings {
  const { text, tree, form } = document;
  const element = elementAt(tree.root, offset);
  if (element.ending === 'implied') {
    if (form === 'xml') return 'markup';
    const section = closest(element, 'system', 'api');
    return isInCode(text, section?.start ?? 0, lineStart(text, offset)) ? 'verbatim' : 'prose';
  }
  const content = element.contentSpan;
  if (offset < content.start || offset > content.end || (element.broken && offset === content.start)) return 'markup';
  const node = element.children.find(({ start, end }) => start < offset && offset < end);
  if (node instanceof Trivia || (node instanceof Text && node.kind === 'cdata')) return 'verbatim';
  if (closest(element, 'content', 'command', 'pre')) return 'verbatim';
  const prose = closest(element, 'description', 'examples');
  return prose && formatOf(prose) === 'markdown' ? 'verbatim' : 'markup';
}
