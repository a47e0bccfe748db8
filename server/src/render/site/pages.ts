import { PageIds } from '../../catalog/anchors';
import type { Catalog } from '../../catalog/catalog';
import type { Document } from '../../catalog/document';
import type { FoundFile } from '../../catalog/files';
import { destinationOf } from '../../catalog/links';
import { addressOf, type Definition } from '../../catalog/targets';
import { buildApi, buildSystem, systemElements } from '../../model/build';
import { groupBy } from '../../model/group-by';
import { type Address, compareNames, formatReference, parentName } from '../../model/names';
import { collapse } from '../../model/text';
import { type Content, h, type Html } from '../../shared/html';
import type { Graphviz } from '../../shared/map/graphviz';
import { graphOfAll, neighboursOf } from '../map/graph';
import { neighbourMap } from '../map/neighbours';
import type { Page } from '../page';
import { searchedTextOf, SearchIndexer } from '../search';
import { renderApi, renderSystem } from '../sections';
import { pathsFor, rootFrom, urlOf } from './addresses';
import { framed } from './frame';
import { sideNavigation, withOutline } from './navigation';
import { type Listed, renderIndex, renderMapPage } from './overview';

export interface SiteOptions {
  readonly title: string;
  readonly graphviz: Graphviz;
  /** An image's path in the site, or undefined if it may not be published. */
  image(document: Document, path: string): string | undefined;
  /** A linked file's path in the site, or undefined if it may not be published. */
  attachment(document: Document, href: string, file: FoundFile): string | undefined;
  /** A document's path from its catalog's folder. */
  sourcePath(document: Document): string;
  /** The day of a document's last change, as `2026-01-31`, if that is known. */
  dateOf?(document: Document): string | undefined;
  /** Called when a link is shown as plain text. */
  onUnlinked(document: Document, href: string, reason: string): void;
}

export interface SiteFile {
  readonly path: string;
  readonly content: string;
}

/** The pages of a site, made one at a time, so that memory does not grow with their number. */
export class Site {
  private readonly paths = new Map<string, { own: string; apis: Map<string, string> }>();

  /** `systems` are the ones to publish. References to the catalog's others are shown, but lead nowhere. */
  constructor(
    private readonly catalog: Catalog,
    private readonly systems: readonly Definition[],
    private readonly options: SiteOptions,
  ) {
    const own = pathsFor(
      systems.map(({ system }) => system.head.name),
      false,
    );
    for (const { system } of systems)
      this.paths.set(system.head.name, {
        own: own.get(system.head.name)!,
        apis: pathsFor(system.apisByName.keys(), true),
      });
  }

  get pageCount(): number {
    return this.systems.reduce((sum, { system }) => sum + 1 + system.apisByName.size, 2);
  }

  *files(): Generator<SiteFile> {
    const { catalog, systems } = this;
    const { title: siteTitle, graphviz } = this.options;
    const users = groupBy(catalog.usersOfAll(new Set(this.paths.keys())), ({ reference }) => reference.system);
    const subsystems = groupBy(this.paths.keys(), parentName);
    const search = new SearchIndexer();
    const listed: Listed[] = [];

    for (const [document, definitions] of groupBy(systems, (definition) => definition.document)) {
      const elements = new Map(
        systemElements(document.tree).map((element, index) => [document.summary.systems[index], element]),
      );
      for (const definition of definitions) {
        const { system: summary } = definition;
        const { name } = summary.head;
        const element = elements.get(summary)!;
        const own = users.get(name) ?? [];
        const abstract = collapse(summary.head.abstract);
        const href = urlOf(this.pathOf({ system: name })!);
        listed.push({
          name,
          href,
          abstract,
          classes: catalog.classesOf(summary, own.length > 0),
          deprecated: summary.head.deprecated,
          apis: summary.apisByName.size,
        });
        const system = buildSystem(element, document.proseCache, []);
        const below = subsystems.get(name) ?? [];
        const apiElements = element
          .elements('api')
          .filter((_, index) => summary.apisByName.get(summary.apis[index].name) === summary.apis[index]);
        const apis = apiElements.map((api) => buildApi(api, document.proseCache));
        const sideOf = (current: number) => (page: Page) => sideNavigation(page, name, apis, below, current);
        yield* search.add([name, href, abstract, searchedTextOf(system)]);
        yield this.page(document, { system: name }, element.start, sideOf(-1), (page) => {
          const map = neighbourMap(neighboursOf(catalog, definition, own), name, graphviz, (each) =>
            page.href({ system: each }),
          );
          return renderSystem(page, { system, summary, element, users: own, map, subsystems: below }, 1);
        });

        const byApi = groupBy(own, ({ reference }) => reference.api);
        for (const [index, api] of apis.entries()) {
          const address = { system: name, api: api.refname };
          yield* search.add([
            formatReference(address),
            urlOf(this.pathOf(address)!),
            api.abstract,
            searchedTextOf(api),
          ]);
          yield this.page(document, address, apiElements[index].start, sideOf(index), (page) =>
            renderApi(page, name, api, apiElements[index], byApi.get(api.refname) ?? [], 1),
          );
        }
      }
    }

    listed.sort((a, b) => compareNames(a.name, b.name));
    const graph = graphOfAll(catalog, systems);
    yield {
      path: 'index.html',
      content: framed({ siteTitle, path: 'index.html' }, renderIndex(siteTitle, listed, graph, graphviz)).markup,
    };
    yield {
      path: 'map.html',
      content: framed(
        { siteTitle, path: 'map.html', title: 'Map', isMap: true },
        renderMapPage(listed, graph, graphviz),
      ).markup,
    };
    yield* search.finish();
  }

