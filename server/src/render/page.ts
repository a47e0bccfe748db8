import type { PageIds } from '../catalog/anchors';
import type { Catalog } from '../catalog/catalog';
import type { Document } from '../catalog/document';
import { isDeprecated } from '../catalog/targets';
import { type Address, formatReference } from '../model/names';
import type { Element } from '../syntax/tree';
import { type Content, h, type Html } from '../shared/html';

/** What differs between the preview and the site. Everything else about a page is the same for both. */
export interface Page {
  readonly catalog: Catalog;
  readonly document: Document;
  /** The URL of a system's or an API's page, or undefined if it is not published. */
  href(address: Address): string | undefined;
  /** The URL for a path or an anchor that an author wrote, or undefined if it leads nowhere. */
  linkUrl(href: string): string | undefined;
  imageUrl(src: string): string | undefined;
  readonly ids: PageIds;
  /** The line that an offset is on, counted from the start of the block being rendered. */
  readonly lineAt?: (offset: number) => number;
  /** Whether services get a form for trying a call. */
  readonly canCall: boolean;
}

/** The `data-line` attribute: a part's source line, by which the preview and the editor scroll together. */
export function source(page: Page, element: Element | undefined): Content {
  return element && page.lineAt && h` data-line="${page.lineAt(element.start)}"`;
}

/** Like `source`, for a part that the page shows out of the source's order. Scrolling ignores this attribute. */
export function target(page: Page, offset: number): Content {
  return page.lineAt && h` data-target-line="${page.lineAt(offset)}"`;
}

export function struckIf(deprecated: boolean, name: Content): Content {
  return deprecated ? h`<s title="Deprecated">${name}</s>` : name;
}

export function referenceLink(page: Page, address: Address, label: Content = formatReference(address)): Html {
  const found = page.catalog.resolve(address, page.document);
  if (!found) return h`<span class="unresolved" title="Not defined in this catalog">${label}</span>`;
  const href = page.href(address);
  const shown = struckIf(isDeprecated(found), label);
  return href === undefined ? h`<span>${shown}</span>` : h`<a href="${href}">${shown}</a>`;
}

export function heading(level: number, content: Content, className?: string, id?: string): Html {
  const rank = Math.min(level, 6);
  return h`<h${rank}${className && h` class="${className}"`}${id && h` id="${id}"`}>${content}</h${rank}>`;
}

export interface Row {
  readonly cells: readonly Content[];
  readonly attributes?: Content;
}

/** Leaves out empty columns. Each cell carries its column's title, for narrow panes where rows are stacked. */
export function table(className: string, titles: readonly string[], rows: readonly Row[]): Content {
  if (rows.length === 0) return undefined;
  const shown = titles.map((_, column) => column).filter((column) => rows.some(({ cells }) => cells[column]));
  const body = rows.map(
    ({ cells, attributes }) =>
      h`<tr${attributes}>${shown.map((column) => h`<td data-title="${titles[column]}">${cells[column]}</td>`)}</tr>`,
  );
  return h`<table class="list ${className}"><thead><tr>${shown.map((column) => h`<th scope="col">${titles[column]}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}

export function facts(pairs: readonly (readonly [string, Content])[]): Content {
  const given = pairs.filter(([, value]) => value);
  return (
    given.length > 0 &&
    h`<dl class="facts">${given.map(([name, value]) => h`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`
  );
}

export function code(text: string | undefined): Content {
  return text !== undefined && text !== '' && h`<code>${text}</code>`;
}
