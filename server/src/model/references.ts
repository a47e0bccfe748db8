import { nfc } from '../syntax/characters';
import { isLocal, percentDecode, referencesInText, SCHEME } from '../syntax/prose/references';
import { isPlain } from '../syntax/prose/scan';
import { type Attribute, type BlockOffset, Element, Place, Text, textOf } from '../syntax/tree';
import { statedDataflow } from './build';
import { type Address, parseReference } from './names';
import { holdsMarkdown } from './prose';
import { hasText, placesIn, scansOf } from './prose-scans';
import { collapse } from './text';
import type { Dataflow } from './types';

/** A mention of a system or an API. Like a `Declaration`, it keeps offsets and no span. */
export class Reference implements Address {
  readonly system: string;
  readonly api: string | undefined;
  /** The `dataflow` attribute, if this is a `uses` that has one. */
  readonly dataflow: Dataflow | undefined;
  readonly text: string;
  private readonly blockOffset: BlockOffset;
  private readonly from: number;
  private readonly to: number;

  constructor(
    name: string,
    span: Place,
    /** Only `uses` declares a dependency. In a `link`, the name is percent-encoded. */
    readonly syntax: 'uses' | 'link' | 'bare',
    uses?: Element,
  ) {
    const { system, api } = parseReference(name);
    this.system = system;
    this.api = api;
    this.dataflow = uses && statedDataflow(uses);
    this.text = uses ? collapse(textOf(uses)) : '';
    this.blockOffset = span.blockOffset;
    this.from = span.from;
    this.to = span.to;
  }

  /** The name, without any `apidoc:`. */
  get span(): Place {
    return new Place(this.blockOffset, this.from, this.to);
  }
}

/** A link or an image whose destination is a path or an anchor. The span covers that destination. */
export interface LocalLink {
  readonly href: string;
  readonly span: Place;
  readonly isImage: boolean;
}

/** The references and links in a text. A bare reference that is still being typed has an empty name. */
export interface Pointers {
  readonly references: Reference[];
  readonly links: LocalLink[];
}

/** What a `uses` names, as it is written but without any `apidoc:`. */
function nameIn(ref: Attribute | undefined): string | undefined {
  if (!ref || ref.value.trim() === '') return undefined;
  return ref.value.startsWith(SCHEME) ? ref.value.slice(SCHEME.length) : ref.value;
}

/** Two `uses` have the same key if they name the same system or API. */
export function keyOfUses(uses: Element): string | undefined {
  const name = nameIn(uses.attribute('ref'));
  return name && nfc(name);
}

export function referenceOfUses(uses: Element): Reference | undefined {
  const ref = uses.attribute('ref');
  const name = nameIn(ref);
  if (!ref || name === undefined) return undefined;
  return new Reference(name, ref.spanOf(ref.value.length - name.length, ref.value.length), 'uses', uses);
}

export function referenceOfHref(href: Attribute | undefined): Reference | undefined {
  if (!href?.value.startsWith(SCHEME)) return undefined;
  return new Reference(
    percentDecode(href.value.slice(SCHEME.length)),
    href.spanOf(SCHEME.length, href.value.length),
    'link',
  );
}

export function linkOfAttribute(attribute: Attribute | undefined, isImage: boolean): LocalLink | undefined {
  return attribute && isLocal(attribute.value)
    ? { href: attribute.value, span: attribute.valueSpan, isImage }
    : undefined;
}

/** Markdown without a match of this has no reference and no link, so it need not be scanned. */
const MAY_POINT = /apidoc:|\][(:]|href|src/i;

/** Collects the references and links of a description, examples or an `xml-file`. */
export function pointersInProse(element: Element, found: Pointers = { references: [], links: [] }): Pointers {
  const [only] = element.children;
  if (!holdsMarkdown(element)) collectXhtml(element, element.name !== 'xml-file', found);
  else if (element.children.length === 1 && only instanceof Text && isPlain(only.value)) addBare([only], found);
  else if (hasText(element, MAY_POINT)) {
    for (const { scan, place } of scansOf(element)) {
      const { references, links } = scan;
      place(references).forEach((span, index) =>
        found.references.push(new Reference(references[index].name, span, references[index].syntax)),
      );
      place(links).forEach((span, index) =>
        found.links.push({ href: links[index].href, isImage: links[index].isImage, span }),
      );
    }
  }
  return found;
}

export function referencesInProse(element: Element): Reference[] {
  return pointersInProse(element).references;
}

function addBare(run: readonly Text[], found: Pointers): void {
  const bare = referencesInText(run.length === 1 ? run[0].value : run.map(({ value }) => value).join(''));
  if (bare.length === 0) return;
  const spans = placesIn(run, bare);
  for (let i = 0; i < bare.length; i++) found.references.push(new Reference(bare[i].name, spans[i], 'bare'));
}

function collectXhtml(element: Element, bare: boolean, found: Pointers): void {
  let run: Text[] = [];
  const flush = (): void => {
    if (bare) addBare(run, found);
    run = [];
  };
  for (const node of element.children) {
    if (node instanceof Text) run.push(node);
    if (!(node instanceof Element)) continue;
    flush();
    if (!node.broken) {
      const named = referenceOfHref(node.attribute('href'));
      const local =
        node.name === 'a'
          ? linkOfAttribute(node.attribute('href'), false)
          : node.name === 'img'
            ? linkOfAttribute(node.attribute('src'), true)
            : undefined;
      if (named) found.references.push(named);
      if (local) found.links.push(local);
    }
    collectXhtml(node, bare && node.name !== 'code' && node.name !== 'pre', found);
  }
  flush();
}
