import {
  percentDecode,
  type ProseReference,
  referencesInMarkdown,
  referencesInText,
  SCHEME,
} from '../syntax/prose/references';
import { type Attribute, Element, type Place, Text, textOf } from '../syntax/tree';
import { statedDataflow } from './build';
import { type Address, parseReference } from './names';
import { collapse, commonIndent, formatOf, hangs, indentLength } from './text';
import type { Dataflow } from './types';

/** A mention of a system or an API. The span covers the name, without any `apidoc:`. */
export interface Reference extends Address {
  readonly span: Place;
  /** `uses` is a dependency; the others only mention. `link` is percent-encoded. */
  readonly syntax: 'uses' | 'link' | 'bare';
  /** Of a `uses`, as written. */
  readonly dataflow: Dataflow | undefined;
  readonly text: string;
}

function reference(name: string, span: Place, syntax: Reference['syntax'], uses?: Element): Reference {
  const { system, api } = parseReference(name);
  return {
    system,
    api,
    span,
    syntax,
    dataflow: uses && statedDataflow(uses),
    text: uses ? collapse(textOf(uses)) : '',
  };
}

export function referenceOfUses(uses: Element): Reference | undefined {
  const ref = uses.attribute('ref');
  if (!ref || ref.value.trim() === '') return undefined;
  const start = ref.value.startsWith(SCHEME) ? SCHEME.length : 0;
  return reference(ref.value.slice(start), ref.spanOf(start, ref.value.length), 'uses', uses);
}

export function referenceOfHref(href: Attribute | undefined): Reference | undefined {
  if (!href?.value.startsWith(SCHEME)) return undefined;
  return reference(
    percentDecode(href.value.slice(SCHEME.length)),
    href.spanOf(SCHEME.length, href.value.length),
    'link',
  );
}

/** The references in a description, examples or an `xml-file`. Bare ones are empty while they are being typed. */
export function referencesInProse(element: Element): Reference[] {
  const found: Reference[] = [];
  if (element.name === 'xml-file' || formatOf(element) === 'xhtml')
    collectXhtml(element, element.name !== 'xml-file', found);
  else collectMarkdown(element, found);
  return found;
}

function collectXhtml(element: Element, bare: boolean, found: Reference[]): void {
  let run: Text[] = [];
  const flush = (): void => {
    if (bare && run.length > 0) locate(run, referencesInText(run.map(({ value }) => value).join('')), found);
    run = [];
  };
  for (const node of element.children) {
    if (node instanceof Text) run.push(node);
    if (!(node instanceof Element)) continue;
    flush();
    if (node.name === 'code' || node.name === 'pre') continue;
    const link = node.broken ? undefined : referenceOfHref(node.attribute('href'));
    if (link) found.push(link);
    collectXhtml(node, bare, found);
  }
  flush();
}

function collectMarkdown(element: Element, found: Reference[]): void {
  const texts = element.children.filter((node) => node instanceof Text);
  if (element.ending === 'implied') {
    for (const text of texts) locate([text], referencesInMarkdown(text.value), found);
    return;
  }
  const source = texts.length === 1 ? texts[0].value : texts.map(({ value }) => value).join('');
  if (!source.includes(SCHEME)) return;
  if (!/^\s|[\r\n]/.test(source)) return locate(texts, referencesInMarkdown(source), found);

  // Scan the text without its common indentation, as it is rendered, and count that back in afterwards.
  const lines = source.split(/(?<=\n|\r(?!\n))/);
  const hanging = hangs(element);
  const width = commonIndent(hanging ? lines.slice(1) : lines);
  const cuts = lines.map((line, index) => indentLength(line, hanging && index === 0 ? Infinity : width));
  let line = 0;
  let lineEnd = lines[0].length - cuts[0];
  let removed = cuts[0];
  const references = referencesInMarkdown(lines.map((text, index) => text.slice(cuts[index])).join('')).map((item) => {
    while (item.start > lineEnd && line + 1 < lines.length) {
      removed += cuts[++line];
      lineEnd += lines[line].length - cuts[line];
    }
    return { ...item, start: item.start + removed, end: item.end + removed };
  });
  locate(texts, references, found);
}

/** Turns offsets into the joined texts, in rising order, into places in the document. */
function locate(texts: readonly Text[], references: readonly ProseReference[], found: Reference[]): void {
  let index = 0;
  let base = 0;
  const offsetOf = (position: number, isEnd: boolean): number => {
    while (index + 1 < texts.length && position >= base + texts[index].value.length + (isEnd ? 1 : 0))
      base += texts[index++].value.length;
    const text = texts[index];
    return text.kind === 'entity' ? (isEnd ? text.end : text.start) : text.valueStart + position - base;
  };
  for (const { name, start, end, syntax } of references) {
    const from = offsetOf(start, start === end);
    found.push(reference(name, texts[0].place(from, offsetOf(end, true)), syntax));
  }
}
