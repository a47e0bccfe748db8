import { PageIds } from '../catalog/anchors';
import type { Catalog } from '../catalog/catalog';
import { ownersOf } from '../catalog/config';
import { diagnose, type Diagnostic } from '../catalog/diagnose';
import type { Document } from '../catalog/document';
import { destinationOf } from '../catalog/links';
import type { SystemSummary } from '../catalog/summary';
import { isDeprecated, type Mention, usesOf } from '../catalog/targets';
import { buildApi, buildSystem, systemElements } from '../model/build';
import type { Declaration } from '../model/declaration';
import { groupBy } from '../model/group-by';
import { formatReference, parentName, parseReference } from '../model/names';
import { borrowedBy, proseElementsOf } from '../model/prose';
import { type Content, fingerprint, h, type Html } from '../shared/html';
import type { Graphviz } from '../shared/map/graphviz';
import { percentEncode, SCHEME } from '../syntax/prose/references';
import { scanMarkdown } from '../syntax/prose/scan';
import type { Element } from '../syntax/tree';
import { tagsOf } from './api-list';
import { neighboursOf } from './map/graph';
import { neighbourMap } from './map/neighbours';
import type { Page } from './page';
import { renderApi, renderSystem } from './sections';

/** A system's head or an API. Its line numbers are relative, so it can move without being rendered again. */
export interface RenderedBlock {
  readonly key: string;
  readonly line: number;
  readonly html: string;
}

/** Rendered blocks. One is rendered again only if it was re-read, or what it shows of the catalog has changed. */
export type PreviewCache = WeakMap<Element, { signature: string; key: string; html: string }>;

export interface PreviewOptions {
  /** The URL of the document's folder, for images. */
  readonly base: string | undefined;
  readonly graphviz: Graphviz;
  readonly cache: PreviewCache;
}

const MAX_PROBLEMS = 20;
/** A map takes a few milliseconds to lay out, which is too slow for a document of a thousand systems. */
const MAX_MAPS = 100;

export function renderPreview(
  catalog: Catalog,
  document: Document,
  { base, graphviz, cache }: PreviewOptions,
): RenderedBlock[] {
  const { lines, summary, tree } = document;
  const elements = systemElements(tree);
  const users = groupBy(
    catalog.usersOfAll(new Set(summary.systems.map(({ head }) => head.name))),
    ({ reference }) => reference.system,
  );
  const subsystems = groupBy(catalog.names, parentName);
  const problems = diagnose(catalog, document).filter(({ severity }) => severity === 'error' || severity === 'warning');
  const blocks: RenderedBlock[] = [];
  const repeats = new Map<string, number>();
  const starts = elements.flatMap((system) => [system, ...system.elements('api')]).map(({ start }) => start);
  let nextProblem = 0;

  const add = (
    element: Element,
    declaration: Declaration | undefined,
    context: string,
    render: (page: Page) => Content,
  ): void => {
    const line = lines.lineOf(element.start);
    const page = pageOf(catalog, document, base, (offset) => lines.lineOf(offset) - line);
    const first = nextProblem;
    while (nextProblem < problems.length && problems[nextProblem].span.start < (starts[blocks.length + 1] ?? Infinity))
      nextProblem++;
    const notes = first === nextProblem ? undefined : problemList(page, problems.slice(first, nextProblem));
    const resolved = declaration?.references.map((reference) => {
      const target = catalog.resolve(reference, document);
      return target && `${target.api?.dataflow} ${isDeprecated(target)}`;
    });
    const signature = `${base} ${context} ${resolved?.join()} ${notes?.markup} ${declaration && fromOutside(catalog, document, element, declaration)}`;
    let known = cache.get(element);
    if (known?.signature !== signature) {
      const html = h`<section class="${element.name === 'api' ? 'api' : 'system'}">${notes}${render(page)}</section>`
        .markup;
      cache.set(element, (known = { signature, key: fingerprint(html), html }));
    }
    const repeat = repeats.get(known.key) ?? 0;
    repeats.set(known.key, repeat + 1);
    blocks.push({ key: repeat > 0 ? `${known.key}-${repeat}` : known.key, line, html: known.html });
  };

  summary.systems.forEach((system, index) => {
    const { name } = system.head;
    const element = elements[index];
    const own = users.get(name) ?? [];
    const owners = JSON.stringify(ownersOf(catalog.config, name));
    const below = (subsystems.get(name) ?? []).filter((each) => catalog.counts(catalog.resolve({ system: each })!));
    const graph =
      index < MAX_MAPS && (own.length > 0 || usesOf(system.head).length > 0)
        ? neighboursOf(catalog, { document, system }, own)
        : undefined;
    const context = [
      describeUsers(catalog, own),
      contents(catalog, system, below),
      tagsOf(element).join(),
      JSON.stringify(graph),
      catalog.config.cmdbUrl,
      owners,
    ].join('\n');
    add(element, system.head, context, (page) => {
      const map = graph && neighbourMap(graph, name, graphviz, (each) => page.href({ system: each }));
      return renderSystem(
        page,
        {
          system: buildSystem(element, document.proseCache, []),
          summary: system,
          element,
          users: own,
          map,
          subsystems: below,
        },
        1,
      );
    });
    const byApi = groupBy(own, ({ reference }) => reference.api);
    element.elements('api').forEach((api, position) => {
      const declaration = system.apis[position];
      const apiUsers = byApi.get(declaration.name) ?? [];
      add(api, declaration, `${name} ${owners} ${system.head.deprecated} ${describeUsers(catalog, apiUsers)}`, (page) =>
        renderApi(page, name, buildApi(api, document.proseCache), api, apiUsers, 2),
      );
    });
  });
  if (blocks.length === 0)
    add(tree.root, undefined, '', () => h`<p class="muted">This document has no system yet.</p>`);
  return blocks;
}

