import { referencesInProse } from '../model/references';
import { matchAt } from '../syntax/characters';
import { replace } from '../syntax/edits';
import {
  asSeen,
  type Invisible,
  invisibleFixTitle,
  invisibleMessage,
  invisiblesIn,
  mayHoldInvisible,
} from '../syntax/invisible';
import { SCHEME } from '../syntax/prose/references';
import { type Attribute, Element, type Span, Text } from '../syntax/tree';
import type { Report } from './rule';

/** The attributes whose value is a name or an address. A label or a default may hold any character. */
export const NAMING = ['refname', 'name', 'ref', 'href', 'action', 'database', 'viewname', 'host', 'path', 'cmdb'];

/** True for a name with white space. Its `invalid-value` error already spells out the invisible character. */
function isRefusedAnyway(element: Element, { name, value }: Attribute): boolean {
  return (name === 'refname' || element.name === 'class') && /\s/.test(value);
}

export function checkInvisibleInName(element: Element, attribute: Attribute, report: Report): void {
  const { name, value } = attribute;
  if (!mayHoldInvisible(value) || isRefusedAnyway(element, attribute)) return;
  const invisibles = invisiblesIn(value);
  if (invisibles.length === 0) return;
  const spanOf = ({ start, end }: Span): Span => attribute.spanOf(start, end);
  // A space is kept only between two words.
  const mended = invisibles.map((each): Invisible =>
    each.start > 0 && each.end < value.length ? each : { ...each, seenAs: '' },
  );
  report('invisible-character', spanOf(invisibles[0]), invisibleMessage(`This ${name}`, invisibles[0]), () => [
    { title: invisibleFixTitle(mended[0]), edits: mended.map((each) => replace(spanOf(each), each.seenAs)) },
  ]);
}

/** Adds the texts and the `apidoc:` links below an element that may hold an invisible character. */
function collectSuspects({ children }: Element, suspects: (Text | Attribute)[]): (Text | Attribute)[] {
  for (const node of children) {
    if (node instanceof Text && mayHoldInvisible(node.value)) suspects.push(node);
    if (!(node instanceof Element)) continue;
    const href = node.attribute('href');
    if (href?.value.startsWith(SCHEME) && !node.broken) suspects.push(href);
    collectSuspects(node, suspects);
  }
  return suspects;
}

/** What would still be part of a bare reference, if an invisible character did not end it. */
const REST_OF_NAME = /[\p{L}\p{N}\p{M}\p{Cf}_./-]{0,200}/uy;

/** Checks the references in a description or in examples. */
export function checkInvisibleInProse(prose: Element, report: Report): void {
  const suspects = collectSuspects(prose, []);
  if (suspects.length === 0) return;
  const texts: Text[] = [];
  for (const suspect of suspects) {
    if (suspect instanceof Text) texts.push(suspect);
    else checkInvisibleInName(prose, suspect, report);
  }
  let index = 0;
  for (const { span, syntax } of referencesInProse(prose)) {
    while (index < texts.length && texts[index].end < span.end) index++;
    const text = texts.at(index);
    if (!text || text.kind === 'entity' || span.start < text.valueStart) continue;
    const [start, end] = [span.start - text.valueStart, span.end - text.valueStart];
    const rest = syntax === 'bare' ? matchAt(REST_OF_NAME, text.value, end)![0] : '';
    // After the last letter of a bare reference, an invisible character is part of the sentence.
    const name = text.value.slice(start, end) + (/^.*[\p{L}\p{N}]/u.exec(rest)?.[0] ?? '');
    const invisible = invisiblesIn(name).at(0);
    if (!invisible) continue;
    const whole = text.place(span.start, span.start + name.length);
    const place = text.place(span.start + invisible.start, span.start + invisible.end);
    report('invisible-character', place, invisibleMessage('This reference', invisible), () => [
      { title: invisibleFixTitle(invisible), edits: [replace(whole, asSeen(name))] },
    ]);
  }
}
