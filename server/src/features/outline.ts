import type { Catalog } from '../catalog/catalog';
import { addressOf, declarationIn, type Target } from '../catalog/targets';
import { buildSynopses, systemElements } from '../model/build';
import { synopsisLine } from '../model/derived';
import { formatReference } from '../model/names';
import { collapse } from '../model/text';
import { nfc } from '../syntax/characters';
import { type Element, type Span, textOf } from '../syntax/tree';
import type { Context } from './common/context';
import { matches } from './common/matching';

export interface OutlineItem {
  readonly kind: 'system' | 'api' | 'synopsis' | 'param';
  readonly name: string;
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: OutlineItem[];
}

function item(
  kind: OutlineItem['kind'],
  element: Element,
  key: string,
  detail: string,
  children: OutlineItem[] = [],
): OutlineItem {
  const name = element.attribute(key);
  return {
    kind,
    name: name?.value.trim() || `<${element.name}>`,
    detail,
    span: element,
    nameSpan: name?.valueSpan ?? element.nameSpan,
    children,
  };
}

function abstractOf(element: Element): string {
  const abstract = element.child('abstract');
  return abstract ? collapse(textOf(abstract)) : '';
}

function synopsesOf(api: Element): OutlineItem[] {
  const models = buildSynopses(api);
  return (api.child('synopsis')?.elements() ?? []).map((element, index) => {
    const fields = [...element.elements('param'), ...(element.child('csv-file') ?? element).elements('column')];
    const children = fields.map((field) => item('param', field, 'name', field.value('type') ?? ''));
    return { ...item('synopsis', element, '', '', children), name: synopsisLine(models[index]).trim() || element.name };
  });
}

/** The document's outline. It is empty for Markdown if the editor lists the headings itself. */
export function outlineOf({ document }: Context, editorKnowsMarkdown: boolean): OutlineItem[] {
  if (document.form === 'markdown' && editorKnowsMarkdown) return [];
  return systemElements(document.tree).map((system) => {
    const apis = system.elements('api').map((api) => item('api', api, 'refname', abstractOf(api), synopsesOf(api)));
    return item('system', system, 'refname', abstractOf(system), apis);
  });
}

const MAX_SYMBOLS = 500;

/** Whether VS Code's own search of Markdown headings finds this one. */
function isFoundAsHeading(target: Target, query: string): boolean {
  const { form, text } = target.document;
  const { start, end } = declarationIn(target).headSpan;
  return (
    form === 'markdown' && target.document.id.endsWith('.md') && matches(query.toLowerCase(), text.slice(start, end))
  );
}

/**
 * Searches systems and APIs by their full names, such as `hr/pay`. Names that contain the query come before looser
 * matches. `editorListsHeadings` leaves out the Markdown headings that the editor finds itself.
 */
export function findSymbols(
  catalogs: readonly Catalog[],
  query: string,
  editorListsHeadings: boolean = false,
): { name: string; target: Target }[] {
  const wanted = nfc(query).toLowerCase().replace(/\s+/g, '');
  const ranks: Target[][] = [[], [], []];
  for (const catalog of catalogs) {
    for (const { document, system } of catalog.systems) {
      for (const api of [undefined, ...system.apisByName.values()]) {
        const name = formatReference({ system: system.head.name, api: api?.name }).toLowerCase();
        const rank = name.endsWith(wanted) ? 0 : name.includes(wanted) ? 1 : matches(wanted, name) ? 2 : -1;
        if (rank < 0 || ranks[rank].length >= MAX_SYMBOLS) continue;
        const target = { document, system, api };
        if (!editorListsHeadings || !isFoundAsHeading(target, query)) ranks[rank].push(target);
      }
    }
  }
  return ranks
    .flat()
    .slice(0, MAX_SYMBOLS)
    .map((target) => ({ name: formatReference(addressOf(target)), target }));
}
