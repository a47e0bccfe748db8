import { holdsMarkdown } from '../../model/prose';
import { hasText, scansOf } from '../../model/prose-scans';
import { Finder, lineStart, skipSpaceBack } from '../../syntax/characters';
import { eolOf, insert } from '../../syntax/edits';
import type { Fix } from '../../syntax/fix';
import { soundHeading } from '../../syntax/markdown/embedded-xml';
import { type Element, type Span, Text, type Tree } from '../../syntax/tree';
import type { Report } from '../rule';

/** Closes a code fence at the end of its text. In Markdown, closes it before the first heading it swallowed. */
function closeFence({ text }: Tree, element: Element, fence: Span): Fix[] {
  const last = element.children.findLast((node) => node instanceof Text && node.value.trim() !== '') as Text;
  const textEnd = last.kind === 'cdata' ? last.end - ']]>'.length : last.end;
  const heading = element.ending === 'implied' ? new Finder(text).next(soundHeading, fence.start) : Infinity;
  const end = skipSpaceBack(text, Math.min(textEnd, heading), fence.end);
  const before = text.slice(lineStart(text, fence.start), fence.start);
  // A tag on the fence's line is no part of its indentation, and a list's marker counts as spaces.
  const indent = before.includes('<')
    ? /^\s*/.exec(text.slice(lineStart(text, end), end))![0]
    : before.replace(/[^\s>]/g, ' ');
  const title = heading < textEnd ? 'Close the fence before the next heading' : 'Close the fence';
  return [{ title, edits: [insert(end, eolOf(text) + indent + text.slice(fence.start, fence.end))] }];
}

export function checkFences(element: Element, report: Report): void {
  if (element.ending === 'missing' || !hasText(element, /```|~~~/) || !holdsMarkdown(element)) return;
  for (const { scan, place } of scansOf(element)) {
    if (!scan.openFence) continue;
    const [fence] = place([scan.openFence]);
    const rest =
      element.ending === 'implied' ? 'all that follows is code, systems and APIs too' : 'the rest of the text is code';
    report('unclosed-fence', fence, `This code fence is never closed, so ${rest}. Close it.`, (tree) =>
      closeFence(tree, element, fence),
    );
  }
}