function pageOf(
  catalog: Catalog,
  document: Document,
  base: string | undefined,
  lineAt: (offset: number) => number,
): Page {
  return {
    catalog,
    document,
    canCall: true,
    lineAt,
    href: (address) => SCHEME + percentEncode(formatReference(address)),
    ids: new PageIds(),
    // The extension asks the server where a link leads when it is followed.
    linkUrl: (href) => (destinationOf(catalog, document, href).kind === 'dead' ? undefined : href),
    imageUrl: (src) => {
      const found = destinationOf(catalog, document, src);
      const path = found.kind === 'file' ? found.path.split('/').map(encodeURIComponent).join('/') : src;
      return found.kind !== 'dead' && base !== undefined && URL.canParse(path, base)
        ? new URL(path, base).href
        : undefined;
    },
  };
}

/** A cache key for what a block's prose depends on outside it: link definitions, and which links resolve. */
function fromOutside(catalog: Catalog, document: Document, block: Element, { links }: Declaration): string {
  const borrowed =
    document.form === 'markdown'
      ? proseElementsOf(block)
          .flatMap((text) => borrowedBy(text, document.proseCache))
          .join('\n\n')
      : '';
  if (borrowed === '' && links.length === 0) return '';
  const scan = scanMarkdown(borrowed);
  const alive = [...links, ...scan.links].map(({ href }) => destinationOf(catalog, document, href).kind);
  const resolved = scan.references.map(({ name }) => Boolean(catalog.resolve(parseReference(name), document)));
  return `${borrowed} ${alive.join()} ${resolved.join()}`;
}

function describeUsers(catalog: Catalog, users: readonly Mention[]): string {
  return users
    .map(
      ({ system, reference }) =>
        `${system.head.name} ${system.head.deprecated} ${reference.api} ${catalog.dataflowOf(reference)} ${reference.text}`,
    )
    .join('\n');
}

function contents(catalog: Catalog, system: SystemSummary, subsystems: readonly string[]): string {
  const declarations = [...system.apis, ...subsystems.map((name) => catalog.resolve({ system: name })!.system.head)];
  return declarations.map(({ name, abstract, deprecated }) => `${name} ${deprecated} ${abstract}`).join('\n');
}

function problemList(page: Page, problems: readonly Diagnostic[]): Html {
  const items = problems
    .slice(0, MAX_PROBLEMS)
    .map(
      ({ severity, code, message, span }) =>
        h`<li class="${severity}"><button type="button" data-target-line="${page.lineAt!(span.start)}"><strong>${severity === 'error' ? 'Error' : 'Warning'}:</strong> ${message} <span class="muted">${code}</span></button></li>`,
    );
  return h`<ul class="problems">${items}${problems.length > MAX_PROBLEMS && h`<li class="muted">and ${problems.length - MAX_PROBLEMS} more</li>`}</ul>`;
}