  private pathOf({ system, api }: Address): string | undefined {
    const paths = this.paths.get(system);
    const leaf = api === undefined ? '' : paths?.apis.has(api) ? `/${paths.apis.get(api)}` : undefined;
    return paths && leaf !== undefined ? `system/${paths.own}${leaf}.html` : undefined;
  }

  /** `from` is the page that the link stands on. */
  private linkUrl(document: Document, href: string, from: string): string | undefined {
    const found = destinationOf(this.catalog, document, href);
    if (found.kind === 'unknown') return href;
    if (found.kind === 'overview') return rootFrom(from) + found.page;
    if (found.kind === 'file') {
      const path = this.options.attachment(document, href, found);
      return path && rootFrom(from) + urlOf(path) + (/#.*/s.exec(href)?.[0] ?? '');
    }
    const path = found.kind === 'heading' ? this.pathOf(addressOf(found.target)) : undefined;
    if (found.kind === 'dead' || path === undefined)
      return void this.options.onUnlinked(
        document,
        href,
        found.kind === 'dead' ? 'it leads nowhere' : 'its page is not part of this site',
      );
    const anchor = found.id ? `#${encodeURIComponent(found.id)}` : '';
    return path === from && anchor ? anchor : rootFrom(from) + urlOf(path) + anchor;
  }

  private editUrl(document: Document, offset: number): string | undefined {
    return this.catalog.config.editUrl?.replace(/\{(path|line)\}/g, (_, key) =>
      key === 'path' ? urlOf(this.options.sourcePath(document)) : String(document.lines.lineOf(offset) + 1),
    );
  }

  /** `offset` is where its source starts. */
  private page(
    document: Document,
    address: Address,
    offset: number,
    side: (page: Page) => Html,
    render: (page: Page) => Html,
  ): SiteFile {
    const path = this.pathOf(address)!;
    const url = (target: string | undefined): string | undefined => target && rootFrom(path) + urlOf(target);
    const page: Page = {
      catalog: this.catalog,
      document,
      canCall: false,
      href: (target) => url(this.pathOf(target)),
      ids: new PageIds(),
      linkUrl: (href) => this.linkUrl(document, href, path),
      imageUrl: (src) => url(this.options.image(document, src)),
    };
    const trail: Content[] = [];
    for (
      let system = address.api === undefined ? parentName(address.system) : address.system;
      system !== undefined;
      system = parentName(system)
    ) {
      if (this.paths.has(system)) trail.unshift(h`<a href="${page.href({ system })}">${system}</a>`);
    }
    const { content, outline } = withOutline(render(page));
    const [mapUrl, editUrl] = [
      `${rootFrom(path)}map.html#${new URLSearchParams({ focus: formatReference(address) }).toString()}`,
      this.editUrl(document, offset),
    ];
    const date = this.options.dateOf?.(document);
    const footer = h`<p class="page-links"><a href="${mapUrl}">Show in the map</a>${editUrl && h` <a href="${editUrl}">Edit this page</a>`}</p>${date && h`<p class="changed muted">Its file last changed on <time>${date}</time>.</p>`}`;
    const frame = {
      siteTitle: this.options.title,
      path,
      title: formatReference(address),
      trail,
      side: side(page),
      outline,
    };
    return { path, content: framed(frame, [content, footer]).markup };
  }
}
