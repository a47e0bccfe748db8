import type { SystemSummary } from '../catalog/summary';
import { firstTagIn } from '../model/conventions';
import { groupBy } from '../model/group-by';
import { collapse } from '../model/text';
import { type Content, h } from '../shared/html';
import { type Element, textOf } from '../syntax/tree';
import { code, heading, type Page, referenceLink, table } from './page';

/** The first tag of each of a system's APIs. */
export function tagsOf(system: Element): (string | undefined)[] {
  return system.elements('api').map((api) => {
    const description = api.child('description');
    return description && firstTagIn(textOf(description));
  });
}

/** The list of a system's APIs. If they have different tags, each tag gets a heading of this level. */
export function apiList(page: Page, summary: SystemSummary, system: Element, level: number): Content {
  const tags = tagsOf(system);
  const rows = summary.apis.flatMap((api, index) => {
    const link = referenceLink(page, { system: summary.head.name, api: api.name }, code(api.name));
    return summary.apisByName.get(api.name) === api ? { tag: tags[index], cells: [link, collapse(api.abstract)] } : [];
  });
  const listOf = (some: typeof rows): Content => table('contents', ['API', 'Abstract'], some);
  const groups = groupBy(rows, ({ tag }) => tag?.toLowerCase());
  if (groups.size < 2) return listOf(rows);
  const tagged = [...groups].filter(([tag]) => tag !== undefined);
  // No id that an author makes has a "~".
  const idOf = (tag: string): string => `~tag-${encodeURIComponent(tag.toWellFormed()).replaceAll('%', '.')}`;
  return [
    listOf(groups.get(undefined) ?? []),
    tagged.map(([tag, own]) => h`${heading(level, own[0].tag, 'group', idOf(tag!))}${listOf(own)}`),
  ];
}
