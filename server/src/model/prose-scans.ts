import { type Scan, scanMarkdown } from '../syntax/prose/scan';
import { type Element, type Place, type Span, Text } from '../syntax/tree';
import { commonIndent, startsOnTagLine, withoutIndent } from './text';

/** The scan of one piece of Markdown, with a function that maps its offsets to places in the document. */
export interface PlacedScan {
  readonly scan: Scan;
  /** The spans must come in the text's order. */
  readonly place: (spans: readonly Span[]) => Place[];
}

/** Scans an element that holds Markdown. In the Markdown form a synopsis may split it, and each piece gets a scan. */
export function scansOf(element: Element): readonly PlacedScan[] {
  const texts = element.children.filter((node) => node instanceof Text);
  if (element.ending === 'implied') return texts.map(scanPiece);
  return texts.length > 0 ? [scanIndented(texts, startsOnTagLine(element))] : [];
}

/** Whether some text in the element matches. This spares the scan where it could find nothing. */
export function hasText(element: Element, pattern: RegExp): boolean {
  const { children } = element;
  if (children.length === 1) return children[0] instanceof Text && pattern.test(children[0].value);
  return pattern.test(children.map((node) => (node instanceof Text ? node.value : '')).join(''));
}

function scanPiece(text: Text): PlacedScan {
  return { scan: scanMarkdown(text.value), place: (spans) => placesIn([text], spans) };
}

/** Scans the text without its common indentation, as it is rendered. `place` adds the indentation back to offsets. */
function scanIndented(texts: readonly Text[], hanging: boolean): PlacedScan {
  const lines = texts
    .map(({ value }) => value)
    .join('')
    .split(/(?<=\n|\r(?!\n))/);
  const width = commonIndent(hanging ? lines.slice(1) : lines);
  const kept = lines.map((line, index) => withoutIndent(line, hanging && index === 0 ? Infinity : width));
  const place = (spans: readonly Span[]): Place[] => {
    let [line, lineEnd, removed] = [0, kept[0].length, lines[0].length - kept[0].length];
    const written = spans.map(({ start, end }) => {
      while (start >= lineEnd && line + 1 < lines.length) {
        lineEnd += kept[++line].length;
        removed += lines[line].length - kept[line].length;
      }
      return { start: start + removed, end: end + removed };
    });
    return placesIn(texts, written);
  };
  return { scan: scanMarkdown(kept.join('')), place };
}

/** Turns offsets into the joined texts, in rising order, into places in the document. */
export function placesIn(texts: readonly Text[], spans: readonly Span[]): Place[] {
  return texts.length === 1 && texts[0].kind !== 'entity'
    ? spans.map(({ start, end }) => texts[0].place(texts[0].valueStart + start, texts[0].valueStart + end))
    : placesAcross(texts, spans);
}

function placesAcross(texts: readonly Text[], spans: readonly Span[]): Place[] {
  let index = 0;
  let base = 0;
  const offsetOf = (position: number, isEnd: boolean): number => {
    while (index + 1 < texts.length && position >= base + texts[index].value.length + (isEnd ? 1 : 0))
      base += texts[index++].value.length;
    const text = texts[index];
    return text.kind === 'entity' ? (isEnd ? text.end : text.start) : text.valueStart + position - base;
  };
  return spans.map(({ start, end }) => texts[0].place(offsetOf(start, start === end), offsetOf(end, true)));
}
